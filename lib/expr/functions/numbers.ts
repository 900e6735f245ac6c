// Functions on numbers (https://www.w3.org/TR/sparql11-query/#func-numerics), and those of XPath's math: namespace.
import { absolute, ceiling, type Decimal, floor, round } from '../../rdf/xsd/decimal.js';
import { exactNumber, floatingNumber, isExact, toDouble } from '../../rdf/xsd/numeric.js';
import { isNumeric } from '../value.js';
import { type FunctionDefinition, type FunctionTable, unary, volatile } from './definition.js';

const MATH = 'http://www.w3.org/2005/xpath-functions/math#';

function keepingType(onExact: (value: Decimal) => Decimal, onFloating: (value: number) => number): FunctionDefinition {
  return unary((a) => {
    if (!isNumeric(a)) return undefined;
    return isExact(a) ? exactNumber(a.type, onExact(a.value)) : floatingNumber(a.type, onFloating(a.value));
  });
}

function onDoubles(count: number, apply: (...args: number[]) => number): FunctionDefinition {
  return {
    arity: [count, count],
    onDoubles: apply,
    apply: (...args) => (args.every(isNumeric) ? floatingNumber('double', apply(...args.map(toDouble))) : undefined),
  };
}

/** IEEE 754's pow, which differs from JavaScript's where the base is 1 or -1. */
function power(base: number, exponent: number): number {
  if (base === 10 && Number.isSafeInteger(exponent)) return Number(`1e${exponent}`);
  return base === 1 || (base === -1 && Math.abs(exponent) === Infinity) ? 1 : base ** exponent;
}

export const NUMBER_FUNCTIONS: FunctionTable = {
  abs: keepingType(absolute, Math.abs),
  round: keepingType(round, Math.round),
  ceil: keepingType(ceiling, Math.ceil),
  floor: keepingType(floor, Math.floor),
  rand: volatile(() => floatingNumber('double', Math.random())),
  [`${MATH}pi`]: onDoubles(0, () => Math.PI),
  [`${MATH}exp`]: onDoubles(1, Math.exp),
  [`${MATH}exp10`]: onDoubles(1, (exponent) => power(10, exponent)),
  [`${MATH}log`]: onDoubles(1, Math.log),
  [`${MATH}log10`]: onDoubles(1, Math.log10),
  [`${MATH}pow`]: onDoubles(2, power),
  [`${MATH}sqrt`]: onDoubles(1, Math.sqrt),
  [`${MATH}sin`]: onDoubles(1, Math.sin),
  [`${MATH}cos`]: onDoubles(1, Math.cos),
  [`${MATH}tan`]: onDoubles(1, Math.tan),
  [`${MATH}asin`]: onDoubles(1, Math.asin),
  [`${MATH}acos`]: onDoubles(1, Math.acos),
  [`${MATH}atan`]: onDoubles(1, Math.atan),
  [`${MATH}atan2`]: onDoubles(2, Math.atan2),
};
