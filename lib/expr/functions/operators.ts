// The operators that evaluate all of their operands: negation, comparison and arithmetic.
import { negate } from '../../rdf/xsd/decimal.js';
import { type ArithmeticOperator, calculate, exactNumber, floatingNumber, isExact } from '../../rdf/xsd/numeric.js';
import {
  addDurations,
  addToMoment,
  divideDurations,
  negateDuration,
  scaleDuration,
  subtractMoments,
} from '../../rdf/xsd/time-arithmetic.js';
import { compareValues, equalValues } from '../comparison.js';
import { booleanValue, isDuration, isMoment, isNumeric, type Result, truthOf, type Value } from '../value.js';
import { binary, type FunctionDefinition, type FunctionTable, unary } from './definition.js';

export function not(truth: boolean | undefined): boolean | undefined {
  return truth === undefined ? undefined : !truth;
}

function ordering(holds: (order: number) => boolean): FunctionDefinition {
  return binary((a, b) => {
    const order = compareValues(a, b);
    return order === undefined ? undefined : booleanValue(holds(order));
  });
}

function arithmetic(operator: ArithmeticOperator, onTimes: (a: Value, b: Value) => Result): FunctionDefinition {
  return binary((a, b) => (isNumeric(a) && isNumeric(b) ? calculate(operator, a, b) : onTimes(a, b)));
}

function addTimes(a: Value, b: Value): Result {
  if (!isDuration(b)) return isDuration(a) && isMoment(b) ? addToMoment(b, a) : undefined;
  return isMoment(a) ? addToMoment(a, b) : isDuration(a) ? addDurations(a, b) : undefined;
}

export const OPERATORS: FunctionTable = {
  '!': unary((a) => booleanValue(not(truthOf(a)))),
  '=': binary((a, b) => booleanValue(equalValues(a, b))),
  '!=': binary((a, b) => booleanValue(not(equalValues(a, b)))),
  '<': ordering((order) => order < 0),
  '<=': ordering((order) => order <= 0),
  '>': ordering((order) => order > 0),
  '>=': ordering((order) => order >= 0),
  '+': arithmetic('+', addTimes),
  '-': arithmetic('-', (a, b) => {
    if (isDuration(b)) return addTimes(a, negateDuration(b));
    return isMoment(a) && isMoment(b) ? subtractMoments(a, b) : undefined;
  }),
  '*': arithmetic('*', (a, b) => {
    if (isDuration(a) && isNumeric(b)) return scaleDuration(a, '*', b);
    return isNumeric(a) && isDuration(b) ? scaleDuration(b, '*', a) : undefined;
  }),
  '/': arithmetic('/', (a, b) => {
    if (!isDuration(a)) return undefined;
    return isNumeric(b) ? scaleDuration(a, '/', b) : isDuration(b) ? divideDurations(a, b) : undefined;
  }),
  'u+': unary((a) => {
    if (!isNumeric(a)) return undefined;
    return isExact(a) ? exactNumber(a.type, a.value) : floatingNumber(a.type, a.value);
  }),
  'u-': unary((a) => {
    if (!isNumeric(a)) return isDuration(a) ? negateDuration(a) : undefined;
    return isExact(a) ? exactNumber(a.type, negate(a.value)) : floatingNumber(a.type, -a.value);
  }),
};
