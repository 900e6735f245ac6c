// The SPARQL algebra (https://www.w3.org/TR/sparql11-query/#sparqlDefinition) as plain data that is never changed.
import type { Quad, Term } from '../rdf/terms.js';

/**
 * A name after a question mark. Those that stand for a blank node, an aggregate or a step of a path start with `?.`,
 * which no query can spell, and no projection of `*` includes them.
 */
export type Variable = `?${string}`;
export type Slot = Term | Variable;

export function isVariable(slot: Slot): slot is Variable {
  return slot.charCodeAt(0) === 0x3f;
}

export interface TriplePattern {
  readonly subject: Slot;
  readonly predicate: Slot;
  readonly object: Slot;
}

export interface QuadPattern extends TriplePattern {
  readonly graph?: Slot;
}

/**
 * A call's name is an operator (`||` `&&` `!` `=` `!=` `<` `<=` `>` `>=` `+` `-` `*` `/`, and `u+` `u-` for the unary
 * ones), a keyword in lower case (`bound`, `in`, `notin`, `isiri`, `encode_for_uri`), or the full IRI of a function or
 * cast. `||` and `&&` take two or more arguments. `in` and `notin` take the tested value and then the list. URI and
 * isURI are spelled `iri` and `isiri`, and `iri` gets the base IRI, if any, as a second argument, a simple literal.
 * In a SELECT or a BIND, `bnode` of a string gets a second argument, a variable whose value is unique to the solution.
 */
export type Expression =
  | { readonly type: 'term'; readonly term: Term }
  | { readonly type: 'variable'; readonly variable: Variable }
  | { readonly type: 'call'; readonly name: string; readonly args: readonly Expression[] }
  | { readonly type: 'exists'; readonly pattern: Pattern };

export type AggregateName = 'count' | 'sum' | 'avg' | 'min' | 'max' | 'sample' | 'group_concat';

export interface Aggregate {
  readonly variable: Variable;
  readonly name: AggregateName;
  readonly distinct: boolean;
  /** Missing for `COUNT(*)`. */
  readonly argument?: Expression;
  /** Only for `COUNT(DISTINCT *)`: the variables that make up a solution. */
  readonly over?: readonly Variable[];
  readonly separator?: string;
}

/** A negated set with inverse members is already an alternative of a negated set and the inverse of another. */
export type Path =
  | { readonly type: 'link'; readonly iri: Term }
  | { readonly type: 'negated'; readonly iris: readonly Term[] }
  | { readonly type: 'inverse' | 'zeroOrOne' | 'zeroOrMore' | 'oneOrMore'; readonly path: Path }
  | { readonly type: 'sequence' | 'alternative'; readonly paths: readonly Path[] };

export interface OrderKey {
  readonly expression: Expression;
  readonly descending: boolean;
}

/** The empty group, with its one empty solution, is a `bgp` without triples. */
export type Pattern =
  | { readonly type: 'bgp'; readonly triples: readonly TriplePattern[] }
  | { readonly type: 'path'; readonly subject: Slot; readonly path: Path; readonly object: Slot }
  | { readonly type: 'values'; readonly variables: readonly Variable[]; readonly rows: readonly ValuesRow[] }
  | { readonly type: 'join' | 'union'; readonly inputs: readonly Pattern[] }
  | { readonly type: 'leftJoin'; readonly left: Pattern; readonly right: Pattern; readonly condition?: Expression }
  | { readonly type: 'minus'; readonly left: Pattern; readonly right: Pattern }
  | { readonly type: 'filter'; readonly input: Pattern; readonly condition: Expression }
  | { readonly type: 'extend'; readonly input: Pattern; readonly variable: Variable; readonly expression: Expression }
  | { readonly type: 'graph'; readonly input: Pattern; readonly name: Slot }
  | { readonly type: 'service'; readonly input: Pattern; readonly endpoint: Slot; readonly silent: boolean }
  | Group
  | { readonly type: 'orderBy'; readonly input: Pattern; readonly keys: readonly OrderKey[] }
  | { readonly type: 'project'; readonly input: Pattern; readonly variables: readonly Variable[] }
  | { readonly type: 'distinct' | 'reduced'; readonly input: Pattern }
  | { readonly type: 'slice'; readonly input: Pattern; readonly offset: number; readonly limit?: number };

export type ValuesRow = readonly (Term | undefined)[];

/**
 * Yields its keys and its aggregates' variables. A key that is an expression is bound by an `extend` in the input.
 * Without keys there is one group, even of no rows.
 */
export interface Group {
  readonly type: 'group';
  readonly input: Pattern;
  readonly keys: readonly Variable[];
  readonly aggregates: readonly Aggregate[];
}

/** FROM and FROM NAMED, or USING and USING NAMED. */
export interface Dataset {
  readonly defaultGraphs: readonly Term[];
  readonly namedGraphs: readonly Term[];
}

interface QueryBase {
  readonly type: 'query';
  /** With all of the query's solution modifiers. */
  readonly pattern: Pattern;
  readonly dataset?: Dataset;
  readonly prefixes: Readonly<Record<string, string>>;
}

/** Blank nodes in a template are blank node terms, to be made afresh for each solution. */
export type Query =
  | (QueryBase & { readonly form: 'select'; readonly variables: readonly Variable[] })
  | (QueryBase & { readonly form: 'ask' })
  | (QueryBase & { readonly form: 'construct'; readonly template: readonly TriplePattern[] })
  | (QueryBase & { readonly form: 'describe'; readonly resources: readonly Slot[] });

export type GraphTarget = Term | 'default';

/** DELETE WHERE is a `modify`. WITH is already applied to the templates; `with` says what it means for the pattern. */
export type UpdateOperation =
  | { readonly type: 'insertData' | 'deleteData'; readonly quads: readonly Quad[] }
  | {
      readonly type: 'modify';
      readonly delete: readonly QuadPattern[];
      readonly insert: readonly QuadPattern[];
      readonly pattern: Pattern;
      readonly with?: Term;
      readonly using?: Dataset;
    }
  | { readonly type: 'load'; readonly silent: boolean; readonly source: Term; readonly graph?: Term }
  | { readonly type: 'create'; readonly silent: boolean; readonly graph: Term }
  | { readonly type: 'clear' | 'drop'; readonly silent: boolean; readonly target: GraphTarget | 'named' | 'all' }
  | {
      readonly type: 'add' | 'copy' | 'move';
      readonly silent: boolean;
      readonly source: GraphTarget;
      readonly target: GraphTarget;
    };

export interface Update {
  readonly type: 'update';
  readonly operations: readonly UpdateOperation[];
}
