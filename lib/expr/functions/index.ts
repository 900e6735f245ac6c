// Every function and operator that evaluates all of its arguments, by its name in the algebra.
import { CASTS } from './casts.js';
import { DATE_FUNCTIONS } from './dates.js';
import type { FunctionDefinition } from './definition.js';
import { NUMBER_FUNCTIONS } from './numbers.js';
import { OPERATORS } from './operators.js';
import { PATTERN_FUNCTIONS } from './patterns.js';
import { STRING_FUNCTIONS } from './strings.js';
import { TERM_FUNCTIONS } from './terms.js';

export const FUNCTIONS: ReadonlyMap<string, FunctionDefinition> = new Map(
  [OPERATORS, TERM_FUNCTIONS, STRING_FUNCTIONS, PATTERN_FUNCTIONS, NUMBER_FUNCTIONS, DATE_FUNCTIONS, CASTS].flatMap(
    (table) => Object.entries(table),
  ),
);
