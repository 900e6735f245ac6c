import assert from 'node:assert/strict';
import { HELPER_PREFIX, serviceQuery } from '#lib/engine/service/query-text.js';
import { parseQuery } from '#lib/sparql/parse.js';
import { assertSameAnswer, PREFIXES } from '../support/answers.js';
import { answerOf, storeFrom } from '../support/query.js';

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
      let service = parse(`SERVICE :e { ${pattern} }`).pattern;
      while (service.type !== 'service') service = service.input;
      const rows = await answerOf(store, parseQuery(serviceQuery({ pattern: service })));
      const own = rows.map((row) =>
        Object.fromEntries(Object.entries(row).filter(([name]) => !name.startsWith(HELPER_PREFIX))),
      );
      assert.ok(own.length > 0);
      assertSameAnswer(own, await answerOf(store, parse(pattern)));
    });
  }
});
