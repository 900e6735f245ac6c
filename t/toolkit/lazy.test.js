import assert from 'node:assert/strict';
import { fromRdfJsQuad } from '#lib/rdf/rdfjs.js';
import { Trefoil } from 'trefoil';
import { iri, lazyGraph, literal, parse, serialize, statement } from 'trefoil/toolkit';
import { assertSameDataset, parse as parseText } from '../support/formats.js';
import { withMock } from '../support/server.js';

const PREFIXES = 'PREFIX : <a:> PREFIX my: <a:> PREFIX foaf: <http://xmlns.com/foaf/0.1/>\n';
const DATA = `${PREFIXES}
  :alice a foaf:Person, :Admin ; foaf:name "Alice <3", "Alicia"@es, "Ali"@en-GB ; foaf:knows :bob, _:c .
  _:c foaf:knows _:d . _:d foaf:knows _:c, :bob .
  :bob :age 7 ; :said <<( :bob :age 8 )>> .
  :g1 { :alice foaf:knows :bob, :eve } :g2 { :alice foaf:knows :bob }`;

const names = (nodes) => nodes.map((node) => node.curie ?? (node.termType === 'BlankNode' ? '_' : `${node}`)).sort();

describe('a lazy graph', () => {
  let db;
  before(async () => (db = await Trefoil.open({ workers: 1 })));
  after(() => db.close());

  for (const [kind, open] of Object.entries({
    dataset: () => parse({ text: DATA }),
    database: async () => (await db.update('DROP ALL'), await db.load([DATA]), db),
  })) {
    describe(`over a ${kind}`, () => {
      let data, graph, alice;
      beforeEach(async () => {
        graph = await lazyGraph((data = await open()), { namespaces: { my: 'a:' } });
        alice = graph.my_alice;
      });

      it('walks both ways, with all graphs merged', () => {
        assert.deepEqual(names(alice.foaf_knows_), ['_', 'my:bob', 'my:eve']);
        assert.deepEqual(names(graph.my_bob.revs('foaf_knows')), ['_', 'my:alice']);
        assert.deepEqual(names(alice.types), ['foaf:Person', 'my:Admin']);
        assert.deepEqual(names(alice.rels()), ['foaf:knows', 'foaf:name', 'rdf:type']);
        assert.deepEqual(names(graph.node(7).revs()), ['my:age']);
        assert.deepEqual(names(graph.subjects('a')), ['my:alice']);
        assert.deepEqual(names(graph.predicates(alice, 'my:bob')), ['foaf:knows']);
        assert.deepEqual(names(graph.objects(null, 'foaf:knows')), ['_', '_', 'my:bob', 'my:eve']);
        assert.deepEqual(
          ['es', 'EN', 'e', ''].map((language) => alice.rel('foaf:name', language)?.value),
          ['Alicia', 'Ali', undefined, 'Alice <3'],
        );
        assert.equal(graph.my_bob.my_said.object.value, '8');
        assert.deepEqual([graph.my_nobody.type, alice.my_nothing_, graph.literal('x').rels()], [undefined, [], []]);
        assert.deepEqual([graph.size, [...graph].length], [13, 13]);
      });

      it('keeps to one graph, for reading and adding', async () => {
        const [first, unnamed, fresh] = await Promise.all(
          ['a:g1', statement('_:s', 'urn:p', 1).graph, 'a:new'].map((name) => lazyGraph(data, { graph: name })),
        );
        assert.deepEqual([first.size, unnamed.size, fresh.size], [2, 12, 0]);
        assert.deepEqual(first.my_alice.foaf_knows_.map(String).sort(), ['a:bob', 'a:eve']);
        assert.equal(unnamed.my_eve.rev('foaf:knows'), undefined);
        assert.equal(await fresh.add({ text: '<a:g1> { <a:s> <a:p> 1 } <a:s> <a:p> 1, 2 .' }), 2);
        assert.deepEqual([first.size, unnamed.size, fresh.size, graph.size], [2, 12, 2, 15]);
      });

      it('adds to a blank node that it has', async () => {
        const friend = alice.foaf_knows_.find(({ termType }) => termType === 'BlankNode');
        assert.equal(await graph.add(friend, 'foaf:name', graph.literal('Carol')), 1);
        assert.equal(await graph.add(friend, 'foaf:name', '"Carol"'), 0);
        assert.equal(friend.foaf_name.value, 'Carol');
        await assert.rejects(graph.add(friend, 'foaf:name', 'Carol'), /use graph.literal/);
        await assert.rejects(graph.add(7, 'foaf:name', friend), /subject must be/);
      });

      it('describes a node as far as its blank nodes lead', async () => {
        const expected = `${PREFIXES} :alice a foaf:Person, :Admin ; foaf:name "Alice <3", "Alicia"@es, "Ali"@en-GB ;
          foaf:knows :bob, :eve, _:c . _:c foaf:knows _:d . _:d foaf:knows _:c, :bob .`;
        assertSameDataset(await parseText('turtle', alice.turtle()), await parseText('turtle', expected));
        assertSameDataset(await parseText('turtle', graph.turtle()), Array.from(graph, fromRdfJsQuad));
        assert.match(graph.html(alice), /^<pre class="turtle">[^<>]*Alice &#60;3[^<>]*<\/pre>$/);
      });

      it('goes through parse and serialize whole', async () => {
        const quads = await parseText('trig', DATA);
        assertSameDataset(await parseText('trig', await serialize(data)), quads);
        await parse({ text: '<a:s> <a:p> [] .' }, { into: data, graph: 'a:more' });
        assertSameDataset(Array.from(await parse(data, { into: await parse() }), fromRdfJsQuad), [
          ...quads,
          ...(await parseText('trig', '<a:more> { <a:s> <a:p> _:more }')),
        ]);
      });
    });
  }

  it('has nodes that are terms, and reads names as Turtle would', async () => {
    const graph = await lazyGraph();
    for (const [name, term] of [
      ['true', literal(true)],
      ['-1.50', literal('-1.50', 'xsd:decimal')],
      ['"a\\n"@fr', literal('a\n', 'fr')],
      ['"1"^^xsd:int', literal(1, 'xsd:int')],
      ['<b:c>', iri('b:c')],
      ['_:x', iri('_:x')],
    ]) {
      assert.ok(graph.node(name).equals(term) && term.equals(graph.node(name)), name);
    }
    assert.ok(!graph.node('[]').equals(graph.node('[]')));
    assert.ok('foaf_name' in graph.blank());
    assert.throws(() => graph.blank().faof_name, /"faof" is not known/);
    assert.equal(JSON.stringify(graph.resource('b:c')), '{"termType":"NamedNode","value":"b:c"}');
  });

  it('takes the prefixes of its source, which later documents cannot change', async () => {
    const graph = await lazyGraph({ text: 'PREFIX schema: <a:> PREFIX my: <b:>' }, { namespaces: { my: 'c:' } });
    await graph.add({ text: 'PREFIX schema: <d:> PREFIX dc: <d:> PREFIX more: <e:> more:s <c:p> 1 .' });
    assert.match(await serialize(graph), /^more:s my:p 1 .$/m);
    assert.deepEqual(graph.namespaces.select('schema my dc more'), {
      schema: 'a:',
      my: 'c:',
      dc: 'http://purl.org/dc/elements/1.1/',
      more: 'e:',
    });
  });

  it('fetches a URL once, given a cache, and keeps no failure', async () => {
    const requests = [];
    const handler = (request, response) => {
      requests.push(request.url);
      response.end(request.url === '/bad' ? '<a:s> <a:p> 1 . <a:s>' : 'PREFIX my: <a:> my:g { <#me> my:p 1, 2 }');
    };
    await withMock(handler, async ({ url, host }) => {
      const kept = new Map();
      const cache = { get: async (key) => kept.get(key), set: async (key, text) => kept.set(key, text) };
      const graph = await lazyGraph(`${url}doc#me`, { cache });
      assert.equal(await graph.load(graph.subjects()[0]), 0);
      const other = await lazyGraph(`${url}doc`, { cache });
      assert.deepEqual(other.resource(`${url}doc#me`).my_p_.map(String), ['1', '2']);
      await assert.rejects(graph.load(`${url}bad`), { code: 'RDF_SYNTAX' });
      await assert.rejects(graph.load(import.meta.url), /not an http or https URL/);
      await other.load(`http://me:secret@${host}/own`);
      assert.deepEqual([...kept.keys()], [`${url}doc`, `http://me@${host}/own`]);
      assert.deepEqual([requests, graph.size], [['/doc', '/bad', '/own'], 2]);
    });
  });

  describe('over a database that changes', () => {
    it('holds one version for a loop, and ends with its database', async () => {
      await db.update('DROP ALL; INSERT DATA { <a:s> <a:p> 1, 2, 3 }');
      const graph = await lazyGraph(db);
      await assert.rejects(db.transaction(lazyGraph), /not a transaction/);
      const loop = graph[Symbol.iterator]();
      loop.next();
      await db.update('DROP ALL');
      assert.deepEqual([loop.next().value.object.value, graph.size], ['2', 0]);
      await db.close();
      assert.throws(() => loop.next(), { code: 'CLOSED' });
      assert.throws(() => graph.node('<a:s>').rels(), { code: 'CLOSED' });
    });
  });
});
