// Functions on strings, which count code points (https://www.w3.org/TR/sparql11-query/#func-strings), and hashes.
import { createHash } from 'node:crypto';
import { kindOf, literal, SEPARATOR, STRING, type Term, textOf } from '../../rdf/terms.js';
import { integer, toDouble } from '../../rdf/xsd/numeric.js';
import { booleanValue, checkStringLength, isNumeric, isText, type Result, simpleText, type Value } from '../value.js';
import { binary, type FunctionDefinition, type FunctionTable, unary } from './definition.js';

const EMPTY = literal('');
const SURROGATE = /[\ud800-\udfff]/;

/** All of a string's term but its text. */
function headOf(string: Term): string {
  return kindOf(string) === STRING ? EMPTY : string.slice(0, string.indexOf(SEPARATOR) + 1);
}

/** A string with the language tag, if any, of another. */
export function withTagOf(model: Term, text: string): Term {
  return (headOf(model) + text) as Term;
}

function countCodePoints(text: string): number {
  if (!SURROGATE.test(text)) return text.length;
  let count = 0;
  for (let i = 0; i < text.length; i++) if ((text.charCodeAt(i) & 0xfc00) !== 0xdc00) count++;
  return count;
}

function substring(source: Value, start: Value, length?: Value): Result {
  if (!isText(source) || !isNumeric(start) || (length !== undefined && !isNumeric(length))) return undefined;
  const first = Math.round(toDouble(start)) - 1;
  const end = length === undefined ? Infinity : first + Math.round(toDouble(length));
  const from = Math.max(first, 0);
  if (!(from < end)) return withTagOf(source, '');
  const text = textOf(source);
  return withTagOf(source, SURROGATE.test(text) ? Array.from(text).slice(from, end).join('') : text.slice(from, end));
}

function concatenate(...strings: Value[]): Result {
  let head: string | undefined;
  let text = '';
  for (const string of strings) {
    if (!isText(string)) return undefined;
    head = head === undefined || head === headOf(string) ? headOf(string) : EMPTY;
    text += textOf(string);
    checkStringLength(text.length);
  }
  return ((head ?? EMPTY) + text) as Term;
}

function encodeForUri(text: string): string {
  checkStringLength(text.length);
  return encodeURIComponent(text).replace(/[!'()*]/g, (mark) => '%' + mark.charCodeAt(0).toString(16).toUpperCase());
}

function languageMatches(tagValue: Value, rangeValue: Value): Result {
  const tag = simpleText(tagValue)?.toLowerCase();
  const range = simpleText(rangeValue)?.toLowerCase();
  if (tag === undefined || range === undefined) return undefined;
  return booleanValue(range === '*' ? tag !== '' : tag === range || tag.startsWith(range + '-'));
}

function onText(apply: (text: string, source: Term) => Result): FunctionDefinition {
  return unary((a) => (isText(a) ? apply(textOf(a), a) : undefined));
}

/** The second string must have no tag, or the tag of the first. */
function onCompatible(apply: (text: string, part: string, source: Term) => Result): FunctionDefinition {
  return binary((a, b) => {
    const compatible = isText(a) && isText(b) && (kindOf(b) === STRING || headOf(a) === headOf(b));
    return compatible ? apply(textOf(a), textOf(b), a) : undefined;
  });
}

function hash(algorithm: string): FunctionDefinition {
  return unary((a) => {
    const text = simpleText(a);
    return text === undefined ? undefined : literal(createHash(algorithm).update(text).digest('hex'));
  });
}

export const STRING_FUNCTIONS: FunctionTable = {
  strlen: onText((text) => integer(countCodePoints(text))),
  substr: { arity: [2, 3], apply: substring },
  ucase: onText((text, source) => withTagOf(source, text.toUpperCase())),
  lcase: onText((text, source) => withTagOf(source, text.toLowerCase())),
  strstarts: onCompatible((text, part) => booleanValue(text.startsWith(part))),
  strends: onCompatible((text, part) => booleanValue(text.endsWith(part))),
  contains: onCompatible((text, part) => booleanValue(text.includes(part))),
  strbefore: onCompatible((text, part, source) => {
    const at = text.indexOf(part);
    return at < 0 ? EMPTY : withTagOf(source, text.slice(0, at));
  }),
  strafter: onCompatible((text, part, source) => {
    const at = text.indexOf(part);
    return at < 0 ? EMPTY : withTagOf(source, text.slice(at + part.length));
  }),
  encode_for_uri: onText((text) => literal(encodeForUri(text))),
  concat: { arity: [0, Infinity], apply: concatenate },
  langmatches: binary(languageMatches),
  md5: hash('md5'),
  sha1: hash('sha1'),
  sha256: hash('sha256'),
  sha384: hash('sha384'),
  sha512: hash('sha512'),
};
