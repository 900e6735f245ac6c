// Answers as plain data, and how two are compared. An answer is a boolean, or an array of rows, each an object from
// names to terms with the unbound left out. Triples and quads are rows too.
import assert from 'node:assert/strict';
import { Parser } from 'n3';
import { isomorphic } from 'rdf-isomorphic';
import { termToText } from '#lib/formats/term-text.js';
import { fromRdfJsQuad, toRdfJsQuad } from '#lib/rdf/rdfjs.js';
import { blank, iri, literal } from '#lib/rdf/terms.js';
import { RDF, XSD } from '#lib/rdf/vocabulary.js';

/** Declared for all the data and queries of tests, in a form that both TriG and SPARQL take. */
export const PREFIXES = `PREFIX : <http://example.org/> PREFIX xsd: <${XSD}> PREFIX rdf: <${RDF}> `;

const MAX_ROWS_SHOWN = 15;

/** Reads TriG with N3.js itself, and not with the parsers under test. */
export function parseQuads(trig, baseIRI) {
  return new Parser({ baseIRI }).parse(PREFIXES + trig).map(fromRdfJsQuad);
}

/** Reads an Answer of the engine to its end. */
export async function readAnswer(answer) {
  if (answer.type === 'boolean') return answer.value;
  const { rows, variables = ['subject', 'predicate', 'object'] } = answer;
  const result = [];
  try {
    for (let batch; (batch = await rows.next());) {
      assert.ok(batch.length > 0, 'A batch is empty.');
      for (let i = 0; i < batch.length; i++) {
        const row = {};
        variables.forEach((name, column) => {
          if (batch.columns[column][i] !== 0) row[name] = rows.terms.term(batch.columns[column][i]);
        });
        result.push(row);
      }
    }
  } finally {
    rows.close();
  }
  return result;
}

const cellsOf = (row) => Object.entries(row).filter(([, term]) => term !== undefined);
const hasBlank = (row) => cellsOf(row).some(([, term]) => term[0] === '_');

/** A row as text, with all blank nodes alike. */
export function rowText(row) {
  const cells = cellsOf(row).map(([name, term]) => `${name}=${term[0] === '_' ? '[]' : termToText(term)}`);
  return `{${cells.sort().join(' ').replaceAll(XSD, 'xsd:')}}`;
}

/** Each row with a blank node becomes a node of a graph, whose properties are its cells. */
function graphOf(rows) {
  return rows.filter(hasBlank).flatMap((row, i) => {
    const cells = [...cellsOf(row), ['', literal('row')]];
    return cells.map(([name, object]) => toRdfJsQuad({ subject: blank(` ${i}`), predicate: iri(`x:${name}`), object }));
  });
}

function without(texts, others) {
  const counts = new Map();
  for (const text of others) counts.set(text, (counts.get(text) ?? 0) + 1);
  return texts.filter((text) => counts.set(text, (counts.get(text) ?? 0) - 1).get(text) < 0);
}

function listed(heading, texts) {
  return texts.length === 0 ? '' : `\n${heading} (${texts.length}):\n  ${texts.slice(0, MAX_ROWS_SHOWN).join('\n  ')}`;
}

/** Terms must be the same exactly, and blank nodes up to their labels. Without `ordered`, rows are a multiset. */
export function assertSameAnswer(actual, expected, { ordered = false } = {}) {
  if (!Array.isArray(actual) || !Array.isArray(expected)) return assert.equal(actual, expected);
  const [got, wanted] = [actual.map(rowText), expected.map(rowText)];
  const difference = listed('Missing', without(wanted, got)) + listed('Unexpected', without(got, wanted));
  assert.ok(difference === '', `Expected ${wanted.length} rows and got ${got.length}.${difference}`);
  if (ordered && got.join() !== wanted.join()) {
    assert.fail(`The order differs.${listed('Expected', wanted)}${listed('Got', got)}`);
  }
  assert.ok(isomorphic(graphOf(actual), graphOf(expected)), 'The blank nodes do not correspond.');
}

/** Rows from a table: a line of names, then a line for each row, with terms as in Turtle and `-` for unbound. */
export function parseTable(text) {
  const CELL = /"(?:[^"\\]|\\.)*"\S*|\S+/g;
  const [names, ...lines] = text
    .trim()
    .split('\n')
    .map((line) => line.match(CELL) ?? []);
  const cells = lines.flat().filter((cell) => cell !== '-');
  const terms = parseQuads(cells.map((cell) => `:s :p ${cell} .`).join('\n')).map(({ object }) => object);
  return lines.map((line) => {
    assert.equal(line.length, names.length, `The row ${line.join(' ')} has the wrong number of cells.`);
    return Object.fromEntries(
      line.flatMap((cell, i) => (cell === '-' ? [] : [[names[i].replace('?', ''), terms.shift()]])),
    );
  });
}
