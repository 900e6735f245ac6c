// A database for the tests of the library, and RDF/JS terms under http://example.org/.
import { DataFactory } from 'rdf-data-factory';
import { Trefoil } from '#lib/index.js';
import { PREFIX } from './server.js';

export const factory = new DataFactory();
export const example = (name) => factory.namedNode(`http://example.org/${name}`);

/** `?x` is a variable, `_:x` a blank node, `"x` a string, and anything else is under http://example.org/. */
export function term(text) {
  if (text.startsWith('?')) return factory.variable(text.slice(1));
  if (text.startsWith('_:')) return factory.blankNode(text.slice(2));
  return text.startsWith('"') ? factory.literal(text.slice(1)) : example(text);
}

/** From three or four terms with spaces between them. */
export const quad = (text) => factory.quad(...text.split(' ').map(term));

export function show(value) {
  if (value === undefined) return '-';
  if (value.termType === 'Quad')
    return [value.subject, value.predicate, value.object, value.graph].map(show).join(' ').trim();
  const mark = { BlankNode: '_:', Literal: '"' }[value.termType] ?? '';
  return mark + value.value.replace('http://example.org/', '');
}

/** Each row as its terms with spaces between them. */
export async function rowsOf(results) {
  const solutions = await results;
  return (await solutions.toArray()).map((row) => solutions.variables.map((name) => show(row.get(name))).join(' '));
}

export const quadsOf = async (stream) => (await (await stream).toArray()).map(show).sort();

/** The result has the database as `db`, which holds just `data` at the start of each test. */
export function useLibrary(data, options) {
  const context = {};
  before(async () => (context.db = await Trefoil.open({ workers: 1, ...options })));
  beforeEach(() => context.db.update(`${PREFIX} DROP ALL; INSERT DATA { ${data} }`));
  after(() => context.db.close());
  return context;
}
