import assert from 'node:assert/strict';
import { parseQuery } from '#lib/sparql/parse.js';
import { assertSameAnswer, parseTable, PREFIXES } from '../support/answers.js';
import { answerOf, storeFrom, withSnapshot } from '../support/query.js';
import { serviceOn } from '../support/service.js';

const DATA = `:a :p 1, 2 ; :q :b . :b :p 3 ; :q :c ; :r "x \\"y\\""@en . :c :q :a . GRAPH :g { :a :p 9 }`;

describe('the text of a SERVICE request', () => {
  for (const pattern of [
    '?s :q [ :p ?n ]',
    '?s :q/:q|^:q ?o . ?s (:q/!(:p|^:r))* ?z',
    '?s :q ?o OPTIONAL { ?o :p ?n FILTER (?s = :a) } OPTIONAL { ?o :r ?t }',
    '?s :q ?o OPTIONAL { { ?o :p ?n FILTER BOUND(?s) } }',
    '{ ?s :q ?o FILTER (!BOUND(?n)) } ?s :p ?n MINUS { ?s :r [] }',
    '{ ?s :p ?n } UNION { GRAPH ?g { ?s :p ?n } } BIND (-?n - -1 * (2 + ?n) AS ?m) FILTER (?n NOT IN (2) || ?n IN ())',
    '?s :q ?o FILTER NOT EXISTS { ?o :r "x \\"y\\""@en } VALUES (?s ?v) { (:b UNDEF) (:c 1.50) }',
    'SELECT ?s (SUM(?n) + 1 AS ?t) (GROUP_CONCAT(DISTINCT "a"; SEPARATOR="\\n") AS ?c) { ?s :p ?n } GROUP BY ?s HAVING (COUNT(*) > 1)',
    'SELECT (COUNT(DISTINCT *) AS ?c) { ?s :p [] }',
    'SELECT DISTINCT ?s { ?s :p ?n } ORDER BY DESC(?n * 2) OFFSET 1 LIMIT 1',
    'BIND (IRI("x") AS ?i) BIND (xsd:integer("4") AS ?n) BIND (isBlank(BNODE("k")) AS ?b) { SELECT * { [] :r [] } }',
  ]) {
    it(`means the same as ${pattern}`, async () => {
      const store = await storeFrom(DATA);
      const parse = (body) => parseQuery(`BASE <http://base/> ${PREFIXES} SELECT * { ${body} }`);
      const rows = await withSnapshot(store, (snapshot) =>
        answerOf(store, parse(`SERVICE :e { ${pattern} }`), { service: serviceOn(snapshot) }),
      );
      assert.ok(rows.length > 0);
      assertSameAnswer(rows, await answerOf(store, parse(pattern)));
    });
  }

  it('has the keys of all rows that a NOT EXISTS tests', async () => {
    const store = await storeFrom(DATA);
    const requests = [];
    const rows = await withSnapshot(store, (snapshot) =>
      answerOf(store, 'SELECT ?s { ?s :q ?o FILTER NOT EXISTS { SERVICE :e { ?s :p ?n } } }', {
        service: serviceOn(snapshot, requests),
      }),
    );
    assertSameAnswer(rows, parseTable('?s\n:c'));
    assert.equal(requests.length, 1);
    assert.match(requests[0], /VALUES \(\?s\) \{ (\(<[^>]+>\) ){3}\}/);
  });
});
