// The strict parser of one line of N-Triples or N-Quads (https://www.w3.org/TR/rdf12-n-quads/#sec-grammar).
// It is the judge of every line that a faster path does not take, and the source of all their error messages.
import { TrefoilError } from '../rdf/errors.js';
import { type Quad, type Term, textOf } from '../rdf/terms.js';
import {
  describeCharacter,
  MAX_NESTING,
  MAX_TERM_LENGTH,
  nestedTooDeep,
  validBlank,
  validIri,
  validLangString,
  validLiteral,
  validTripleTerm,
} from '../rdf/valid-terms.js';
import { NAME_PART, NAME_START } from './names.js';
import { countCharacters, type Place, placed } from './place.js';

// eslint-disable-next-line no-control-regex
const PLAIN_IRI = /<[A-Za-z][A-Za-z0-9+.-]*:[^\x00-\x20<>"{}|^`\\\ud800-\udfff]*>/y;
const IRI_STOP = /[>\\]/g;
const STRING_STOP = /["\\\n\r]/g;
const LABEL = new RegExp(`[${NAME_START}_0-9][${NAME_PART}.]*`, 'uy');
const TAG = /[A-Za-z0-9_-]*/y;
const HEX = /^[0-9A-Fa-f]+$/;
const TURTLE_ONLY = /@prefix|@base|prefix\s|base\s|[\w-]*:|[;,[('{]|<<[^(]|a\s/iy;
const ESCAPES = new Map(
  Object.entries({ t: '\t', b: '\b', n: '\n', r: '\r', f: '\f', '"': '"', "'": "'", '\\': '\\' }),
);

function matchAt(pattern: RegExp, text: string, position: number): string | undefined {
  pattern.lastIndex = position;
  return pattern.test(text) ? text.slice(position, pattern.lastIndex) : undefined;
}

/** When a method throws, `position` is where the fault is. */
class LineReader {
  position = 0;

  constructor(private readonly text: string) {}

  statement(allowGraph: boolean): Quad | undefined {
    if (this.atEnd()) return undefined;
    if (this.take('VERSION')) {
      if (this.peek() !== '"') this.expected('a version in double quotes');
      this.string();
      if (!this.atEnd()) this.expected('the end of the line');
      return undefined;
    }
    const subject = this.resource('a subject (an IRI or a blank node)');
    const predicate = this.iri('a predicate (an IRI)');
    const object = this.object(0);
    let graph: Term | undefined;
    const next = this.peek();
    if (next === '<' || next === '_') {
      if (!allowGraph) this.fail("Expected '.', but found a fourth term; data with graphs is N-Quads (nquads).");
      graph = this.resource("a graph (an IRI or a blank node) or '.'");
    }
    if (!this.take('.')) this.expected("'.' to end the statement");
    if (!this.atEnd()) this.expected("the end of the line after '.'");
    return { subject, predicate, object, graph };
  }

  onlyTerm(): Term {
    const term = this.object(0, 'a term (an IRI, a blank node, a literal or a triple term)');
    if (this.peek() !== undefined) this.expected('nothing after the term');
    return term;
  }

  private object(depth: number, wanted = 'an object (an IRI, a blank node, a literal or a triple term)'): Term {
    if (this.peek() === '"') return this.literal();
    if (!this.take('<<(')) return this.resource(wanted);
    if (depth >= MAX_NESTING) throw nestedTooDeep();
    const subject = this.resource('a subject (an IRI or a blank node)');
    const predicate = this.iri('a predicate (an IRI)');
    const object = this.object(depth + 1);
    if (!this.take(')>>')) this.expected("')>>' to close the triple term");
    return validTripleTerm(subject, predicate, object);
  }

  private resource(wanted: string): Term {
    if (this.peek() !== '_' || !this.take('_:')) return this.iri(wanted);
    const name = matchAt(LABEL, this.text, this.position) ?? this.expected("a blank node label after '_:'");
    let length = name.length;
    while (name[length - 1] === '.') length--;
    const term = validBlank(name.slice(0, length));
    this.position += length;
    if (this.text[this.position] === ':') this.fail("A blank node label cannot contain ':'.");
    return term;
  }

  private iri(wanted: string): Term {
    if (this.peek() !== '<' || this.text[this.position + 1] === '<') this.expected(wanted);
    const start = this.position;
    PLAIN_IRI.lastIndex = start;
    if (PLAIN_IRI.test(this.text) && PLAIN_IRI.lastIndex - start < MAX_TERM_LENGTH) {
      this.position = PLAIN_IRI.lastIndex;
      // A term starts with the same '<' as its syntax.
      return this.text.slice(start, this.position - 1) as Term;
    }
    const value = this.delimited(IRI_STOP, '>', "The IRI has no closing '>'.");
    return this.checkedFrom(start, () => validIri(value));
  }

  private literal(): Term {
    const start = this.position;
    const value = this.string();
    if (this.take('^^')) {
      const datatype = textOf(this.iri("a datatype IRI after '^^'"));
      return this.checkedFrom(start, () => validLiteral(value, datatype));
    }
    if (!this.take('@')) return this.checkedFrom(start, () => validLiteral(value));
    const tagStart = this.position;
    const tag = matchAt(TAG, this.text, tagStart) ?? '';
    // In N-Quads a blank graph label may follow the tag without a space.
    const length = tag.endsWith('_') && this.text[tagStart + tag.length] === ':' ? tag.length - 1 : tag.length;
    this.position += length;
    const dashes = tag.indexOf('--');
    const directed = dashes >= 0 && dashes + 2 < length;
    const language = tag.slice(0, directed ? dashes : length);
    return this.checkedFrom(tagStart, () =>
      validLangString(value, language, directed ? tag.slice(dashes + 2, length) : ''),
    );
  }

  private string(): string {
    return this.delimited(STRING_STOP, '"', 'The string has no closing quote; write a line break inside one as \\n.');
  }

  /** Reads from an opening delimiter to past the closing one, and undoes the escapes between them. */
  private delimited(stop: RegExp, closer: string, unclosed: string): string {
    const start = this.position++;
    for (let value = ''; ; value += this.escape(closer === '"')) {
      stop.lastIndex = this.position;
      const end = stop.test(this.text) ? stop.lastIndex - 1 : this.text.length;
      value += this.text.slice(this.position, end);
      this.position = end;
      if (this.text[end] === '\\') continue;
      if (this.text[end] !== closer) this.fail(unclosed, start);
      this.position++;
      return value;
    }
  }

  private escape(inString: boolean): string {
    const letter = this.text[this.position + 1] ?? '';
    if (letter !== 'u' && letter !== 'U') {
      if (!inString) this.fail('An IRI allows only the escapes \\u and \\U; write a backslash as %5C.');
      const character = ESCAPES.get(letter) ?? this.fail('Unknown escape; write a backslash as \\\\.');
      this.position += 2;
      return character;
    }
    const length = letter === 'u' ? 4 : 8;
    const digits = this.text.slice(this.position + 2, this.position + 2 + length);
    if (digits.length < length || !HEX.test(digits)) this.fail(`\\${letter} needs ${length} hexadecimal digits.`);
    const code = parseInt(digits, 16);
    if (code > 0x10ffff) this.fail(`\\${letter}${digits} is not a character.`);
    if (code >= 0xd800 && code <= 0xdfff) {
      this.fail(`\\${letter}${digits} is a surrogate, not a character; write the whole character with \\U.`);
    }
    this.position += 2 + length;
    return String.fromCodePoint(code);
  }

  /** Builds a term that has been read, so that a refusal points at its start. */
  private checkedFrom(start: number, build: () => Term): Term {
    const end = this.position;
    this.position = start;
    const term = build();
    this.position = end;
    return term;
  }

  /** Skips spaces and tabs, and gives the character after them. */
  private peek(): string | undefined {
    const { text } = this;
    for (; this.position < text.length; this.position++) {
      const character = text[this.position];
      if (character !== ' ' && character !== '\t') return character;
    }
    return undefined;
  }

  private take(token: string): boolean {
    if (this.peek() !== token[0] || !this.text.startsWith(token, this.position)) return false;
    this.position += token.length;
    return true;
  }

  private atEnd(): boolean {
    const next = this.peek();
    return next === undefined || next === '#';
  }

  private expected(wanted: string): never {
    const code = this.text.codePointAt(this.position);
    let found = code === undefined ? 'the end of the line' : describeCharacter(String.fromCodePoint(code));
    if (this.text.startsWith('<<', this.position)) found = "'<<'";
    const hint = matchAt(TURTLE_ONLY, this.text, this.position) ? ' If this is Turtle, name the format turtle.' : '';
    return this.fail(`Expected ${wanted}, but found ${found}.${hint}`);
  }

  private fail(problem: string, position = this.position): never {
    this.position = position;
    throw new TrefoilError('RDF_SYNTAX', problem);
  }
}

/**
 * Parses a line without its line ending. A blank line, a comment and a VERSION directive give `undefined`.
 * Throws RDF_SYNTAX or LIMIT_EXCEEDED, with the given place and the column.
 */
export function parseLine(text: string, allowGraph: boolean, place: Place = {}): Quad | undefined {
  const reader = new LineReader(text);
  try {
    return reader.statement(allowGraph);
  } catch (error) {
    throw placed(error, { ...place, column: countCharacters(text, 0, reader.position) + 1 });
  }
}

/** Parses one term in N-Triples syntax. Throws RDF_SYNTAX or LIMIT_EXCEEDED. */
export function parseTerm(text: string): Term {
  const reader = new LineReader(text);
  try {
    return reader.onlyTerm();
  } catch (error) {
    throw placed(error, { column: countCharacters(text, 0, reader.position) + 1 });
  }
}
