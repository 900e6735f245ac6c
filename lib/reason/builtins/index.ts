// Every built-in by its name, and those of Jena's that are refused, with the reason.
import { ACTIONS } from './actions.js';
import type { Builtin } from './definition.js';
import { LOOK_UPS } from './look-ups.js';
import { TESTS } from './tests.js';
import { VALUES } from './values.js';

export const BUILTINS: ReadonlyMap<string, Builtin> = new Map(
  [TESTS, VALUES, LOOK_UPS, ACTIONS].flatMap((table) => Object.entries(table)),
);

const ONLY_ADDS = 'Rules only add triples; use an update to delete.';
const NO_FUNCTORS = 'There are no functors.';

export const REFUSED: ReadonlyMap<string, string> = new Map([
  ['remove', ONLY_ADDS],
  ['drop', ONLY_ADDS],
  ['isFunctor', NO_FUNCTORS],
  ['notFunctor', NO_FUNCTORS],
  ['makeInstance', 'Use makeSkolem.'],
]);

export function builtinOf(name: string): Builtin {
  return BUILTINS.get(name) as Builtin;
}
