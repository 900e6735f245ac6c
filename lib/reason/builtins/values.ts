// The built-ins that compute terms: arithmetic, text, the time and new blank nodes.
import { compareValues } from '../../expr/comparison.js';
import { checkStringLength, isNumeric, termOf, valueOf } from '../../expr/value.js';
import { literal, type Term, textOf, kindOf, TRIPLE } from '../../rdf/terms.js';
import { termToText } from '../../formats/term-text.js';
import { validIri } from '../../rdf/valid-terms.js';
import { XSD, XSD_INTEGER } from '../../rdf/vocabulary.js';
import { decimal } from '../../rdf/xsd/decimal.js';
import { type ArithmeticOperator, calculate, exactNumber, isExact, type Numeric } from '../../rdf/xsd/numeric.js';
import { isVariable } from '../../sparql/algebra.js';
import { blankFor } from '../blank-nodes.js';
import { type Builtin, type BuiltinTable, LAST } from './definition.js';
import { wholeMatcher } from './regex.js';

const ONE = literal('1', XSD_INTEGER);

/** Two integers divide to an integer, as they do in Jena. */
function compute(operator: ArithmeticOperator, a: Numeric, b: Numeric): Numeric | undefined {
  if (operator !== '/' || !isExact(a) || !isExact(b) || a.type !== 'integer' || b.type !== 'integer') {
    return calculate(operator, a, b);
  }
  const divisor = b.value.coefficient;
  return divisor === 0n ? undefined : exactNumber('integer', decimal(a.value.coefficient / divisor));
}

function arithmetic(operator: ArithmeticOperator, count = 3): Builtin {
  return {
    arity: [count, count],
    firstOutput: LAST,
    run([first, second = ONE]) {
      const [a, b] = [valueOf(first), valueOf(second)];
      const result = isNumeric(a) && isNumeric(b) && compute(operator, a, b);
      return result ? [termOf(result)] : false;
    },
  };
}

function extreme(sign: 1 | -1): Builtin {
  return {
    arity: [3, 3],
    firstOutput: LAST,
    run([a, b]) {
      const order = compareValues(valueOf(a), valueOf(b)) ?? NaN;
      return !Number.isNaN(order) && [sign * order >= 0 ? a : b];
    },
  };
}

function lexical(term: Term): string {
  return kindOf(term) === TRIPLE ? termToText(term) : textOf(term);
}

function concatenation(make: (text: string) => Term): Builtin {
  return {
    arity: [1, Infinity],
    firstOutput: LAST,
    run(inputs) {
      const parts = inputs.map(lexical);
      checkStringLength(parts.reduce((length, part) => length + part.length, 0));
      return [make(parts.join(''))];
    },
  };
}

export const VALUES: BuiltinTable = {
  sum: arithmetic('+'),
  addOne: arithmetic('+', 2),
  difference: arithmetic('-'),
  product: arithmetic('*'),
  quotient: arithmetic('/'),
  min: extreme(-1),
  max: extreme(1),
  strConcat: concatenation(literal),
  uriConcat: concatenation(validIri),
  regex: {
    arity: [2, Infinity],
    firstOutput: () => 2,
    check({ inputs: [, pattern], outputs }) {
      if (pattern !== undefined && !isVariable(pattern)) wholeMatcher(lexical(pattern), outputs.length);
    },
    run([text, pattern], { call }) {
      const match = wholeMatcher(lexical(pattern), call.outputs.length).exec(lexical(text));
      return match !== null && call.outputs.map((_, group) => literal(match[group + 1] ?? ''));
    },
  },
  now: {
    arity: [1, 1],
    firstOutput: LAST,
    run: (_, { now }) => [literal(new Date(now).toISOString(), `${XSD}dateTime`)],
  },
  makeTemp: {
    arity: [1, Infinity],
    firstOutput: () => 0,
    perMatch: true,
    run: (match, { call }) => call.outputs.map((_, position) => blankFor(['temp', position, ...match])),
  },
  makeSkolem: { arity: [1, Infinity], firstOutput: LAST, resultFirst: true, run: (inputs) => [blankFor(inputs)] },
};
