import assert from 'node:assert/strict';
import { PassThrough, Writable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Solutions } from '#lib/index.js';
import { partsOfTrefoil } from '#lib/engine/trefoil.js';
import { quad, quadsOf, rowsOf, term, useLibrary } from '../../support/library.js';
import { FLOOD, PREFIX, rowsQuery } from '../../support/server.js';

/** Rows as `rowsOf` writes them. */
function table(names, ...rows) {
  const variables = names.split(' ');
  const cells = (row) =>
    row.split(' ').map((cell, column) => [variables[column], cell === '-' ? undefined : term(cell)]);
  return Solutions.from(
    rows.map((row) => Object.fromEntries(cells(row))),
    variables,
  );
}

describe('a result set', () => {
  const context = useLibrary(':a :name "Ann" ; :hidden true . :b :name "Bo"');
  const select = (query, options) => context.db.select(`${PREFIX} ${query}`, options);
  const jobs = () => partsOfTrefoil(context.db).database.pool.jobs();

  it('knows as much of its order as its columns can tell', async () => {
    const order = ({ order }) => order.map(({ variable, descending }) => (descending ? '-' : '') + variable).join();
    const sorted = await (
      await select('SELECT DISTINCT * { ?s ?p ?o } ORDER BY DESC(?o) ?s STR(?p) ?p LIMIT 9')
    ).materialize();
    assert.deepEqual([sorted, sorted.project('o', 'p'), sorted.project('s'), sorted.join(table('x'))].map(order), [
      '-o,s',
      '-o',
      '',
      '-o,s',
    ]);
    assert.equal(order(await select('SELECT ?s { ?s ?p ?o } ORDER BY ?o ?s')), '');
    assert.equal(order(await select('SELECT * { SELECT ?s { ?s ?p ?o } ORDER BY ?s }')), '');
  });

  it('is read once from where it stands, unless it is materialized', async () => {
    const rows = await select(rowsQuery(3000));
    const firstTwo = await Promise.all([rows.next(), rows.next()]);
    assert.ok(!firstTwo[0].value.equals(firstTwo[1].value));
    const kept = await rows.materialize();
    assert.deepEqual([kept.length, await rows.toArray()], [2998, []]);
    for await (const row of kept) if (row) break;
    assert.deepEqual([(await kept.toArray()).length, (await kept.project().toArray()).length], [2998, 2998]);
  });

  it('joins as SPARQL does, unbound variables too, in the order of the left side', async () => {
    const left = ['b x', '- y', 'a -', 'c x', 'b x'];
    for (const right of [['x a 1', 'y b 2', 'x b 3'], ['- a 1', 'y - 2', 'x b 3'], []]) {
      const values = (rows) => rows.map((row) => `(${row.replace(/\w+/g, ':$&').replaceAll('-', 'UNDEF')})`).join('');
      const expected = [];
      for (const row of left) {
        const query = `SELECT ?s ?t ?n { VALUES (?s ?t) { ${values([row])} } VALUES (?t ?s ?n) { ${values(right)} } } ORDER BY ?n`;
        expected.push(...(await rowsOf(select(query))));
      }
      assert.deepEqual(await rowsOf(table('s t', ...left).join(table('t s n', ...right))), expected);
    }
    assert.deepEqual(await rowsOf(table('a', '1', '2').join(table('b', '3', '4'))), ['1 3', '1 4', '2 3', '2 4']);
  });

  it('fills a template, with new blank nodes for each row and only valid quads', async () => {
    const rows = await table('s p o g', 'a p "1 g', '"x p b g', 'a _:p b g', 'a p - g', 'a p b -').materialize();
    assert.deepEqual(await quadsOf(rows.toQuads('s', 'p', term('?o'))), ['a p "1', 'a p b']);
    assert.deepEqual(await quadsOf(rows.toQuads('s', 'p', 'o', 'g')), ['a p "1 g']);
    const quads = await table('o', 'a', 'b')
      .toQuads([quad('_:n p ?o'), quad('_:n q ?o')])
      .toArray();
    const labels = quads.map(({ subject }) => subject.value);
    assert.deepEqual(
      labels.map((label) => labels.indexOf(label)),
      [0, 0, 2, 2],
    );
    assert.throws(() => rows.toQuads(quad('?s ?p ?typo')), { code: 'INVALID_ARGUMENT', message: /\?typo/ });
  });

  it('is written in the formats for results, up to a limit', async () => {
    const rows = await table('s o', 'a "<&>', '_:b -').materialize();
    assert.deepEqual(JSON.parse(await rows.serialize('json')).results.bindings, [
      { s: { type: 'uri', value: 'http://example.org/a' }, o: { type: 'literal', value: '<&>' } },
      { s: { type: 'bnode', value: 'b' } },
    ]);
    assert.match(await rows.serialize('xml'), /<literal>&lt;&amp;&gt;<\/literal>/);
    assert.equal(
      await rows.serialize('table', { limit: 1, prefixes: { '': 'http://example.org/' } }),
      's   o\n──  ─────\n:a  "<&>"\n(1 row)\n',
    );
    assert.equal(await rows.serialize('csv', { limit: 0 }), 's,o\r\n');
    await assert.rejects(rows.serialize('turtle'), { code: 'UNKNOWN_FORMAT' });

    const large = await (await select(rowsQuery(9000))).materialize();
    const stream = new PassThrough();
    const [written] = await Promise.all([text(stream), large.writeTo(stream, 'json').then(() => stream.end())]);
    const values = (await large.toArray()).map((row) => [...row.values()].map(({ value }) => value));
    assert.deepEqual(
      JSON.parse(written).results.bindings.map((row) => Object.values(row).map(({ value }) => value)),
      values,
    );
  });

  it('ends its query however it is left', async () => {
    const full = new Writable({ write: (_chunk, _encoding, done) => done(new Error('Full.')) });
    const ways = [
      (rows) => rows.project(rows.variables[0]).return(),
      (rows) => rows.join(table('x', 'a')).return(),
      (rows) => table('x', 'a').join(rows).return(),
      (rows) => rows.toQuads([]).return(),
      (rows) => rows.serialize('tsv', { limit: 5000 }),
      (rows) => assert.rejects(rows.writeTo(full, 'xml'), /Full/),
    ];
    for (const leave of ways) {
      await leave(await context.db.select(FLOOD));
      assert.deepEqual(jobs(), []);
    }
    const empty = (await context.db.select(FLOOD)).toQuads([]);
    const waiting = empty.next();
    await empty.return();
    assert.deepEqual([(await waiting).done, jobs()], [true, []]);
  });

  it('gives no row after its signal, not even one that has arrived', async () => {
    const controller = new AbortController();
    const rows = await select(rowsQuery(10), { signal: controller.signal });
    await rows.next();
    controller.abort('enough');
    await assert.rejects(rows.next(), { code: 'CANCELLED', cause: 'enough' });
  });

  it('lets the event loop turn while a loop reads rows that are always ready', async () => {
    const endless = (function* () {
      for (;;) yield {};
    })();
    for (const rows of [await context.db.select(FLOOD), Solutions.from(endless, [])]) {
      let turns = 0;
      const turning = (async () => {
        for (; turns < 3; turns++) await nextTurn();
      })();
      let count = 0;
      for await (const row of rows) if (!row || turns === 3 || ++count === 2e6) break;
      assert.equal(turns, 3);
      await turning;
    }
  });

  it('has a parameter’s value in every part of the query', async () => {
    const withA = (query) => rowsOf(select(query, { bindings: { s: term('a') } }));
    assert.deepEqual(await withA('SELECT * { ?s :name ?n }'), ['a "Ann']);
    assert.deepEqual(await withA('SELECT ?n { ?s :name ?n MINUS { ?s :hidden true } }'), []);
    assert.deepEqual(await withA('SELECT ?n { ?s :name ?n MINUS { ?s :hidden false } }'), ['"Ann']);
    assert.deepEqual(await withA('SELECT ?n { ?s :name ?n FILTER NOT EXISTS { ?s :hidden [] } }'), []);
    assert.deepEqual(await withA('SELECT ?s (COUNT(*) AS ?c) { ?s ?p ?o } GROUP BY ?s ORDER BY ?s'), ['a "2']);
    assert.deepEqual(await withA('SELECT ?s (COUNT(*) AS ?c) { ?s :none ?o } GROUP BY ?s'), []);
    assert.deepEqual(await withA('SELECT ?n { { SELECT ?n { ?s :name ?n } } }'), ['"Ann']);
    assert.deepEqual(await withA('SELECT ?x { ?x :name [] } ORDER BY (?x = ?s)'), ['b', 'a']);
    assert.deepEqual(await withA('SELECT (SAMPLE(?s) AS ?x) (COUNT(DISTINCT *) AS ?c) { ?s ?p ?o }'), ['a "2']);
  });

  it('refuses a parameter or an option that is misspelt or is no term', async () => {
    const { db } = context;
    const mistakes = [
      { bindings: { subject: term('a') } },
      { bindings: { s: undefined } },
      { bindings: { s: 'a' } },
      { s: term('a') },
    ];
    for (const options of mistakes) {
      await assert.rejects(db.update('DELETE WHERE { ?s ?p ?o }', options), { code: 'INVALID_ARGUMENT' });
    }
    const [row] = await (await select('SELECT * { ?s :name ?name } ORDER BY ?s')).toArray();
    assert.deepEqual(await db.update('DELETE WHERE { ?s ?p ?o }', { bindings: row }), { inserted: 0, deleted: 2 });
  });
});
