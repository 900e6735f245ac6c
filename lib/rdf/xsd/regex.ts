// Translates XPath regular expressions (https://www.w3.org/TR/xpath-functions-31/#regex-syntax) to JavaScript's.
// The pattern is parsed in full and written anew, so nothing that only JavaScript understands gets through.
import { TrefoilError } from '../errors.js';
import { caselessRangeSource, CLASS_ESCAPES, escapeCodePoint, propertySource, rangeSource } from './regex-classes.js';

export interface Regex {
  /** Global, so whoever uses it sets `lastIndex` first. */
  readonly matcher: RegExp;
  readonly groupCount: number;
  readonly matchesEmpty: boolean;
  /** Text that every match contains, or ''. */
  readonly required: string;
}

const MAX_NESTING = 200;
const CACHE_SIZE = 256;
const SINGLE_ESCAPES = new Map([
  ...Array.from('\\|.?*+(){}-[]^$', (character): [string, string] => [character, character]),
  ['n', '\n'],
  ['r', '\r'],
  ['t', '\t'],
]);

class InvalidPattern extends Error {}

/** Removes white space, except inside character classes, as the flag `x` asks. */
function withoutSpaces(pattern: string): string {
  let result = '';
  let depth = 0;
  let escaped = false;
  for (const character of pattern) {
    if (depth === 0 && ' \t\n\r'.includes(character)) continue;
    if (!escaped && character === '[') depth++;
    if (!escaped && character === ']') depth--;
    escaped = !escaped && character === '\\';
    result += character;
  }
  return result;
}

function codePoint(character: string): number {
  return character.codePointAt(0) ?? 0;
}

class Translator {
  groupCount = 0;
  required = '';
  readonly #characters: string[];
  readonly #flags: string;
  readonly #spellCases: boolean;
  readonly #closedGroups = new Set<number>();
  #position = 0;
  #depth = 0;
  /** The character that the last atom stood for, or '' if it stood for anything else. */
  #literal = '';

  constructor(pattern: string, flags: string, spellCases: boolean) {
    this.#characters = Array.from(pattern);
    this.#flags = flags;
    this.#spellCases = spellCases;
  }

  translate(): string {
    const source = this.#alternatives();
    if (this.#peek()) throw new InvalidPattern();
    return source;
  }

  #peek(ahead = 0): string {
    return this.#characters[this.#position + ahead] ?? '';
  }

  #next(): string {
    if (!this.#peek()) throw new InvalidPattern();
    return this.#characters[this.#position++];
  }

  #accept(character: string): boolean {
    if (this.#peek() !== character) return false;
    this.#position++;
    return true;
  }

  #until(end: string): string {
    let text = '';
    while (!this.#accept(end)) text += this.#next();
    return text;
  }

  #nested(parse: () => string, end: string): string {
    if (++this.#depth > MAX_NESTING) {
      throw new TrefoilError('LIMIT_EXCEEDED', `A regular expression nests more than ${MAX_NESTING} levels deep.`);
    }
    const source = parse();
    if (!this.#accept(end)) throw new InvalidPattern();
    this.#depth--;
    return source;
  }

  #alternatives(): string {
    const branches = [this.#branch()];
    while (this.#accept('|')) branches.push(this.#branch());
    if (this.#depth === 0 && branches.length > 1) this.required = '';
    return branches.join('|');
  }

  #branch(): string {
    let source = '';
    let run = '';
    while (this.#peek() && this.#peek() !== '|' && this.#peek() !== ')') {
      source += this.#atom();
      const quantifier = this.#quantifier();
      source += quantifier;
      run = this.#literal && !quantifier ? run + this.#literal : '';
      if (this.#depth === 0 && run.length > this.required.length) this.required = run;
    }
    return source;
  }

  #quantifier(): string {
    let source: string;
    if (this.#accept('{')) {
      source = `{${this.#until('}')}}`;
      const bounds = /^\{(\d+)(?:,(\d*))?\}$/.exec(source);
      if (!bounds || (bounds[2] && Number(bounds[2]) < Number(bounds[1]))) throw new InvalidPattern();
    } else if (/[?*+]/.test(this.#peek())) source = this.#next();
    else return '';
    return this.#accept('?') ? source + '?' : source;
  }

  #atom(): string {
    const character = this.#next();
    const literal = character === '\\' ? this.#singleEscape() : '.^$()[]{}?*+'.includes(character) ? '' : character;
    const source = literal ? this.#character(literal) : this.#construct(character);
    this.#literal = literal;
    return source;
  }

  #character(character: string): string {
    const code = codePoint(character);
    return this.#spellCases ? `[${caselessRangeSource([code, code])}]` : escapeCodePoint(code);
  }

  #construct(opening: string): string {
    // JavaScript's own multi-line mode also ends lines at \r, U+2028 and U+2029.
    const multiline = this.#flags.includes('m');
    switch (opening) {
      case '.':
        return this.#flags.includes('s') ? '[^]' : '[^\\n\\r]';
      case '^':
        return multiline ? '(?:^|(?<=\\n)(?!$))' : '(?:^)';
      case '$':
        return multiline ? '(?:(?=\\n)|(?<!\\n)$)' : '(?:$)';
      case '(':
        return this.#group();
      case '[':
        return this.#nested(() => this.#characterClass(), ']');
      case '\\':
        return /[1-9]/.test(this.#peek()) ? this.#backReference() : `[${this.#classEscape()}]`;
      default:
        throw new InvalidPattern();
    }
  }

  #group(): string {
    if (this.#accept('?')) {
      if (!this.#accept(':')) throw new InvalidPattern();
      return `(?:${this.#nested(() => this.#alternatives(), ')')})`;
    }
    const group = ++this.groupCount;
    const source = this.#nested(() => this.#alternatives(), ')');
    this.#closedGroups.add(group);
    return `(${source})`;
  }

  #backReference(): string {
    let digits = this.#next();
    while (/\d/.test(this.#peek()) && Number(digits + this.#peek()) <= this.groupCount) digits += this.#next();
    if (!this.#closedGroups.has(Number(digits))) throw new InvalidPattern();
    return `(?:\\${digits})`;
  }

  /** After a backslash: the one character that the escape stands for, or '' if it is of another kind. */
  #singleEscape(): string {
    const character = SINGLE_ESCAPES.get(this.#peek()) ?? '';
    if (character) this.#position++;
    return character;
  }

  #classEscape(): string {
    const letter = this.#next();
    const isProperty = (letter === 'p' || letter === 'P') && this.#accept('{');
    const source = isProperty ? propertySource(this.#until('}'), letter === 'P') : CLASS_ESCAPES.get(letter);
    if (source === undefined) throw new InvalidPattern();
    return source;
  }

  #characterClass(): string {
    const opening = this.#accept('^') ? '[^' : '[';
    let members = this.#classMember();
    while (this.#peek() !== ']') {
      if (this.#peek() === '-' && this.#peek(1) === '[') {
        this.#position += 2;
        return `(?:(?!${this.#nested(() => this.#characterClass(), ']')})${opening}${members}])`;
      }
      members += this.#classMember();
    }
    return `${opening}${members}]`;
  }

  #classCharacter(): string {
    const character = this.#next();
    if (character === '[' || character === ']') throw new InvalidPattern();
    return character === '\\' ? this.#singleEscape() : character;
  }

  #classMember(): string {
    const first = this.#classCharacter();
    if (!first) return this.#classEscape();
    const isRange = this.#peek(1) !== ']' && this.#peek(1) !== '[' && this.#accept('-');
    const last = isRange ? this.#classCharacter() : first;
    if (!last || codePoint(last) < codePoint(first)) throw new InvalidPattern();
    return (this.#spellCases ? caselessRangeSource : rangeSource)([codePoint(first), codePoint(last)]);
  }
}

function translate(pattern: string, flags: string): Regex | undefined {
  if (!/^[smixq]*$/.test(flags)) return undefined;
  if (flags.includes('q')) pattern = pattern.replace(/[\\|.?*+(){}[\]^$]/g, '\\$&');
  else if (flags.includes('x')) pattern = withoutSpaces(pattern);
  // In XPath the flag `i` leaves \p{Lu} and its like alone, and in JavaScript it does not. A pattern with one has the
  // cases of its letters spelled out instead, unless a back-reference needs the flag.
  const caseless = flags.includes('i');
  const spellCases = caseless && /\\[pP]/.test(pattern) && !/\\[1-9]/.test(pattern);
  try {
    const translator = new Translator(pattern, flags, spellCases);
    const matcher = new RegExp(translator.translate(), caseless && !spellCases ? 'giu' : 'gu');
    const required = caseless ? '' : translator.required;
    return { matcher, groupCount: translator.groupCount, matchesEmpty: matcher.test(''), required };
  } catch (error) {
    if (error instanceof InvalidPattern) return undefined;
    if (!(error instanceof SyntaxError)) throw error;
    throw new TrefoilError('LIMIT_EXCEEDED', 'A regular expression is too large to compile.');
  }
}

const cache = new Map<string, { flags: string; regex: Regex | undefined }>();

/** Undefined if the pattern or the flags are invalid. */
export function compileRegex(pattern: string, flags: string): Regex | undefined {
  const cached = cache.get(pattern);
  if (cached?.flags === flags) return cached.regex;
  if (cache.size >= CACHE_SIZE) cache.clear();
  const regex = translate(pattern, flags);
  cache.set(pattern, { flags, regex });
  return regex;
}
