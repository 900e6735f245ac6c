import assert from 'node:assert/strict';
import fc from 'fast-check';
import { match, PAGE_SIZE } from '#lib/http/fragments/matches.js';
import { DEFAULT_GRAPH_NAME } from '#lib/http/fragments/pattern.js';
import { Graph } from '#lib/http/resources/graph.js';
import { iri, textOf } from '#lib/rdf/terms.js';
import { assertSameAnswer, parseQuads } from '../../support/answers.js';
import { useSite, valuesOf } from '../../support/site.js';
import { storeOf, TINY_PAGES } from '../../support/store.js';

const HYDRA = 'http://www.w3.org/ns/hydra/core#';
const EX = 'http://example.org/';
const numbers = (count) => Array.from({ length: count }, (_, n) => n).join(', ');
const DATA = `:a :n ${numbers(250)} . :b :says "a \\"quote\\""@en, "007"^^xsd:integer, "plain" ; :has [ :n 1 ] .`;

async function fragment(site, parameters, accept = 'application/n-quads') {
  const path = typeof parameters === 'string' ? parameters : `/fragments?${new URLSearchParams(parameters)}`;
  const quads = await site.quads(path, accept);
  const control = (name) => valuesOf(quads, iri(site.url + path), HYDRA + name).map(textOf)[0];
  const data = quads.filter(({ graph }) => !graph?.endsWith('#metadata'));
  return { quads, data, total: Number(control('totalItems')), next: control('next'), previous: control('previous') };
}

describe('pattern fragments', () => {
  const site = useSite(DATA, { fragments: {} });
  const quadSite = useSite(':a :p 1 . :g { :a :p 1, 2 }', {
    fragments: { fragments_path: '/ldf', allow_dump_dataset: false },
  });

  it('give every match once, page after page, with the exact count', async () => {
    const pages = [await fragment(site, { subject: `${EX}a`, predicate: '?p', object: '' })];
    while (pages.at(-1).next) pages.push(await fragment(site, pages.at(-1).next.slice(site.url.length)));
    assert.deepEqual(
      pages.map(({ data, total, previous }) => [data.length, total, Boolean(previous)]),
      [
        [100, 250, false],
        [100, 250, true],
        [50, 250, true],
      ],
    );
    assertSameAnswer(
      pages.flatMap(({ data }) => data),
      parseQuads(`:a :n ${numbers(250)} .`),
    );
  });

  it('read literals exactly', async () => {
    const integer = 'http://www.w3.org/2001/XMLSchema#integer';
    const totals = {
      '"a "quote""@EN': 1,
      '"plain"': 1,
      [`"007"^^${integer}`]: 1,
      [`"1"^^<${integer}>`]: 2,
      '"007"': 0,
    };
    for (const [object, total] of Object.entries(totals))
      assert.equal((await fragment(site, { object })).total, total, object);
  });

  it('name blank nodes so that they can be asked about', async () => {
    const [{ object }] = (await fragment(site, { predicate: `${EX}has` })).data;
    assert.ok(object.startsWith(`<${site.url}/.well-known/genid/`));
    assert.deepEqual(
      (await fragment(site, { subject: textOf(object) })).data.map(({ subject }) => subject),
      [object],
    );
  });

  it('carry the form, in Turtle too, even with no match', async () => {
    const { quads, total } = await fragment(site, { subject: `${EX}nobody` }, 'text/turtle');
    const [form] = valuesOf(quads, iri(`${site.url}/fragments#dataset`), `${HYDRA}search`);
    assert.deepEqual(
      [total, valuesOf(quads, form, `${HYDRA}template`)],
      [0, [`"${site.url}/fragments{?subject,predicate,object}`]],
    );
    assert.equal(valuesOf(quads, form, `${HYDRA}mapping`).length, 3);
  });

  it('refuse a bad term or page, and name it', async () => {
    for (const [search, problem] of [
      ['subject=no scheme', /subject/],
      ['object="open', /object/],
      ['page=0', /page/],
    ]) {
      const { status, body } = await site.get(`/fragments?${encodeURI(search)}`);
      assert.equal(status, 400);
      assert.match(JSON.parse(body).detail, problem);
    }
  });

  it('select by graph', async () => {
    const dataIn = async (graph) => (await fragment(quadSite, `/ldf?subject=${EX}a&graph=${graph}`)).data;
    assertSameAnswer(await dataIn(''), parseQuads(':a :p 1 . :g { :a :p 1, 2 }'));
    assertSameAnswer(await dataIn(`${EX}g`), parseQuads(':g { :a :p 1, 2 }'));
    assertSameAnswer(await dataIn(textOf(DEFAULT_GRAPH_NAME)), parseQuads(':a :p 1 .'));
  });

  it('withhold the whole dataset if told to, but not its count', async () => {
    const { data, total } = await fragment(quadSite, '/ldf');
    assert.deepEqual([data, total], [[], 3]);
    assert.doesNotMatch((await quadSite.get('/ldf', { accept: 'text/html' })).body, /<table/);
    assert.equal((await fragment(site, '/fragments')).data.length, 100);
  });
});

describe('the matches of a pattern', () => {
  const term = (n) => iri(`x:${n}`);

  it('are those that a plain filter finds', async () => {
    const name = (count) => fc.nat(count - 1).map(term);
    const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
    const quad = fc.record(
      { subject: name(9), predicate: name(3), object: name(9), graph: maybe(name(2)) },
      { noNullPrototype: true },
    );
    const pattern = fc.record({
      subject: maybe(name(10)),
      predicate: maybe(name(4)),
      object: maybe(name(10)),
      graph: maybe(fc.oneof(name(3), fc.constant(DEFAULT_GRAPH_NAME))),
    });
    const quadKey = ({ subject, predicate, object, graph }) => [subject, predicate, object, graph].join();
    const property = fc.asyncProperty(
      fc.uniqueArray(quad, { selector: quadKey, maxLength: 300, size: 'max' }),
      fc.array(pattern, { minLength: 40 }),
      async (quads, patterns) => {
        const store = await storeOf(quads, TINY_PAGES);
        const graph = new Graph(store.snapshot(), {});
        for (const wanted of patterns) {
          const matching = quads.filter((quad) =>
            Object.entries(wanted).every(([at, term]) => !term || term === (quad[at] ?? DEFAULT_GRAPH_NAME)),
          );
          for (const unbound of ['each', 'merged']) {
            const key = (quad) => quadKey(unbound === 'each' ? quad : { ...quad, graph: undefined });
            const expected = [...new Set(matching.map(key))].sort();
            const pages = [1, 2, 3, 4].map((page) => match(graph, wanted, page, unbound));
            assert.deepEqual(pages.flatMap((page) => page.quads.map(key)).sort(), expected);
            assert.ok(pages.every((page) => page.total === expected.length));
          }
        }
        await store.close();
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 8 });
  });

  it('count rightly across the chunks of a scan', async () => {
    const quads = Array.from({ length: 18_000 }, (_, n) => ({
      subject: term(Math.floor(n / 3)),
      predicate: term('p'),
      object: term('o'),
      graph: term(n % 3),
    }));
    const store = await storeOf(quads);
    const graph = new Graph(store.snapshot(), {});
    const totals = [
      match(graph, { object: term('o') }, 1, 'merged').total,
      match(graph, { object: term('o'), graph: term(1) }, 1, 'each').total,
    ];
    assert.deepEqual([...totals, graph.countTriples(graph.range('spog'))], [6000, 6000, 6000]);
    await store.close();
  });

  it('take as few rows from the index on the last page as on the first', async () => {
    const store = await storeOf(parseQuads(`:a :n ${numbers(20 * PAGE_SIZE)} .`));
    const rowsTouched = (page) => {
      const graph = new Graph(store.snapshot(), {});
      const cursor = graph.cursor('psog');
      const [at, read] = [cursor.at.bind(cursor), cursor.read.bind(cursor)];
      let cells = 0;
      cursor.at = (...args) => (cells++, at(...args));
      cursor.read = (...args) => ((cells += args[2] - args[1]), read(...args));
      match(graph, { predicate: iri(`${EX}n`) }, page, 'each');
      return cells / 4;
    };
    assert.deepEqual([rowsTouched(1), rowsTouched(20)], [PAGE_SIZE, PAGE_SIZE]);
    await store.close();
  });
});
