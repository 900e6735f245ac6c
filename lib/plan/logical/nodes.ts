// The logical plan: the algebra with GRAPH folded into the patterns and EXISTS taken out of the expressions.
// Every node knows which variables it may bind and which it always binds, which is what makes a rewrite sound.
import type { Term } from '../../rdf/terms.js';
import {
  type Aggregate,
  type Expression,
  isVariable,
  type Path,
  type Pattern,
  type Slot,
  type ValuesRow,
  type Variable,
} from '../../sparql/algebra.js';
import { common, NO_VARIABLES, unite, type Variables, variablesAmong } from '../variables.js';

/** Where a pattern looks. Without `among`, `merge` means all graphs and `named` all named ones. */
export type GraphScope =
  | { readonly type: 'default' }
  | { readonly type: 'merge'; readonly among?: readonly Term[] }
  | { readonly type: 'named'; readonly name: Slot; readonly among?: readonly Term[] };

export interface SortKey {
  readonly variable: Variable;
  readonly descending: boolean;
}

/**
 * What a join yields for a left row: each match (`inner`), each match or else the row alone (`left`), the row if it
 * has a match (`semi`) or has none (`anti`), or the row with a boolean that tells whether it has one (`mark`).
 */
export type JoinKind = 'inner' | 'left' | 'semi' | 'anti' | 'mark';

export interface JoinRule {
  readonly kind: JoinKind;
  /** What a match must satisfy, beyond being compatible. */
  readonly conditions: readonly Expression[];
  /** The boolean of a `mark` join. */
  readonly marker?: Variable;
  /** For MINUS: a match must bind one of these on both sides. */
  readonly overlap?: Variables;
  /** For a lateral join: the only variables that are put into its pattern. Without it, all are. */
  readonly passed?: Variables;
}

export type ServicePattern = Extract<Pattern, { type: 'service' }>;

interface Bodies {
  quad: { subject: Slot; predicate: Slot; object: Slot; graph: GraphScope };
  path: { subject: Slot; path: Path; object: Slot; graph: GraphScope };
  /** The store's named graphs, or whether a given one exists. */
  graphs: { name: Slot };
  values: { rows: readonly ValuesRow[] };
  /** The distinct keys that a bind join passes to its right side. */
  seed: { rows: number; domains: readonly number[] };
  /** `remote` is what the endpoint is asked, and is only looked at, never run. */
  service: { pattern: ServicePattern; remote: Node };
  join: { inputs: readonly Node[] };
  union: { inputs: readonly Node[] };
  /** A join whose sides cannot change places. */
  sided: { left: Node; right: Node; rule: JoinRule };
  /** Evaluates `pattern` for each row of `input`, with the row's values in place of its variables. */
  lateral: { input: Node; pattern: Node; rule: JoinRule };
  filter: { input: Node; conditions: readonly Expression[] };
  extend: { input: Node; variable: Variable; expression: Expression };
  /** A `total` group has no keys, and yields a row even for no input. */
  group: { input: Node; keys: Variables; aggregates: readonly Aggregate[]; total: boolean };
  sort: { input: Node; keys: readonly SortKey[]; limit: number };
  project: { input: Node; projected: Variables };
  distinct: { input: Node };
  slice: { input: Node; offset: number; limit: number };
}

export type NodeOf<T extends keyof Bodies> = Readonly<Bodies[T]> & {
  readonly type: T;
  readonly variables: Variables;
  readonly certain: Variables;
};
export type Node = { [T in keyof Bodies]: NodeOf<T> }[keyof Bodies];

function slotVariables(slots: Slot[], graph: GraphScope): Variables {
  if (graph.type === 'named') slots.push(graph.name);
  return variablesAmong(slots);
}

export function quad(subject: Slot, predicate: Slot, object: Slot, graph: GraphScope): Node {
  const variables = slotVariables([subject, predicate, object], graph);
  return { type: 'quad', variables, certain: variables, subject, predicate, object, graph };
}

export function path(subject: Slot, expression: Path, object: Slot, graph: GraphScope): Node {
  const variables = slotVariables([subject, object], graph);
  return { type: 'path', variables, certain: variables, subject, path: expression, object, graph };
}

export function graphs(name: Slot): Node {
  const variables = variablesAmong([name]);
  return { type: 'graphs', variables, certain: variables, name };
}

export function values(variables: Variables, rows: readonly ValuesRow[]): NodeOf<'values'> {
  const certain = variables.filter((_, column) => rows.every((row) => row[column] !== undefined));
  return { type: 'values', variables, certain, rows };
}

/** One solution that binds nothing. */
export const UNIT: Node = values(NO_VARIABLES, [[]]);
export const EMPTY: Node = values(NO_VARIABLES, []);

export function isEmpty(node: Node): boolean {
  return node.type === 'values' && node.rows.length === 0;
}

/** The store's named graphs that a name can stand for, within a dataset's choice if there is one. */
export function namedGraphs(name: Slot, among: readonly Term[] | undefined): Node {
  if (!among) return graphs(name);
  if (!isVariable(name)) return among.includes(name) ? graphs(name) : EMPTY;
  return join([
    values(
      [name],
      among.map((graph) => [graph]),
    ),
    graphs(name),
  ]);
}

export function seed(variables: Variables, rows: number, domains: readonly number[]): Node {
  return { type: 'seed', variables, certain: variables, rows, domains };
}

export function service(pattern: ServicePattern, remote: Node): Node {
  const variables = unite(remote.variables, variablesAmong([pattern.endpoint]));
  return { type: 'service', variables, certain: pattern.silent ? NO_VARIABLES : remote.certain, pattern, remote };
}

export function join(parts: readonly Node[]): Node {
  const inputs: Node[] = [];
  let variables = NO_VARIABLES;
  let certain = NO_VARIABLES;
  for (const part of parts) {
    if (part.type === 'join') for (const input of part.inputs) inputs.push(input);
    else if (part !== UNIT) inputs.push(part);
    const allCertain = certain === variables && part.certain === part.variables;
    variables = unite(variables, part.variables);
    certain = allCertain ? variables : unite(certain, part.certain);
  }
  return inputs.length <= 1 ? (inputs[0] ?? UNIT) : { type: 'join', variables, certain, inputs };
}

export function union(parts: readonly Node[]): Node {
  const inputs = parts.flatMap((part) => (part.type === 'union' ? part.inputs : [part]));
  if (inputs.length <= 1) return inputs[0] ?? EMPTY;
  const variables = inputs.map((input) => input.variables).reduce(unite);
  return { type: 'union', variables, certain: inputs.map((input) => input.certain).reduce(common), inputs };
}

function joinedScope(left: Node, right: Node, { kind, marker }: JoinRule): [Variables, Variables] {
  if (marker) return [unite(left.variables, [marker]), unite(left.certain, [marker])];
  if (kind === 'semi' || kind === 'anti') return [left.variables, left.certain];
  return [unite(left.variables, right.variables), kind === 'left' ? left.certain : unite(left.certain, right.certain)];
}

export function sided(left: Node, right: Node, rule: JoinRule): Node {
  const [variables, certain] = joinedScope(left, right, rule);
  return { type: 'sided', variables, certain, left, right, rule };
}

export function lateral(input: Node, pattern: Node, rule: JoinRule): Node {
  const [variables, certain] = joinedScope(input, pattern, rule);
  return { type: 'lateral', variables, certain, input, pattern, rule };
}

export function filter(input: Node, conditions: readonly Expression[]): Node {
  if (conditions.length === 0) return input;
  if (input.type === 'filter') return filter(input.input, [...input.conditions, ...conditions]);
  return { type: 'filter', variables: input.variables, certain: input.certain, input, conditions };
}

export function extend(input: Node, variable: Variable, expression: Expression): Node {
  const safe =
    expression.type === 'term' || (expression.type === 'variable' && input.certain.includes(expression.variable));
  const certain = safe ? unite(input.certain, [variable]) : input.certain;
  return { type: 'extend', variables: unite(input.variables, [variable]), certain, input, variable, expression };
}

export function group(input: Node, keys: Variables, aggregates: readonly Aggregate[], total: boolean): Node {
  const counts = aggregates.filter(({ name }) => name === 'count').map(({ variable }) => variable);
  const variables = [...common(keys, input.variables), ...aggregates.map(({ variable }) => variable)];
  return {
    type: 'group',
    variables,
    certain: unite(common(keys, input.certain), counts),
    input,
    keys,
    aggregates,
    total,
  };
}

export function sort(input: Node, keys: readonly SortKey[], limit: number): Node {
  return { type: 'sort', variables: input.variables, certain: input.certain, input, keys, limit };
}

export function project(input: Node, projected: Variables): Node {
  const variables = common(projected, input.variables);
  return { type: 'project', variables, certain: common(projected, input.certain), input, projected };
}

export function distinct(input: Node): Node {
  return { type: 'distinct', variables: input.variables, certain: input.certain, input };
}

export function slice(input: Node, offset: number, limit: number): Node {
  return { type: 'slice', variables: input.variables, certain: input.certain, input, offset, limit };
}
