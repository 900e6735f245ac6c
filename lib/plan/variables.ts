// Sets of variables as arrays. They are nearly always a handful, for which arrays are faster than Sets.
import { isVariable, type Slot, type Variable } from '../sparql/algebra.js';

export type Variables = readonly Variable[];

export const NO_VARIABLES: Variables = [];

export function unite(a: Variables, b: Variables): Variables {
  if (a.length === 0) return b;
  let all: Variable[] | undefined;
  for (const variable of b) if (!a.includes(variable)) (all ??= a.slice()).push(variable);
  return all ?? a;
}

export function common(a: Variables, b: Variables): Variables {
  return a.length === 0 ? a : a.filter((variable) => b.includes(variable));
}

export function without(a: Variables, b: Variables): Variables {
  return a.length === 0 || b.length === 0 ? a : a.filter((variable) => !b.includes(variable));
}

export function within(a: Variables, b: Variables): boolean {
  for (const variable of a) if (!b.includes(variable)) return false;
  return true;
}

export function variablesAmong(slots: readonly Slot[]): Variables {
  const variables: Variable[] = [];
  for (const slot of slots) if (isVariable(slot) && !variables.includes(slot)) variables.push(slot);
  return variables;
}

/** Names the variables that the planner adds. No query can spell them, and the parser's own start differently. */
export class FreshVariables {
  #count = 0;

  next(purpose: string): Variable {
    return `?:${purpose}${++this.#count}`;
  }
}
