// Reads a JSON document a value at a time, so that a long array or object never has to be held whole. It only finds
// where each value ends, and on which line it starts; JSON.parse does the rest.
import { messageOf, type TrefoilError } from '../../rdf/errors.js';
import { describeCharacter, excerpt, MAX_NESTING, nestedTooDeep } from '../../rdf/valid-terms.js';
import type { Bytes } from '../format.js';
import { errorAt, type Place, placed, placeIn } from '../place.js';
import { decodeUtf8, documentTooLong, LineCounter, MAX_DOCUMENT_LENGTH } from '../text.js';
import { findRepeatedKey } from './repeated-keys.js';

export type Json = null | boolean | number | string | Json[] | JsonObject;
export interface JsonObject {
  [key: string]: Json;
}

export interface JsonValue {
  value: Json;
  /** Where it starts. */
  line: number;
  /** Of its text. */
  length: number;
}

export function isJsonObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function repeatedKey(key: string, place: Place): TrefoilError {
  const problem = `The key "${excerpt(key)}" comes twice in one object, and JSON keeps only the last. Give it an array.`;
  return errorAt('RDF_SYNTAX', problem, place);
}

const NOT_SPACE = /[^ \t\r\n]/g;
const STRING_STOP = /["\\]/g;
const STRUCTURE_STOP = /["[\]{}]/g;
const WORD_STOP = /[ \t\r\n,\]}]/g;

function find(pattern: RegExp, text: string, from: number): number {
  pattern.lastIndex = from;
  return pattern.test(text) ? pattern.lastIndex - 1 : -1;
}

/** Follows one value through the pieces of a text. */
class Extent {
  private depth = 0;
  private inString = false;
  private escaped = false;

  get tooDeep(): boolean {
    return this.depth > MAX_NESTING;
  }

  /** The position after the value, or -1 if it goes on past this piece. */
  endIn(text: string, position: number): number {
    if (this.escaped) position++;
    for (;;) {
      this.escaped = position > text.length;
      const stop = find(this.inString ? STRING_STOP : STRUCTURE_STOP, text, position);
      if (stop < 0) return -1;
      const character = text[stop];
      position = stop + (character === '\\' ? 2 : 1);
      if (character === '"') this.inString = !this.inString;
      else if (character === ']' || character === '}') this.depth--;
      else if (character !== '\\') this.depth++;
      if (this.tooDeep || (this.depth === 0 && !this.inString)) return position;
    }
  }
}

/** V8 gives the position of every fault but an unexpected token, which is where the shortest text that has one ends. */
function positionOfFault(text: string, message: string): number {
  const given = / JSON at position (\d+)/.exec(message);
  if (given) return Number(given[1]);
  let [fine, faulty] = [0, text.length];
  while (faulty - fine > 1) {
    const middle = (fine + faulty) >>> 1;
    try {
      JSON.parse(text.slice(0, middle));
      fine = middle;
    } catch (error) {
      if (messageOf(error).startsWith('Unexpected token')) faulty = middle;
      else fine = middle;
    }
  }
  return fine;
}

/** The position and digits of the first whole number that a JavaScript number would change. */
function findInexactNumber(text: string): { position: number; digits: string } | undefined {
  if (!/[[:,\s-]\d{16}|^\d{16}/.test(text)) return undefined;
  let inString = false;
  for (const { 0: token, index } of text.matchAll(/\\.|"|\d[\d.eE+-]*/g)) {
    if (token === '"') inString = !inString;
    else if (!inString && /^\d{16,}$/.test(token) && String(Number(token)) !== token) {
      return { position: index, digits: token };
    }
  }
  return undefined;
}

export class JsonReader {
  private readonly pieces: AsyncGenerator<string>;
  private readonly lines = new LineCounter();
  private text = '';
  private position = 0;

  constructor(
    bytes: Bytes,
    private readonly file?: string,
  ) {
    this.pieces = decodeUtf8(bytes, file);
  }

  get place(): Place {
    return { file: this.file, line: this.lines.line };
  }

  /** Skips white space and gives the next character, or `undefined` at the end. */
  async peek(): Promise<string | undefined> {
    do {
      const next = find(NOT_SPACE, this.text, this.position);
      this.advance(next < 0 ? this.text.length : next);
      if (next >= 0) return this.text[next];
    } while (await this.nextPiece());
    return undefined;
  }

  /** Unless `lastKeyWins`, a key that comes twice in one object is a fault. */
  async value(lastKeyWins = false): Promise<JsonValue> {
    const first = await this.peek();
    if (first === undefined || ',:]}'.includes(first)) throw await this.expected('a value');
    const { line } = this.lines;
    const extent = '"[{'.includes(first) ? new Extent() : undefined;
    let text = '';
    for (let end = -1; end < 0;) {
      end = extent ? extent.endIn(this.text, this.position) : find(WORD_STOP, this.text, this.position);
      text += this.advance(end < 0 ? this.text.length : end);
      if (extent?.tooDeep) throw placed(nestedTooDeep(), this.place);
      if (text.length > MAX_DOCUMENT_LENGTH) throw documentTooLong({ file: this.file, line });
      if (end < 0 && !(await this.nextPiece())) break;
    }
    return { value: this.parse(text, line, lastKeyWins), line, length: text.length };
  }

  /** The elements of the array that comes next. */
  async *elements(): AsyncGenerator<JsonValue> {
    for (const items = this.items('[', ']'); !(await items.next()).done;) yield await this.value();
  }

  /** Gives each key of the object that comes next; the caller then reads its value. */
  async *keys(): AsyncGenerator<string> {
    for (const items = this.items('{', '}'); !(await items.next()).done;) {
      if ((await this.peek()) !== '"') throw await this.expected('a key in double quotes');
      const { value } = await this.value();
      if (!(await this.take(':'))) throw await this.expected("':'");
      yield value as string;
    }
  }

  async expectEnd(): Promise<void> {
    if ((await this.peek()) !== undefined) throw await this.expected('the end of the document');
  }

  async close(): Promise<void> {
    await this.pieces.return(undefined);
  }

  private async *items(opener: string, closer: string): AsyncGenerator<void> {
    if (!(await this.take(opener))) throw await this.expected(`'${opener}'`);
    if (await this.take(closer)) return;
    do yield;
    while (await this.take(','));
    if (!(await this.take(closer))) throw await this.expected(`',' or '${closer}'`);
  }

  private parse(text: string, firstLine: number, lastKeyWins: boolean): Json {
    const at = (position: number): Place => ({ file: this.file, line: firstLine + placeIn(text, position).line - 1 });
    let value: Json;
    try {
      value = JSON.parse(text) as Json;
    } catch (error) {
      const message = messageOf(error);
      const problem = excerpt(message.replace(/(?: in JSON| after JSON)? at position.*|, (?:\.\.\.)?".*/s, ''));
      throw errorAt('RDF_SYNTAX', `This is not valid JSON: ${problem}.`, at(positionOfFault(text, message)), error);
    }
    const repeated = lastKeyWins ? undefined : findRepeatedKey(text, value);
    if (repeated) throw repeatedKey(repeated.key, at(repeated.position));
    const inexact = findInexactNumber(text);
    if (!inexact) return value;
    const problem = `The number ${excerpt(inexact.digits)} has more digits than JSON keeps. Write it as a string with a datatype.`;
    throw errorAt('RDF_SYNTAX', problem, at(inexact.position));
  }

  private async take(character: string): Promise<boolean> {
    if ((await this.peek()) !== character) return false;
    this.advance(this.position + 1);
    return true;
  }

  private async expected(wanted: string): Promise<TrefoilError> {
    const next = await this.peek();
    const found = next === undefined ? 'the end of the input' : describeCharacter(next);
    return errorAt('RDF_SYNTAX', `Expected ${wanted} in the JSON, but found ${found}.`, this.place);
  }

  /** Gives the text passed over. */
  private advance(position: number): string {
    const passed = this.text.slice(this.position, position);
    this.lines.add(passed);
    this.position = position;
    return passed;
  }

  private async nextPiece(): Promise<boolean> {
    const next = await this.pieces.next();
    this.text = next.done ? '' : next.value;
    this.position = 0;
    return !next.done;
  }
}

/** Reads a whole document. The last of a repeated key wins, which published contexts and aREF's own tests rely on. */
export async function readJson(bytes: Bytes, file?: string): Promise<Json> {
  const reader = new JsonReader(bytes, file);
  try {
    const { value } = await reader.value(true);
    await reader.expectEnd();
    return value;
  } finally {
    await reader.close();
  }
}
