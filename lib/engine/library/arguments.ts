// Checks what programs pass to the library, which in plain JavaScript can be anything, and turns it into terms.
import type * as RDF from '@rdfjs/types';
import { NAME_PART, NAME_START } from '../../formats/names.js';
import { TrefoilError } from '../../rdf/errors.js';
import { fromRdfJsGraph, fromRdfJsTerm } from '../../rdf/rdfjs.js';
import type { Term } from '../../rdf/terms.js';
import { excerpt, isResource, validIri } from '../../rdf/valid-terms.js';
import type { SortKey } from '../tasks/answers.js';
import type { QuadFilter, Wanted } from '../tasks/matches.js';
import type { QueryArgs } from '../tasks/query.js';
import type { Limits } from './backend.js';

export type Many<Item> = Iterable<Item> | AsyncIterable<Item>;
/** Terms by the name of their variable. */
export type BindingsInput = Readonly<Record<string, RDF.Term | undefined>> | RDF.Bindings;
/** Variables, most significant first. A name alone ascends. */
export type OrderInput = readonly (string | { readonly variable: string; readonly descending?: boolean })[];
/** Null, undefined and a variable match anything. */
export type TermFilter = RDF.Term | null | undefined;

export interface RequestOptions extends Limits {
  /** Values for variables, by name. They are bound as terms, and never become part of the text. */
  bindings?: Readonly<Record<string, RDF.Term>> | RDF.Bindings;
  /** What relative IRIs are resolved against. */
  baseIRI?: string;
  /** Makes a query read the database as it was at one of its `versions()`. */
  version?: number;
}

export const REQUEST_OPTIONS = ['bindings', 'baseIRI', 'signal', 'timeout', 'version'];

const VARNAME = `[${NAME_START}_0-9][${NAME_PART.replace('\\-', '')}]*`;
const VARIABLE = new RegExp(`^[?$]?(${VARNAME})$`, 'u');
const VARIABLES = new RegExp(`(?<=[?$])${VARNAME}`, 'gu');

export function invalid(problem: string): never {
  throw new TrefoilError('INVALID_ARGUMENT', problem);
}

export function isIterable(value: unknown): value is Many<unknown> {
  return typeof value === 'object' && value !== null && (Symbol.iterator in value || Symbol.asyncIterator in value);
}

export function checkAmount(name: string, value: number | undefined, least: number): void {
  if (value !== undefined && !(typeof value === 'number' && value >= least)) {
    invalid(`${name} must be a number of ${least} or more.`);
  }
}

/** A misspelt option must not pass for a missing one. */
export function checkOptions(options: object, names: readonly string[]): void {
  if (typeof options !== 'object' || options === null)
    invalid(`The options must be an object, with any of: ${names.join(', ')}.`);
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || names.includes(name)) continue;
    invalid(`There is no option "${excerpt(name)}" here. The options are: ${names.join(', ')}.`);
  }
  const { signal, timeout } = options as Limits;
  if (options instanceof AbortSignal || (signal && typeof signal.addEventListener !== 'function')) {
    invalid('Pass a signal as { signal: controller.signal }.');
  }
  checkAmount('timeout', timeout, 0);
}

export function variableName(variable: string | RDF.Variable): string {
  const name = typeof variable === 'string' ? variable : variable?.termType === 'Variable' && variable.value;
  if (name === false) invalid('Expected a variable or its name.');
  return VARIABLE.exec(name)?.[1] ?? invalid(`"${excerpt(name)}" is not the name of a variable.`);
}

/** Unless `partial` is set, an undefined value is refused, since leaving a parameter out would match everything. */
export function termsOf(bindings: BindingsInput, partial = false): Map<string, Term> {
  if (typeof bindings !== 'object' || bindings === null)
    invalid('Bindings must be an object with terms as its values.');
  const pairs = Symbol.iterator in bindings ? (bindings as RDF.Bindings) : Object.entries(bindings);
  const terms = new Map<string, Term>();
  for (const [key, term] of pairs) {
    if (term === undefined && partial) continue;
    const name = variableName(key);
    if (typeof term?.termType !== 'string') invalid(`The value of ?${name} must be an RDF/JS term, such as a literal.`);
    terms.set(name, fromRdfJsTerm(term));
  }
  return terms;
}

/** A row of other results may have variables to spare. In a plain object, one that is not in the text is a mistake. */
function checkUsed(names: Iterable<string>, text: string): void {
  const used = new Set(text.match(VARIABLES));
  for (const name of names) {
    if (!used.has(name) && !/\\u/i.test(text))
      invalid(`There is a binding for ?${name}, but the text has no such variable.`);
  }
}

export function requestOf(text: string, options: RequestOptions, names = REQUEST_OPTIONS): QueryArgs {
  if (typeof text !== 'string') invalid('A query or an update must be a string.');
  checkOptions(options, names);
  const { bindings, baseIRI } = options;
  const terms = bindings === undefined ? undefined : termsOf(bindings);
  if (terms && !(Symbol.iterator in Object(bindings))) checkUsed(terms.keys(), text);
  return {
    text,
    baseIRI: baseIRI === undefined ? undefined : String(baseIRI),
    bindings: terms && Object.fromEntries(terms),
  };
}

export function orderOf(order: OrderInput = [], variables: readonly string[]): SortKey[] {
  if (!Array.isArray(order)) invalid("An order is an array, such as ['name', { variable: 'age', descending: true }].");
  return (order as OrderInput).map((key) => {
    const variable = variableName(typeof key === 'string' ? key : key?.variable);
    if (!variables.includes(variable)) invalid(`There is no variable ?${variable} to order by.`);
    return { variable, descending: typeof key !== 'string' && Boolean(key.descending) };
  });
}

/** A string is an IRI or `default`. The default graph is `undefined`. */
export function graphOf(graph: string | RDF.Term | undefined): Term | undefined {
  if (graph === 'default') return undefined;
  const name = typeof graph === 'string' ? validIri(graph) : fromRdfJsGraph(graph);
  if (name !== undefined && !isResource(name)) invalid('A graph must be named by an IRI or a blank node.');
  return name;
}

/** Quads with variables, as the cells that `cellOf` makes of their terms. The default graph is `undefined`. */
export function patternsOf<Cell>(
  patterns: RDF.Quad | Iterable<RDF.Quad>,
  cellOf: (term: RDF.Term) => Cell,
): [Cell, Cell, Cell, Cell | undefined][] {
  return [...(Symbol.iterator in Object(patterns) ? (patterns as RDF.Quad[]) : [patterns as RDF.Quad])].map((quad) => {
    if (!quad?.subject) invalid('A pattern is an RDF/JS quad, or a list of them, in which terms may be variables.');
    const { subject, predicate, object, graph } = quad;
    const named = graph && graph.termType !== 'DefaultGraph';
    return [cellOf(subject), cellOf(predicate), cellOf(object), named ? cellOf(graph) : undefined];
  });
}

function wanted(term: TermFilter): Wanted {
  if (term === null || term === undefined || term.termType === 'Variable') return undefined;
  if (term.termType === 'DefaultGraph') return 'default';
  try {
    return fromRdfJsTerm(term);
  } catch (error) {
    if (['NamedNode', 'BlankNode', 'Literal'].includes(term.termType)) return 'impossible';
    throw error;
  }
}

export function filterOf(
  subject: TermFilter,
  predicate: TermFilter,
  object: TermFilter,
  graph: TermFilter,
): QuadFilter {
  return [wanted(subject), wanted(predicate), wanted(object), wanted(graph)];
}
