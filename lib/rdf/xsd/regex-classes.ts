// The escapes of XML Schema that stand for many characters, such as \w and \p{IsGreek}, as the inside of a JavaScript
// character class (https://www.w3.org/TR/xmlschema11-2/#cces).
import { type CodePointRange, unicodeBlock } from './unicode-blocks.js';

const LAST_CODE_POINT = 0x10ffff;
const CATEGORY = /^(?:L[ultmo]?|M[nce]?|N[dlo]?|P[cdseifo]?|Z[slp]?|S[mcko]?|C[cfon]?)$/;

function parseRanges(text: string): CodePointRange[] {
  return text.split(' ').map((range) => {
    const [first, last = first] = range.split('-').map((digits) => parseInt(digits, 16));
    return [first, last];
  });
}

const SPACES = parseRanges('9-A D 20');
const NAME_STARTS = parseRanges(
  '3A 41-5A 5F 61-7A C0-D6 D8-F6 F8-2FF 370-37D 37F-1FFF 200C-200D 2070-218F 2C00-2FEF 3001-D7FF F900-FDCF FDF0-FFFD 10000-EFFFF',
);
const NAME_CHARACTERS = [...NAME_STARTS, ...parseRanges('2D-2E 30-39 B7 300-36F 203F-2040')].sort(
  (a, b) => a[0] - b[0],
);

export function escapeCodePoint(codePoint: number): string {
  return `\\u{${codePoint.toString(16)}}`;
}

export function rangeSource([first, last]: CodePointRange): string {
  return first === last ? escapeCodePoint(first) : `${escapeCodePoint(first)}-${escapeCodePoint(last)}`;
}

function rangesSource(ranges: readonly CodePointRange[], complement = false): string {
  if (!complement) return ranges.map(rangeSource).join('');
  const starts = [0, ...ranges.map(([, last]) => last + 1)];
  const gaps = starts.map((start, i): CodePointRange => [
    start,
    i < ranges.length ? ranges[i][0] - 1 : LAST_CODE_POINT,
  ]);
  return rangesSource(gaps.filter(([first, last]) => first <= last));
}

/** By the letter after the backslash. */
export const CLASS_ESCAPES: ReadonlyMap<string, string> = new Map([
  ['s', rangesSource(SPACES)],
  ['S', rangesSource(SPACES, true)],
  ['i', rangesSource(NAME_STARTS)],
  ['I', rangesSource(NAME_STARTS, true)],
  ['c', rangesSource(NAME_CHARACTERS)],
  ['C', rangesSource(NAME_CHARACTERS, true)],
  ['d', '\\p{Nd}'],
  ['D', '\\P{Nd}'],
  ['w', '\\p{L}\\p{M}\\p{N}\\p{S}'],
  ['W', '\\p{P}\\p{Z}\\p{C}'],
]);

/** The class of `\p{name}`, or with `complement` of `\P{name}`. Undefined if there is no such category or block. */
export function propertySource(name: string, complement: boolean): string | undefined {
  if (CATEGORY.test(name)) return `\\${complement ? 'P' : 'p'}{${name}}`;
  const block = name.startsWith('Is') ? unicodeBlock(name.slice(2)) : undefined;
  return block && rangesSource([block], complement);
}

const LAST_CASED_CODE_POINT = 0x1e943;
let casedCharacters: string | undefined;

/** A range together with the other cases of its letters. */
export function caselessRangeSource(range: CodePointRange): string {
  casedCharacters ??= Array.from({ length: LAST_CASED_CODE_POINT + 1 }, (_, code) => String.fromCodePoint(code))
    .filter((character) => character.toLowerCase() !== character.toUpperCase())
    .join('');
  const source = rangeSource(range);
  return source + (casedCharacters.match(new RegExp(`[${source}]`, 'giu')) ?? []).join('');
}
