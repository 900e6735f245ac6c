// The suites of the SPARQL query and update languages and of their result formats.
import assert from 'node:assert/strict';
import { parseQuery, parseSparql, parseUpdate } from '#lib/sparql/parse.js';

export const suites = [
  { name: 'SPARQL 1.0', manifest: 'sparql/sparql10/manifest.ttl' },
  { name: 'SPARQL 1.1 query', manifest: 'sparql/sparql11/manifest-sparql11-query.ttl' },
  { name: 'SPARQL 1.1 update', manifest: 'sparql/sparql11/manifest-sparql11-update.ttl' },
  { name: 'SPARQL 1.1 results', manifest: 'sparql/sparql11/manifest-sparql11-results.ttl' },
];

function parseFile(parse, file) {
  return parse(file.text(), { baseIRI: file.value });
}

const accepts = (parse) => (test) => parseFile(parse, test.get('mf:action'));
const refuses = (test) => assert.throws(() => accepts(parseSparql)(test), { code: 'SPARQL_SYNTAX' });

export const handlers = {
  PositiveSyntaxTest: accepts(parseQuery),
  PositiveSyntaxTest11: accepts(parseQuery),
  PositiveUpdateSyntaxTest11: accepts(parseUpdate),
  NegativeSyntaxTest: refuses,
  NegativeSyntaxTest11: refuses,
  NegativeUpdateSyntaxTest11: refuses,
};
