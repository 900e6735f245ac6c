// Turns n3's errors into ones that say where the fault is, and what a person would do about it.
import type { ErrorCode } from '../../rdf/errors.js';
import { describeCharacter, excerpt } from '../../rdf/valid-terms.js';
import { countCharacters } from '../place.js';
import { WELL_KNOWN } from '../well-known.js';

export interface Token {
  type: string;
  value: string;
  prefix?: string;
  line: number;
  /** In code units, from the start of the line. */
  start: number;
  end: number;
  /** The line of `end`, if that is a later one. */
  endLine?: number;
}

/** A fault of the lexer has no token. */
export type SyntaxFault = Error & { context?: { token?: Token; line: number } };

/** The text that the lexer is working on, and where that starts. */
export interface Stretch {
  text: string;
  line: number;
  /** How much of that line came before, in code units and in characters. */
  offset: number;
  characters: number;
}

/** What follows a stretch of which the lexer still holds the end, and has been given more. */
export function nextStretch(last: Stretch, held: string, more: string, line: number, offset: number): Stretch {
  const end = last.text.length - held.length;
  const before = line === last.line ? last.characters : 0;
  const characters = offset === 0 ? 0 : before + countCharacters(last.text, Math.max(0, end - offset), end);
  return { text: held + more, line, offset, characters };
}

const UNSEEN = /^(?! )[\p{C}\p{Z}]/u;

/** What to say of text that is no token, by its form. The first that fits is taken. */
const ADVICE: readonly [form: RegExp, advice: string][] = [
  [/^["'].*\\ud[89ab]/i, 'a surrogate is not a character; write the whole character with \\U'],
  [/^(?:"[^"\\]+"|'[^'\\]+')/, 'a datatype is an IRI or a name, and takes no quotes'],
  [/^["']/, 'the string is not closed, or has an invalid escape'],
  [/^<[^<]/, "an IRI ends with '>', and has no space or any of <\"{}|^`\\"],
  [/^[“”„‘’«]/, 'a string takes straight quotes'],
  [/^[a-z][a-z0-9+.-]*:\/\//i, 'a full IRI stands between < and >'],
  [/^[\w.-]*:/, 'after a prefix, characters such as / and & need a backslash; or write the full IRI between < and >'],
  [/^\/[/*]/, 'a comment starts with #'],
  [/^(?:[?$]\w|(?:select|construct|ask|describe|insert|delete)\b)/i, 'this is SPARQL, and not data'],
  [/^(?:true|false)\b/i, 'true and false are written in lower case'],
  [/^[\p{L}\d]/u, 'text stands in quotes, and a name needs a prefix'],
];

function explainText(rest: string, previous: Token): string {
  const [first = ''] = rest;
  if (first === '') return 'The input ends in the middle of a statement.';
  if (first === '\ufeff') return 'Unexpected byte-order mark. Were two files joined? Give them one by one.';
  if (UNSEEN.test(first)) return `Found ${describeCharacter(first)}, which is allowed only in a string or a comment.`;
  const start = `Unexpected ${excerpt(rest.split(/[ \t]/, 1)[0])}`;
  if (previous.type === 'langcode' && first === '_') return `${start}: a language tag has hyphens, as in en-US.`;
  if (previous.type === '@prefix' || previous.type === 'PREFIX')
    return `${start}: a prefix ends with a colon, as in ex:.`;
  const advice = ADVICE.find(([form]) => form.test(rest))?.[1];
  return advice ? `${start}: ${advice}.` : `${start}.`;
}

function explainToken(problem: string, token: Token): string {
  if (token.type === 'eof') return 'The input ends in the middle of a statement.';
  if (problem.startsWith('Undefined prefix')) {
    const namespace = new Map(Object.entries(WELL_KNOWN)).get(token.prefix ?? '') ?? '…';
    const prefix = excerpt(token.prefix ?? '');
    return `The prefix "${prefix}:" is not declared. Put "@prefix ${prefix}: <${namespace}> ." before it.`;
  }
  if (problem.startsWith('Expected punctuation to follow')) {
    // n3 cuts a long message short, and has no text for a triple term.
    const [, object = '', cut] = /^[^"]*"(.*)(?:"|(…))$/s.exec(problem) ?? [];
    return `Expected '.', ';' or ',' after ${object === 'undefined' ? 'the triple term' : excerpt(object + (cut ?? ''))}.`;
  }
  if (!problem.startsWith('Expected entity')) return `${problem}.`;
  if (/^@(?:prefix|base)$/i.test(token.type) && token.type !== token.type.toLowerCase()) {
    return `${token.type} is written in lower case, or without its @.`;
  }
  return `Expected an IRI, a name or a value, but found '${excerpt(token.type)}'.`;
}

/** The part of a line that the stretch has, and where in the line that starts. */
function lineOf(stretch: Stretch, line: number): Stretch {
  const index = line - stretch.line;
  const text = index < 0 ? '' : (stretch.text.split(/\r\n?|\n/, index + 1)[index] ?? '');
  return index === 0 ? { ...stretch, text } : { text, line, offset: 0, characters: 0 };
}

/** In characters. */
export function columnOf(stretch: Stretch, { line, start }: Pick<Token, 'line' | 'start'>): number {
  const { text, offset, characters } = lineOf(stretch, line);
  return start < offset ? start + 1 : characters + countCharacters(text, 0, start - offset) + 1;
}

/** `previous` is the last token that the lexer gave. */
export function explainFault(
  { message, context }: SyntaxFault,
  stretch: Stretch,
  previous: Token,
): { code?: ErrorCode; problem: string; line: number; column?: number } {
  const { line = 1, token } = context ?? {};
  const problem = message.replace(/ on line \d+\.$/, '');
  if (token) return { problem: explainToken(problem, token), line, column: columnOf(stretch, token) };
  if (problem === 'Token too long') {
    return {
      code: 'LIMIT_EXCEEDED',
      problem: 'A label, a language tag or an IRI with escapes is too long to be read.',
      line,
    };
  }
  if (!problem.startsWith('Unexpected "')) return { problem: `${problem}.`, line };

  // The lexer tells no position, but it stopped at the first thing after its last token.
  const { text, offset } = lineOf(stretch, line);
  const from = (previous.endLine ?? previous.line) === line ? Math.max(0, previous.end - offset) : 0;
  const [gap = ''] = /^[ \t]*(?:\^\^[ \t]*)?/.exec(text.slice(from)) ?? [];
  const rest = text.slice(from + gap.length);
  const said = problem.slice('Unexpected "'.length, -1);
  // Of a string over several lines with an invalid escape, it gives the last line.
  if (!rest.startsWith(said)) return { problem: explainText(said, previous), line };
  return {
    problem: explainText(rest, previous),
    line,
    column: columnOf(stretch, { line, start: offset + from + gap.length }),
  };
}
