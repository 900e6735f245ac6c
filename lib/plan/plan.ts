// The physical plan: plain data that says which operators to run, and what the planner expects of each.
// A plan holds ids and positions of one snapshot, and is valid for that snapshot only.
import type { Aggregate, Expression, Path, Slot, ValuesRow, Variable } from '../sparql/algebra.js';
import type { IndexName } from '../store/snapshot.js';
import type { JoinRule, Node, ServicePattern, SortKey } from './logical/nodes.js';
import type { Variables } from './variables.js';

export type { JoinRule, Node, SortKey, Variables };

/** What a column of an index must hold: this id, a variable's value, or, for null, anything. */
export type Place = number | Variable | null;

/** Which graphs' quads count, where the graph's own column leaves that open. */
export interface GraphFilter {
  readonly graphs: 'any' | 'named' | readonly number[];
  /** Whether the same triple in several graphs counts once. */
  readonly merge: boolean;
}

/** One way to read a quad pattern from one index. */
export interface Access extends GraphFilter {
  readonly index: IndexName;
  /** In the index's own column order. */
  readonly places: readonly Place[];
  /** How many leading columns are looked up: ids, and in a join the left side's variables. The rest are checked. */
  readonly prefix: number;
  /** Whether every row in the looked-up range is a solution. */
  readonly exact: boolean;
}

/** Ids from the first up to, but not including, the second. */
export type Interval = readonly [from: number, to: number];

export type Step =
  /** `intervals` narrow the first column after the prefix. A `shared` scan is divided among workers. */
  | {
      readonly operator: 'scan';
      readonly access: Access;
      readonly intervals?: readonly Interval[];
      readonly shared?: boolean;
    }
  /** The distinct values of the first column after the prefix, and in `counters` how many rows each has. */
  | { readonly operator: 'distinct-scan'; readonly access: Access; readonly counters: Variables }
  | { readonly operator: 'values'; readonly rows: readonly ValuesRow[] }
  | { readonly operator: 'graphs' }
  /** The keys from the nearest bind join above. */
  | { readonly operator: 'seed' }
  /** With a seed as its input, it sends the seed's rows along. */
  | { readonly operator: 'service'; readonly pattern: ServicePattern }
  | { readonly operator: 'index-join'; readonly rule: JoinRule; readonly access: Access }
  /** With `bitmap`, the right side's keys also filter the scan that produces the left side's. */
  | { readonly operator: 'hash-join'; readonly rule: JoinRule; readonly bitmap: boolean }
  | { readonly operator: 'merge-join'; readonly rule: JoinRule; readonly keys: Variables }
  | { readonly operator: 'nested-loop-join'; readonly rule: JoinRule }
  | { readonly operator: 'bind-join'; readonly rule: JoinRule; readonly keys: Variables }
  | {
      readonly operator: 'lateral-join';
      readonly rule: JoinRule;
      readonly pattern: Node;
      readonly passed: Variables;
      readonly yields: Variables;
      /** Whether rows with the same values still get a run each, as an EXISTS with RAND in it needs. */
      readonly everyRow: boolean;
    }
  /** Extends each row by the values of `variable` that all accesses have in the first column after their prefix. */
  | { readonly operator: 'intersect'; readonly accesses: readonly Access[]; readonly variable: Variable }
  /** Extends each row by the nodes at which a path may start. */
  | ({ readonly operator: 'path-starts'; readonly variable: Variable } & PathWalk)
  /** Extends each row by, or checks it against, the nodes that the path reaches from `start`. */
  | ({ readonly operator: 'path'; readonly start: Slot; readonly end: Slot; readonly checked: boolean } & PathWalk)
  | { readonly operator: 'filter'; readonly conditions: readonly Expression[] }
  | { readonly operator: 'extend'; readonly variable: Variable; readonly expression: Expression }
  | { readonly operator: 'union' }
  | { readonly operator: 'project' }
  /** With `run`, the input comes sorted by that variable, so only the other columns need a table. */
  | { readonly operator: 'distinct'; readonly run?: Variable }
  | { readonly operator: 'count' }
  | ({ readonly operator: 'hash-group' | 'streaming-group' } & Grouping)
  /** Runs its input on every idle worker, each with parts of the shared scan in it, and yields all their rows. */
  | { readonly operator: 'gather' }
  | { readonly operator: 'sort'; readonly keys: readonly SortKey[]; readonly limit: number }
  | { readonly operator: 'slice'; readonly offset: number; readonly limit: number };

export interface Grouping {
  readonly keys: Variables;
  readonly aggregates: readonly Aggregate[];
  readonly total: boolean;
}

export interface PathWalk extends GraphFilter {
  /** Already turned round if it is walked from its object. */
  readonly path: Path;
  readonly graph: Place;
}

export type OperatorName = Step['operator'];

export interface Plan<Name extends OperatorName = OperatorName> {
  readonly step: Step & { readonly operator: Name };
  readonly inputs: readonly Plan[];
  /** The columns of its batches. */
  readonly variables: Variables;
  /** Those that may be unbound. */
  readonly loose: Variables;
  /** The rows come sorted by the ids of these variables. */
  readonly order: Variables;
  /** For each variable, about how many values it is drawn from. */
  readonly domains: readonly number[];
  readonly rows: number;
  /** About how many nanoseconds it takes, inputs included. */
  readonly cost: number;
  /** The part of the cost that comes before the first row. */
  readonly startup: number;
}
