// Reads query results, expected or written by Trefoil, as `{ variables, answer }` (see t/support/answers.js).
import { SaxesParser } from '@rubensworks/saxes';
import { requireFormat } from '#lib/formats/registry.js';
import { fromRdfJsTerm, toRdfJsQuad } from '#lib/rdf/rdfjs.js';
import { blank, iri, langString, literal } from '#lib/rdf/terms.js';
import { parseQuads } from '../support/answers.js';
import { Resource } from './manifest.js';

/** The quads of a Turtle, N-Triples or RDF/XML file. */
export async function readGraph(file) {
  if (!file.value.endsWith('.rdf')) return parseQuads(file.text(), file.value);
  const quads = [];
  const batches = requireFormat('rdfxml').parse([Buffer.from(file.text())], { baseIRI: file.value });
  for await (const batch of batches) quads.push(...batch);
  return quads;
}

function termOf({ type, value, datatype, 'xml:lang': language }, baseIRI) {
  if (type === 'uri') return iri(value.includes(':') ? value : new URL(value, baseIRI).href);
  if (type === 'bnode') return blank(value);
  return language ? langString(value, language) : literal(value, datatype);
}

function readXml(text, baseIRI) {
  const result = { variables: [], answer: [] };
  const parser = new SaxesParser();
  let variable;
  let value = '';
  parser.on('text', (part) => (value += part));
  parser.on('cdata', (part) => (value += part));
  parser.on('opentag', ({ name, attributes }) => {
    if (name === 'variable') result.variables.push(attributes.name);
    if (name === 'result') result.answer.push({});
    if (name === 'binding') variable = attributes.name;
    value = '';
  });
  parser.on('closetag', ({ name, attributes }) => {
    if (name === 'boolean') result.answer = value.trim() === 'true';
    if (!['uri', 'bnode', 'literal'].includes(name)) return;
    result.answer.at(-1)[variable] = termOf({ ...attributes, type: name, value }, baseIRI);
  });
  parser.write(text).close();
  return result;
}

function readJson(text) {
  const { head, results, boolean } = JSON.parse(text);
  const rowOf = (row) => Object.fromEntries(Object.entries(row).map(([name, term]) => [name, termOf(term)]));
  return { variables: head.vars, answer: boolean ?? results.bindings.map(rowOf) };
}

function tableOf([variables, ...lines], termOfCell) {
  const rowOf = (cells) => cells.flatMap((cell, i) => (cell === '' ? [] : [[variables[i], termOfCell(cell)]]));
  return { variables, answer: lines.map((cells) => Object.fromEntries(rowOf(cells))) };
}

const linesOf = (text) => text.replace(/\r?\n$/, '').split(/\r?\n/);

function readTsv(text) {
  const [head, ...lines] = linesOf(text).map((line) => line.split('\t'));
  const termOfCell = (cell) => (cell.startsWith('_:') ? blank(cell.slice(2)) : parseQuads(`:s :p ${cell} .`)[0].object);
  return tableOf([head.map((name) => name.slice(1)), ...lines], termOfCell);
}

/** A cell is its text as written, quotation marks and all. No test has a line break in one. */
function readCsv(text) {
  const lines = linesOf(text).map((line) => line.split(/,(?=(?:[^"]*"[^"]*")*[^"]*$)/));
  return tableOf(lines, (cell) => (cell.startsWith('_:') ? blank(cell.slice(2)) : literal(cell)));
}

/** By the extension of a file: the format's name, and its reader. */
export const RESULT_FORMATS = {
  srx: { name: 'xml', read: readXml },
  srj: { name: 'json', read: readJson },
  tsv: { name: 'tsv', read: readTsv },
  csv: { name: 'csv', read: readCsv },
};

export const resultFormatOf = (file) => RESULT_FORMATS[file.value.split('.').pop()];

function readResultSet(set) {
  if (set.get('rs:boolean')) return { answer: set.get('rs:boolean').value === 'true' };
  const position = (solution) => Number(solution.get('rs:index')?.value ?? 0);
  const cellOf = (binding) => [binding.get('rs:variable').value, fromRdfJsTerm(binding.get('rs:value').term)];
  const solutions = set.all('rs:solution').sort((a, b) => position(a) - position(b));
  return {
    variables: set.all('rs:resultVariable').map(({ value }) => value),
    answer: solutions.map((solution) => Object.fromEntries(solution.all('rs:binding').map(cellOf))),
  };
}

/** A graph is itself the answer to CONSTRUCT and DESCRIBE, and describes the answer to the other forms. */
export async function readExpected(file, form) {
  const format = resultFormatOf(file);
  if (format) return format.read(file.text(), file.value);
  const quads = await readGraph(file);
  if (form === 'construct' || form === 'describe') {
    return { answer: [...new Map(quads.map((quad) => [JSON.stringify(quad), quad])).values()] };
  }
  return readResultSet(Resource.ofType(quads.map(toRdfJsQuad), 'rs:ResultSet')[0]);
}
