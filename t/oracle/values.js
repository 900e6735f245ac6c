// The naive evaluator's operators (https://www.w3.org/TR/sparql11-query/#expressions), for the few kinds of value that
// the generator uses. An error is `undefined`. Numbers are small and dyadic, so doubles hold them exactly.
import { compareTerms } from '#lib/expr/evaluate.js';
import { datatypeOf, iri, languageOf, literal, textOf } from '#lib/rdf/terms.js';
import { XSD } from '#lib/rdf/vocabulary.js';

/** Thrown where the specification allows more than one answer, or where the one answer is too dear to work out. */
export class NoVerdict extends Error {}

const NUMERIC_TYPES = ['integer', 'decimal', 'double'].map((name) => XSD + name);
const isLiteral = (term) => datatypeOf(term) !== '';
export const boolean = (value) => (value === undefined ? undefined : literal(String(value), `${XSD}boolean`));

export function number(value, rank = 0) {
  const text = [String(value), value.toFixed(4).replace(/0{1,3}$/, ''), value.toExponential()][rank];
  if (rank === 2 && Object.is(value, -0)) throw new NoVerdict();
  return literal(text.replace(/^(-?\d)e/, '$1.0e').replace(/e\+?/, 'E'), NUMERIC_TYPES[rank]);
}

/** A term's value, and the family of values that it can be compared with. Undefined if it has no known value. */
function valueOf(term) {
  const [datatype, text] = [datatypeOf(term), textOf(term)];
  const rank = NUMERIC_TYPES.indexOf(datatype);
  if (rank >= 0) return Number.isNaN(Number(text)) ? undefined : { family: 'number', value: Number(text), rank };
  if (datatype === `${XSD}boolean`) return { family: 'boolean', value: text === 'true' || text === '1' };
  if (datatype === `${XSD}string` || datatype === `${XSD}date`) return { family: datatype, value: text };
  return undefined;
}

function compareValues(a, b) {
  const [x, y] = [valueOf(a), valueOf(b)];
  if (!x || x.family !== y?.family) return undefined;
  return x.value < y.value ? -1 : x.value > y.value ? 1 : 0;
}

export function equals(a, b) {
  if (a === undefined || b === undefined) return undefined;
  if (a === b) return true;
  if (!isLiteral(a) || !isLiteral(b) || languageOf(a) || languageOf(b)) return false;
  return valueOf(a) && valueOf(b) ? compareValues(a, b) === 0 : undefined;
}

export function truth(term) {
  if (term === undefined) return undefined;
  if (NUMERIC_TYPES.includes(datatypeOf(term))) return Boolean(valueOf(term)?.value);
  if (datatypeOf(term) === `${XSD}boolean`) return valueOf(term).value;
  return datatypeOf(term) === `${XSD}string` || languageOf(term) ? textOf(term) !== '' : undefined;
}

export const not = (value) => (value === undefined ? undefined : !value);
export const some = (values) => values.includes(true) || (values.includes(undefined) ? undefined : false);

/** The order of ORDER BY. Among literals that `<` leaves unordered it is the implementation's to choose. */
export function order(a, b) {
  if (a === b) return 0;
  const [x, y] = [a, b].map((term) => (term === undefined ? 0 : term[0] === '_' ? 1 : term[0] === '<' ? 2 : 3));
  if (x !== y) return x - y;
  if (x === 1) throw new NoVerdict();
  if (x === 2) return a < b ? -1 : 1;
  return compareValues(a, b) || compareTerms(a, b);
}

export const haveOneValue = (a, b) => a !== undefined && b !== undefined && compareValues(a, b) === 0;

const comparison = (test) => (a, b) => {
  const sign = compareValues(a, b);
  return sign === undefined ? undefined : boolean(test(sign));
};

const arithmetic = (operate) => (a, b) => {
  const [x, y] = [valueOf(a), valueOf(b)];
  if (x?.family !== 'number' || y?.family !== 'number') {
    // Arithmetic on dates is an extension.
    if (datatypeOf(a) === `${XSD}date` && datatypeOf(b) === `${XSD}date`) throw new NoVerdict();
    return undefined;
  }
  const value = operate(x.value, y.value);
  if (!Number.isInteger(value * 16) || Math.abs(value) > 1e12) throw new NoVerdict();
  return number(value, Math.max(x.rank, y.rank));
};

const isText = (term) => datatypeOf(term) === `${XSD}string` || languageOf(term) !== '';
const textTest = (test) => (a, b) =>
  isText(a) && isText(b) && [languageOf(a), ''].includes(languageOf(b))
    ? boolean(test(textOf(a), textOf(b)))
    : undefined;

/** The functions that give an error if an argument is one. */
export const FUNCTIONS = {
  '=': (a, b) => boolean(equals(a, b)),
  '!=': (a, b) => boolean(not(equals(a, b))),
  '<': comparison((sign) => sign < 0),
  '<=': comparison((sign) => sign <= 0),
  '>': comparison((sign) => sign > 0),
  '>=': comparison((sign) => sign >= 0),
  '+': arithmetic((x, y) => x + y),
  '-': arithmetic((x, y) => x - y),
  '*': arithmetic((x, y) => x * y),
  '!': (a) => boolean(not(truth(a))),
  sameterm: (a, b) => boolean(a === b),
  isiri: (a) => boolean(a[0] === '<'),
  isblank: (a) => boolean(a[0] === '_'),
  isliteral: (a) => boolean(isLiteral(a)),
  isnumeric: (a) => boolean(valueOf(a)?.family === 'number'),
  str: (a) => (a[0] === '_' ? undefined : literal(textOf(a))),
  lang: (a) => (isLiteral(a) ? literal(languageOf(a)) : undefined),
  datatype: (a) => (isLiteral(a) ? iri(datatypeOf(a)) : undefined),
  contains: textTest((text, part) => text.includes(part)),
  strstarts: textTest((text, part) => text.startsWith(part)),
  regex: (a, b) => (isText(a) ? boolean(new RegExp(textOf(b)).test(textOf(a))) : undefined),
};
