// Turns quads with variables into a query. Its text holds only numbered variables, and its terms are parameters.
import type * as RDF from '@rdfjs/types';
import { fromRdfJsTerm } from '../../rdf/rdfjs.js';
import type { Term } from '../../rdf/terms.js';
import type { QueryArgs } from '../tasks/query.js';
import { graphOf, type OrderInput, orderOf, patternsOf, variableName } from './arguments.js';
import type { Limits } from './backend.js';
import type { Header } from './solutions.js';

export interface PatternOptions extends Limits {
  /** Where the patterns that name no graph are looked for. */
  graph?: string | RDF.Term;
  orderBy?: OrderInput;
}

/** The query's first columns are the header's. It has one more, since SELECT needs at least one. */
export function patternQuery(
  patterns: RDF.Quad | Iterable<RDF.Quad>,
  { graph, orderBy }: PatternOptions,
): [QueryArgs, Header] {
  const variables: string[] = [];
  const terms: Term[] = [];
  const column = (name: string): string =>
    `?v${variables.includes(name) ? variables.indexOf(name) : variables.push(name) - 1}`;
  const parameter = (term: Term | undefined): string | undefined => term && `?t${terms.push(term) - 1}`;
  const slot = (term: RDF.Term): string | undefined =>
    term?.termType === 'Variable' ? column(variableName(term)) : parameter(fromRdfJsTerm(term));

  const quads = patternsOf(patterns, slot);
  const common = typeof graph === 'object' && graph?.termType === 'Variable' ? slot(graph) : parameter(graphOf(graph));
  const where = quads.map(([s, p, o, g = common]) => (g ? `GRAPH ${g} { ${s} ${p} ${o} }` : `${s} ${p} ${o} .`));
  const order = orderOf(orderBy, variables);
  const keys = order.map(({ variable, descending }) => `${descending ? 'DESC' : 'ASC'}(${column(variable)})`);
  const text = `SELECT ${variables.map(column).join(' ')} ?none { ${where.join(' ')} } ${keys.length > 0 ? 'ORDER BY' : ''} ${keys.join(' ')}`;
  const bindings = Object.fromEntries(terms.map((term, n) => [`t${n}`, term]));
  return [
    { text, bindings },
    { variables, order },
  ];
}
