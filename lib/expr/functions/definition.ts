// What a table of functions says about each one.
import type { Result, Value } from '../value.js';

export interface FunctionDefinition {
  /** Set if the function promotes its arguments to doubles, and gives one. */
  readonly onDoubles?: (...args: number[]) => number;
  /** The least and the most arguments. A call with any other number is an error. */
  readonly arity: readonly [min: number, max: number];
  /** Is only called when no argument is an error. */
  readonly apply: (...args: Value[]) => Result;
  /** Gives a new value each time. */
  readonly volatile?: boolean;
}

export type FunctionTable = Readonly<Record<string, FunctionDefinition>>;

export function unary(apply: (a: Value) => Result): FunctionDefinition {
  return { arity: [1, 1], apply };
}

export function binary(apply: (a: Value, b: Value) => Result): FunctionDefinition {
  return { arity: [2, 2], apply };
}

export function volatile(apply: () => Result): FunctionDefinition {
  return { arity: [0, 0], apply, volatile: true };
}
