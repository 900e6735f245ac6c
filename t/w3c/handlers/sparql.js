// The suites of the SPARQL query and update languages and of their result formats.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { runQuery } from '#lib/engine/query.js';
import { runUpdate } from '#lib/engine/update.js';
import { RESULT_WRITERS } from '#lib/formats/results/writers.js';
import { bodyOf, iri } from '#lib/rdf/terms.js';
import { parseQuery, parseSparql, parseUpdate } from '#lib/sparql/parse.js';
import { assertSameAnswer, readAnswer } from '../../support/answers.js';
import { withSnapshot } from '../../support/query.js';
import { quadsOf, storeOf } from '../../support/store.js';
import { assertExpected } from '../compare.js';
import { readExpected, readGraph, resultFormatOf } from '../results.js';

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

/** Takes pairs of a file and the IRI of its graph, which is undefined for the default graph. */
async function readDataset(files) {
  const quads = [];
  for (const [file, name] of files) {
    quads.push(...(await readGraph(file)).map((quad) => ({ ...quad, graph: name && iri(name) })));
  }
  return quads;
}

async function withDataset(files, use) {
  const store = await storeOf(await readDataset(files));
  try {
    await store.transact((tx) => files.forEach(([, name]) => name && tx.createGraph(tx.intern(iri(name)))));
    return await use(store);
  } finally {
    await store.close();
  }
}

/** The data of a query: that which the test names, and the files that FROM names, as graphs of the store. */
function queryFiles(action, { dataset }) {
  const clauses = [...(dataset?.defaultGraphs ?? []), ...(dataset?.namedGraphs ?? [])].map(bodyOf);
  const fetched = clauses.map((value) => ({ value, text: () => readFileSync(new URL(value), 'utf8') }));
  const named = new Map([...fetched, ...action.all('qt:graphData')].map((file) => [file.value, file]));
  return [...action.all('qt:data').map((file) => [file]), ...[...named].map(([name, file]) => [file, name])];
}

/** Writes an answer in a format, and reads it back. */
async function throughFormat(answer, { name, read }) {
  if (answer.type === 'boolean') return read(RESULT_WRITERS[name].boolean(answer.value));
  const chunks = [];
  await RESULT_WRITERS[name].solutions(answer, { write: (chunk) => void chunks.push(Buffer.from(chunk)) });
  answer.rows.close();
  return read(Buffer.concat(chunks).toString());
}

/** `options` are those of the query. */
export async function evaluateQuery(test, options) {
  const [action, result] = [test.get('mf:action'), test.get('mf:result')];
  const query = parseFile(parseQuery, action.get('qt:query'));
  const format = resultFormatOf(result);
  const actual = await withDataset(queryFiles(action, query), (store) =>
    withSnapshot(store, async (snapshot) => {
      const answer = await runQuery(snapshot, query, options);
      return format ? throughFormat(answer, format) : { variables: answer.variables, answer: await readAnswer(answer) };
    }),
  );
  const lax = test.get('mf:resultCardinality')?.value.endsWith('#LaxCardinality');
  assertExpected(query, actual, await readExpected(result, query.form), { lax });
}

function updateFiles(state) {
  const named = state.all('ut:graphData').map((graph) => [graph.get('ut:graph'), graph.get('rdfs:label').value]);
  return [...state.all('ut:data').map((file) => [file]), ...named];
}

async function evaluateUpdate(test) {
  const action = test.get('mf:action');
  const update = parseFile(parseUpdate, action.get('ut:request'));
  const quads = await withDataset(updateFiles(action), async (store) => {
    await store.transact((tx) => runUpdate(tx, update));
    return withSnapshot(store, quadsOf);
  });
  assertSameAnswer(quads, await readDataset(updateFiles(test.get('mf:result'))));
}

// A variable is bound to a term of the data (SPARQL 1.1, 18.3.1), and literals are the same term only if they are the
// same character for character (RDF 1.1 Concepts, 3.3).
export const expectedFailures = {
  'sparql/sparql11/cast#cast-decimal':
    'it expects the stored "0E1" and "1E0" to come back as "0.0" and "1.0", other terms',
  'sparql/sparql11/csv-tsv-res#tsv03': 'it expects the stored "1.0E6" to come back as "1.0e6", another term',
};

export const handlers = {
  QueryEvaluationTest: evaluateQuery,
  CSVResultFormatTest: evaluateQuery,
  UpdateEvaluationTest: evaluateUpdate,
  PositiveSyntaxTest: accepts(parseQuery),
  PositiveSyntaxTest11: accepts(parseQuery),
  PositiveUpdateSyntaxTest11: accepts(parseUpdate),
  NegativeSyntaxTest: refuses,
  NegativeSyntaxTest11: refuses,
  NegativeUpdateSyntaxTest11: refuses,
};
