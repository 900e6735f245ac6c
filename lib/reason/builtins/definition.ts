// What a table of built-ins says about each one, and what a running built-in may use.
import { equalValues } from '../../expr/comparison.js';
import { valueOf } from '../../expr/value.js';
import type { Term } from '../../rdf/terms.js';
import type { Expression, TriplePattern } from '../../sparql/algebra.js';
import type { Facts } from '../facts.js';
import type { Findings } from '../findings.js';
import type { Call, Rule } from '../rule.js';

export interface Surroundings {
  readonly facts: Facts;
  readonly findings: Findings;
  /** When the run started, in milliseconds since 1970. */
  readonly now: number;
  readonly rule: Rule;
  readonly call: Call;
}

interface Signature {
  readonly arity: readonly [least: number, most: number];
  /** Where it may stand: by default, in the body. */
  readonly side?: 'body' | 'head' | 'both';
  /** Which of so many arguments is the first that it binds. */
  readonly firstOutput?: (count: number) => number;
  /** Whether its last argument is written first. */
  readonly resultFirst?: boolean;
  /** Whether an input may be a variable that nothing binds. */
  readonly wildcards?: boolean;
  /** Its inputs are a text that is this call's alone, and the values of all variables so far. */
  readonly perMatch?: boolean;
  /** The triples that it looks at. Its rule waits until other rules have nothing to add to them. */
  readonly reads?: (call: Call) => TriplePattern[];
  /** Whether a match that fails can pass after more of those triples have come. */
  readonly mayPassLater?: boolean;
  /** The triples that it adds. */
  readonly writes?: (call: Call) => TriplePattern[];
  /** Throws if constant arguments are wrong. */
  readonly check?: (call: Call) => void;
}

/** A test that SPARQL can express, so that the planner can place it. */
interface Condition extends Signature {
  readonly condition: (...inputs: Expression[]) => Expression;
}

export interface Procedure extends Signature {
  /** Gives whether the match passes, or the values of the outputs. Only a wildcard is missing from the inputs. */
  readonly run: (inputs: readonly Term[], surroundings: Surroundings) => boolean | readonly Term[];
}

export type Builtin = Condition | Procedure;
export type BuiltinTable = Readonly<Record<string, Builtin>>;

export const LAST = (count: number): number => count - 1;

export function sameValue(a: Term, b: Term): boolean {
  return a === b || equalValues(valueOf(a), valueOf(b)) === true;
}
