// REGEX and REPLACE.
import { TrefoilError } from '../../rdf/errors.js';
import { textOf } from '../../rdf/terms.js';
import { compileRegex, type Regex } from '../../rdf/xsd/regex.js';
import { booleanValue, checkStringLength, isText, type Result, simpleText, type Value } from '../value.js';
import type { FunctionTable } from './definition.js';
import { withTagOf } from './strings.js';

export function regexOf(patternValue: Value, flagsValue?: Value): Regex | undefined {
  const pattern = simpleText(patternValue);
  const flags = flagsValue === undefined ? '' : simpleText(flagsValue);
  return pattern === undefined || flags === undefined ? undefined : compileRegex(pattern, flags);
}

/** The next match from `lastIndex` on. V8 reports a full backtracking stack as if the call stack had overflowed. */
function nextMatch(matcher: RegExp, text: string): RegExpExecArray | null {
  try {
    return matcher.exec(text);
  } catch (cause) {
    const message = `A regular expression repeats too often on a text of ${text.length} characters. Simplify the pattern.`;
    throw new TrefoilError('LIMIT_EXCEEDED', message, { cause });
  }
}

export function matches({ matcher }: Regex, text: string): boolean {
  matcher.lastIndex = 0;
  return nextMatch(matcher, text) !== null;
}

/** Splits a replacement into text and the numbers of groups. Undefined if a `$` or a backslash is out of place. */
function parseReplacement(replacement: string, groupCount: number): (string | number)[] | undefined {
  const parts: (string | number)[] = [];
  for (const [token] of replacement.matchAll(/\\[\\$]?|\$\d*|[^\\$]+/g)) {
    if (token === '\\' || token === '$') return undefined;
    if (token[0] !== '$') {
      parts.push(token[0] === '\\' ? token[1] : token);
      continue;
    }
    // Digits that would name a group beyond the last, and beyond the ninth, are text.
    let end = 2;
    while (end < token.length && Number(token.slice(1, end + 1)) <= Math.max(groupCount, 9)) end++;
    parts.push(Number(token.slice(1, end)), token.slice(end));
  }
  return parts;
}

function replace(source: Value, pattern: Value, replacementValue: Value, flags?: Value): Result {
  const regex = regexOf(pattern, flags);
  const replacement = simpleText(replacementValue);
  if (!isText(source) || !regex || regex.matchesEmpty || replacement === undefined) return undefined;
  const parts = simpleText(flags)?.includes('q') ? [replacement] : parseReplacement(replacement, regex.groupCount);
  if (!parts) return undefined;

  const text = textOf(source);
  let result = '';
  let position = 0;
  regex.matcher.lastIndex = 0;
  for (let match = nextMatch(regex.matcher, text); match; match = nextMatch(regex.matcher, text)) {
    // An empty match is an error wherever it is found, and would keep this loop from advancing.
    if (match[0] === '') return undefined;
    result += text.slice(position, match.index);
    for (const part of parts) {
      result += typeof part === 'string' ? part : (match[part] ?? '');
      checkStringLength(result.length);
    }
    position = match.index + match[0].length;
  }
  return withTagOf(source, result + text.slice(position));
}

export const PATTERN_FUNCTIONS: FunctionTable = {
  regex: {
    arity: [2, 3],
    apply(source, pattern, flags?: Value) {
      const regex = regexOf(pattern, flags);
      return regex && isText(source) ? booleanValue(matches(regex, textOf(source))) : undefined;
    },
  },
  replace: { arity: [3, 4], apply: replace },
};
