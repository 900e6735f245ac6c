import assert from 'node:assert/strict';
import { EventEmitter, once } from 'node:events';
import { PassThrough, Readable } from 'node:stream';
import { Parser } from 'n3';
import { partsOfTrefoil } from '#lib/engine/trefoil.js';
import { example, factory, quad, quadsOf, rowsOf, show, term, useLibrary } from '../../support/library.js';
import { PREFIX } from '../../support/server.js';

const many = (count) => Array.from({ length: count }, (_, n) => quad(`s${n % 100} many "${n}`));

describe('the model', () => {
  const context = useLibrary(':a :name "Ann" ; :knows :b . :b :name "Bo" GRAPH :g { :a :name "Annie", "Ann" }');
  let db;
  before(() => ({ db } = context));

  it('matches, counts and removes by every kind of pattern, with and without named graphs', async () => {
    for (const graphs of [['', ' g', ' h'], [''], [' g']]) {
      const all = ['a', 'b', 'c']
        .flatMap((s) =>
          ['p', 'q'].flatMap((p) => ['a', '"a', '_:x'].flatMap((o) => graphs.map((g) => `${s} ${p} ${o}${g}`))),
        )
        .filter((_, n) => n % 5 !== 3);
      await db.removeMatches();
      assert.equal(await db.add(all.map(quad)), all.length);
      const choices = [['a', 'none'], ['q'], ['a', '_:x'], ['g', 'a', 'none']].map((names) => [
        null,
        ...names.map(term),
      ]);
      choices[3].push(factory.defaultGraph());
      const patterns = choices.reduce(
        (starts, terms) => starts.flatMap((start) => terms.map((next) => [...start, next])),
        [[]],
      );
      for (const pattern of patterns) {
        const fits = ({ subject, predicate, object, graph }) =>
          [subject, predicate, object, graph].every((own, position) => pattern[position]?.equals(own) ?? true);
        const expected = all.filter((text) => fits(quad(text))).sort();
        assert.deepEqual(await quadsOf(db.match(...pattern)), expected);
        assert.equal(await db.countQuads(...pattern), expected.length);
      }
      const named = await db.countQuads(term('a'), null, term('a'));
      assert.equal(await db.removeMatches(term('a'), term('?p'), term('a')), named);
      assert.equal(await db.countQuads(), all.length - named);
    }
  });

  it('finds nothing for a term that no store can hold, and refuses what is no term', async () => {
    assert.equal(await db.countQuads(factory.namedNode('relative')), 0);
    assert.equal(await db.countQuads(factory.defaultGraph()), 0);
    assert.throws(() => db.match('http://example.org/a'), { code: 'INVALID_ARGUMENT' });
    await assert.rejects(db.removeMatches(''), { code: 'INVALID_ARGUMENT' });
    await assert.rejects(db.deleteGraph(), { code: 'INVALID_ARGUMENT' });
    await assert.rejects(db.objects(undefined, term('name')), { code: 'INVALID_ARGUMENT' });
    assert.equal(await db.countQuads(), 5);
  });

  it('adds and deletes any number of quads, all or none, in the order of the calls', async () => {
    const one = quad('x p y');
    assert.deepEqual(await Promise.all([db.add(one), db.delete([one, one]), db.add([one]), db.add(one)]), [1, 1, 1, 0]);
    assert.deepEqual([await db.has(one), await db.has(quad('x p y g'))], [true, false]);
    assert.equal(await db.delete([quad('x p y none'), quad('none p y')]), 0);
    await assert.rejects(db.add([...many(5000), quad('"literal p o')]), { code: 'INVALID_ARGUMENT' });
    await assert.rejects(db.add('text'), { code: 'INVALID_ARGUMENT' });
    assert.equal(await db.add(Readable.from(many(9000))), 9000);
    assert.equal(await db.delete(db.match(null, term('many'))), 9000);
    assert.equal(await db.countQuads(), 6);
  });

  it('gives up on a silent stream when it is told to', async () => {
    for (const method of ['add', 'load']) {
      const stream = new PassThrough({ objectMode: true });
      stream.write(quad('x p y'));
      await assert.rejects(db[method](stream, { signal: AbortSignal.timeout(20) }), { code: 'CANCELLED' });
    }
    assert.equal(await db.countQuads(), 5);
  });

  it('reads matches from one version, and holds no worker while they wait', async () => {
    await db.add(many(3000));
    const streams = Array.from({ length: 40 }, () => db.match(null, term('many')));
    await Promise.all(streams.map((stream) => once(stream, 'readable')));
    await db.update('DROP ALL');
    const { pool, writer } = partsOfTrefoil(db).database;
    assert.deepEqual(pool.jobs(), []);
    assert.deepEqual(await quadsOf(streams.pop()), many(3000).map(show).sort());
    assert.ok(writer.versions.oldest < writer.versions.latest.version);
    for (const stream of streams) for await (const first of stream) if (first) break;
    while (writer.versions.oldest < writer.versions.latest.version) await db.countQuads();
  });

  it('speaks in the events of RDF/JS', async () => {
    const emitter = new EventEmitter();
    const imported = once(db.import(emitter), 'end');
    emitter.emit('data', quad('x p y h'));
    emitter.emit('end');
    await imported;
    assert.deepEqual((await db.graphs()).map(show).sort(), ['g', 'h']);
    await once(db.remove(db.match(term('x'))), 'end');
    await once(db.deleteGraph(example('g').value), 'end');
    assert.deepEqual((await db.graphs()).map(show), ['h']);
    assert.deepEqual([await db.deleteGraph(term('none')), await db.deleteGraph(factory.defaultGraph())], [0, 3]);

    const failed = once(db.import(emitter), 'error');
    emitter.emit('data', quad('x p y'));
    emitter.emit('error', new Error('The source broke.'));
    assert.equal((await failed)[0].message, 'The source broke.');
    assert.equal(await db.countQuads(), 0);
  });

  it('keeps a blank node the same from call to call', async () => {
    await db.update(`${PREFIX} INSERT DATA { [] :n 1 }`);
    const [{ subject }] = await db.match(null, term('n')).toArray();
    await db.add(factory.quad(subject, term('n'), term('"2')));
    for (const node of [subject, term('_:mine'), term('_:mine')]) {
      await db.update(`${PREFIX} INSERT { ?node :n 3 } WHERE {}`, { bindings: { node } });
    }
    assert.deepEqual((await db.objects(subject, term('n'))).map(show).sort(), ['"1', '"2', '"3']);
    assert.deepEqual(
      await quadsOf(
        db.match(null, null, factory.literal('3', factory.namedNode('http://www.w3.org/2001/XMLSchema#integer'))),
      ),
      ['_:mine n "3', `${show(subject)} n "3`],
    );
  });

  it('never gives the blank node of a document a label that was added', async () => {
    const document = `${PREFIX} _:x :from :document .`;
    await db.load([document], { format: 'turtle' });
    const [{ subject }] = await db.match(null, term('from')).toArray();
    const next = subject.value.replace(/\d+/, (scope) => Number(scope) + 1);
    await db.add([quad(`_:${next} from document`), ...new Parser().parse(document)]);
    await db.load([document], { format: 'turtle' });
    assert.equal(await db.countQuads(null, term('from')), 4);
  });

  it('matches a pattern in order, in one graph or in any', async () => {
    const names = quad('?who name ?name');
    const sorted = await db.matchPattern(names, { orderBy: [{ variable: 'name', descending: true }] });
    assert.deepEqual([sorted.variables, sorted.order], [['who', 'name'], [{ variable: 'name', descending: true }]]);
    assert.deepEqual(await rowsOf(sorted), ['b "Bo', 'a "Ann']);
    assert.deepEqual(await rowsOf(db.matchPattern([names], { graph: term('g'), orderBy: ['name'] })), [
      'a "Ann',
      'a "Annie',
    ]);
    assert.deepEqual(await rowsOf(db.matchPattern([quad('?t0 knows ?none'), quad('?t0 name "Annie ?v0')])), ['a b g']);
    assert.deepEqual(await rowsOf(db.matchPattern(quad('a knows b'))), ['']);
    assert.deepEqual(await rowsOf(db.matchPattern(quad('_:other knows ?o'))), []);
    await assert.rejects(db.matchPattern(names, { orderBy: ['age'] }), { code: 'INVALID_ARGUMENT', message: /\?age/ });
  });

  it('lists objects in the order of their predicates', async () => {
    const objects = async (...args) => (await db.objects(term('a'), ...args)).map(show);
    assert.deepEqual(await objects(['knows', 'none', 'name'].map(term)), ['b', '"Ann', '"Annie']);
    assert.deepEqual(await objects(['name', 'knows'].map(term), factory.defaultGraph()), ['"Ann', 'b']);
  });

  it('takes and gives RDF/JSON', async () => {
    const json = {
      '_:n': {
        [example('p').value]: [{ type: 'literal', value: 'Hei', lang: 'no' }],
        [example('q').value]: [{ type: 'bnode', value: '_:n' }],
      },
    };
    assert.equal(await db.addRdfJson(json, term('h')), 2);
    assert.deepEqual(await db.toRdfJson(example('h').value), json);
    assert.equal((await db.toRdfJson())[example('a').value][example('name').value].length, 2);
    assert.equal((await db.toRdfJson(factory.defaultGraph()))[example('a').value][example('name').value].length, 1);
    await assert.rejects(db.addRdfJson({ '_:n': { [example('p').value]: [{ type: 'iri', value: 'x' }] } }), {
      code: 'RDF_SYNTAX',
    });
    await assert.rejects(db.addRdfJson('{}'), { code: 'INVALID_ARGUMENT' });
  });
});
