import assert from 'node:assert/strict';
import fc from 'fast-check';
import { parseQuery, parseSparql, parseUpdate } from '#lib/sparql/parse.js';

describe('syntax errors', () => {
  // The error is at the character after the §.
  const mistakes = [
    ['§SELCT * {}', /expected SELECT, ASK, CONSTRUCT, DESCRIBE or an update.*found “SELCT”/],
    ['SELECT * {\r\n  ?s ?p §}', /expected an object .* found “}”/],
    ['SELECT * { ?s ?p ?o§', /“}”.*found the end of the text/],
    ['ASK { ?\\u0061 ?p "\u{1f46a}" §?x }', /found “\?x”/],
    ['ASK { ?s ?p §<<( ?a ?b ?c )>> }', /no syntax for triple terms/],
    ['ASK { ?s §rdf:type ?o }', /Put “PREFIX rdf: <http:..www.w3.org.1999.02.22-rdf-syntax-ns#>” before it/],
    ['ASK { ?s §constructor:x ?o }', /prefix “constructor:” is not declared/],
    ['ASK { ?s ?p §<x> }', /“<x>” is relative/],
    ['ASK { ?s ?p §<http://a/b c> }', /holds a space/],
    ['ASK { ?s ?p §<http://a/\\u0020> }', /an IRI cannot hold/],
    ['ASK { ?s ?p §"abc\n" }', /lacks its closing "/],
    ['ASK { ?s ?p "a§\\d" }', /“\\d” is not an escape/],
    ['ASK { ?s ?p "§\\U00110000" }', /is not an escape/],
    ['ASK { ?s ?p §"\\uD800" }', /surrogate/],
    ['ASK { ?s ?p "a"^^§"b" }', /the IRI of a datatype/],
    ['ASK { ?s§\u00a0?p ?o }', /U\+00A0/],
    ['§@prefix a: <x:> . ASK {}', /no “@”/],
    ['ASK { FILTER(§LENGTH(?x)) }', /no function of that name/],
    ['ASK { FILTER(§REGEX(?x)) }', /REGEX takes 2 or 3 arguments, not 1/],
    ['ASK { FILTER(§COUNT(*)) }', /“COUNT” belongs in SELECT, HAVING or ORDER BY/],
    ['SELECT (SUM(§MAX(?x)) AS ?y) {}', /outside other aggregates/],
    ['SELECT §COUNT(*) {}', /\(expression AS \?name\)/],
    ['SELECT §?s (COUNT(*) AS ?n) { ?s ?p ?o }', /“\?s” is not grouped/],
    ['SELECT (<x:f>(§?o) + COUNT(*) AS ?n) { ?s ?p ?o } GROUP BY ?s', /“\?o” is not grouped/],
    ['SELECT * {} ORDER BY §COUNT(*)', /SELECT \* cannot be used with an aggregate/],
    ['SELECT (1 AS §?s) { OPTIONAL { ?s ?p ?o } }', /already in use/],
    ['ASK { VALUES ?x { 1 } BIND(2 AS §?x) }', /already in use/],
    ['ASK { _:a ?p ?o { §_:a ?q ?r } }', /another basic graph pattern/],
    ['ASK { VALUES (?a ?b) { §(1) } }', /1 of the 2 values/],
    ['INSERT DATA { §"a" <x:p> 1 }', /as the subject/],
    ['INSERT DATA { <x:s> <x:p> §?o }', /cannot hold the variable/],
    ['DELETE WHERE { GRAPH ?g { §_:a ?p ?o } }', /cannot hold a blank node/],
  ];
  for (const [marked, message] of mistakes) {
    it(JSON.stringify(marked), () => {
      const lines = marked.split('§')[0].split('\n');
      const place = { line: lines.length, column: [...lines.at(-1)].length + 1 };
      assert.throws(() => parseSparql(marked.replace('§', '')), { code: 'SPARQL_SYNTAX', message, ...place });
    });
  }

  it('tell a query from an update', () => {
    assert.throws(() => parseQuery('CLEAR ALL'), /“CLEAR”, which starts an update/);
    assert.throws(() => parseQuery(' '), /found the end of the text/);
    assert.throws(() => parseUpdate('ASK {}'), /“ASK” starts a query/);
  });

  it('are the only way in which a damaged request fails', () => {
    const requests = [
      `SELECT DISTINCT ?a ( GROUP_CONCAT ( DISTINCT ?b ; SEPARATOR = "," ) AS ?c ) FROM :g { ?a ! ( :p | ^ a ) / :q * ( 1 [ :r
       _:b ] ) , -2 ; OPTIONAL { { SELECT * { } } UNION { } FILTER ( ?a NOT IN ( IRI ( "a" ) ) || EXISTS { } ) } VALUES ( ?v )
       { ( UNDEF ) } BIND ( BNODE ( ) AS ?d ) } GROUP BY ?a HAVING ( COUNT ( * ) > 1 ) ORDER BY DESC ( ?a ) LIMIT 1`,
      'CONSTRUCT { [ :p ( ?a ) ] . ?a a :b ; ; } WHERE { GRAPH ?g { } SERVICE SILENT :s { } MINUS { } }',
      `WITH :g DELETE { ?a :p ?b } INSERT { GRAPH :h { [ :p 1 ] } } USING :g WHERE { } ; INSERT DATA { :a :b ( [ ] ) } ;
       DELETE WHERE { ?a :b ?c . GRAPH ?g { } } ; MOVE SILENT DEFAULT TO :g ; LOAD :a INTO GRAPH :b ; CLEAR NAMED`,
    ].map((text) => text.split(/\s+/));
    const edit = fc.tuple(fc.nat(), fc.nat(2), fc.subarray(requests.flat(), { maxLength: 1 }));
    const property = fc.property(fc.constantFrom(...requests), fc.array(edit, { maxLength: 2 }), (request, edits) => {
      const words = [...request];
      for (const [at, removed, added] of edits) words.splice(at % words.length, removed, ...added);
      try {
        parseSparql(`BASE <x:> PREFIX : <x:> ${words.join(' ')}`);
      } catch (error) {
        assert.ok(edits.length > 0 && ['SPARQL_SYNTAX', 'UNSUPPORTED'].includes(error.code), error);
        assert.doesNotMatch(error.message, /undefined|FUNC_|PNAME|_LITERAL|_POSITIVE/);
      }
    });
    fc.assert(property, { numRuns: 2000, seed: 1 });
  });
});

describe('large requests', () => {
  const many = (count, text, separator) => Array.from({ length: count }, (_, i) => text(i)).join(separator);

  it('keep long chains flat', () => {
    assert.equal(parseQuery(`ASK { ${many(5000, (i) => `{ ?s ?p ${i} }`, ' UNION ')} }`).pattern.inputs.length, 5000);
    const { condition } = parseQuery(`ASK { FILTER(${many(5000, (i) => `?s = ${i}`, ' || ')}) }`).pattern;
    assert.equal(condition.args.length, 5000);
    assert.equal(parseQuery(`ASK { VALUES ?s { ${many(250_000, String, ' ')} } }`).pattern.rows.length, 250_000);
    const { operations } = parseUpdate(`INSERT DATA { ${many(70_000, (i) => `<x:s> <x:p> ${i}`, ' . ')} }`);
    assert.equal(operations[0].quads.length, 70_000);
  });

  it('are refused if they join too many patterns, however those are written', () => {
    const triples = (count) => many(count, (i) => `?s ?p ?o${i}`, ' . ');
    for (const text of [
      (count) => `ASK { ${triples(count)} }`,
      (count) => `ASK { ?s ?p ?o } ORDER BY ?s ${many(count - 1, (i) => `(?o + ${i})`, ' ')}`,
      (count) => `DELETE WHERE { ${triples(count)} }`,
      (count) => `ASK { ${many(count, (i) => `{ ?s ?p ${i} }`, ' ')} }`,
      (count) => `ASK { ?s (${many(count, () => '<x:p>', '/')})+ ?o }`,
      (count) => `ASK { ?s ?p ?o FILTER (${many(count - 1, () => 'EXISTS { ?o ?p ?s }', ' && ')}) }`,
      (count) =>
        `ASK { ${triples(400)} OPTIONAL { { ${triples(count - 2)} } UNION { ${triples(300)} } } BIND (1 AS ?x) }`,
    ]) {
      parseSparql(text(500));
      assert.throws(() => parseSparql(text(501)), { code: 'LIMIT_EXCEEDED', message: /joins 501 .* limit is 500/ });
    }
  });

  it('may declare prefixes anew for each operation, and leave none to the next request', () => {
    const start = `${many(20_000, (i) => `PREFIX p${i}: <x:${i}>`, ' ')} CLEAR ALL; `;
    const { operations } = parseUpdate(start + many(20_000, (i) => `PREFIX q: <y:${i}> DROP GRAPH q:`, ';'));
    assert.deepEqual([operations[1].target, operations.at(-1).target], ['<y:0', '<y:19999']);
    parseUpdate('PREFIX p: <x:> CLEAR ALL; PREFIX p: <y:> CLEAR ALL');
    assert.equal(parseUpdate('PREFIX p: <x:> DROP GRAPH p:').operations[0].target, '<x:');
  });

  it('are refused past the limits', () => {
    const refused = (text, message) => assert.throws(() => parseSparql(text), { code: 'LIMIT_EXCEEDED', message });
    parseQuery(`ASK ${'{'.repeat(200)}${'}'.repeat(200)}`);
    parseQuery(`ASK { ${'OPTIONAL {} '.repeat(490)} }`);
    refused(`ASK ${'{'.repeat(1e6)}`, /nested more than 200 deep/);
    refused(`INSERT DATA { <x:s> <x:p> ${'('.repeat(1e6)}`, /nested more than 200 deep/);
    refused(`ASK { ${'OPTIONAL {} '.repeat(20_000)} }`, /more than 500 levels/);
    refused(`ASK { FILTER(${'1 + '.repeat(20_000)}1) }`, /more than 500 levels/);
    refused(`ASK { ?s ?p ${'1,'.repeat(1e6)}1 }`, /more than 200000 words/);
  });
});
