// Functions of a variable, or of its STR, that read the dictionary's bytes and make no strings.
import type { Batch } from '../../rdf/batch.js';
import {
  FALSE,
  FIRST_BLANK,
  FIRST_INLINE,
  FIRST_INTEGER,
  FIRST_IRI,
  FIRST_LANG_STRING,
  FIRST_STRING,
  FIRST_TYPED,
  INTEGER_ZERO,
  integerId,
  TRUE,
} from '../../rdf/ids.js';
import { DATATYPES } from '../../rdf/xsd/datatypes.js';
import type { Regex } from '../../rdf/xsd/regex.js';
import type { Expression } from '../../sparql/algebra.js';
import { matches } from '../functions/patterns.js';
import { idOfValue } from '../id-values.js';
import { TermBytes } from '../term-bytes.js';
import type { Result } from '../value.js';
import { NO_INTEGERS } from './buffers.js';
import { Node, type Scope } from './node.js';
import { DECIMAL, DOUBLE, FLOAT, INTEGER, nearestDouble, type NumberColumn, roundsTwice } from './numbers.js';
import { TextSearch } from './text-search.js';

/** How a function gets at the text of its variable: as it is, or through STR or xsd:string. */
export type TextAccess = 'direct' | 'str' | 'cast';

/** More digits than this might not fit a double. */
const MAX_DIGITS = 15;
/** For fewer rows, searching their pages is not worth it. */
const FEWEST_TO_SEARCH = 32;
const TESTS_PER_CHECKPOINT = 64;

class TextNode extends Node {
  protected readonly text: TermBytes;
  protected readonly access: TextAccess;
  #datatype = '';
  #isKnownDatatype = false;

  constructor(expression: Expression, scope: Scope, access: TextAccess) {
    super(expression, scope);
    this.text = new TermBytes(scope.context.terms);
    this.access = access;
  }

  /** Whether the id is of a kind whose terms all give the function their stored text. */
  protected isPlainText(id: number): boolean {
    if (id < FIRST_STRING) return id >= FIRST_IRI && id < FIRST_BLANK && this.access !== 'direct';
    return id < (this.access === 'str' ? FIRST_INLINE : FIRST_TYPED);
  }

  /** Points `text` at the string that the function is given, and says whether the dictionary holds that as it is. */
  protected seek(id: number): boolean {
    const isPlain = this.isPlainText(id);
    if (!isPlain && (this.access !== 'cast' || id < FIRST_TYPED || id >= FIRST_INLINE)) return false;
    this.text.seek(id);
    if (isPlain) return true;
    // The cast rewrites a literal of a known datatype in its canonical form.
    if (this.text.header !== this.#datatype) this.#isKnownDatatype = DATATYPES.has((this.#datatype = this.text.header));
    return !this.#isKnownDatatype;
  }
}

export type TextTest = 'contains' | 'strstarts' | 'strends' | Regex;

export class TextTestNode extends TextNode {
  readonly #test: TextTest;
  protected readonly search: TextSearch;
  #tests = 0;

  /** For a regular expression, `part` is text that every match contains. */
  constructor(expression: Expression, scope: Scope, access: TextAccess, test: TextTest, part: string) {
    super(expression, scope, access);
    this.#test = test;
    this.search = new TextSearch(part);
  }

  protected override computeId(batch: Batch, row: number): number {
    return this.computeTruth(batch, row);
  }

  protected override computeTruth(batch: Batch, row: number): number {
    if (!this.seek(batch.columns[this.column][row])) return super.computeTruth(batch, row);
    return this.#passes(this.text) ? TRUE : FALSE;
  }

  #passes(text: TermBytes): boolean {
    const test = this.#test;
    if (test === 'strstarts') return this.search.isAtStart(text);
    if (test === 'strends') return this.search.isAtEnd(text);
    if (!this.search.isInside(text)) return false;
    if (test === 'contains') return true;
    if (++this.#tests % TESTS_PER_CHECKPOINT === 0) this.scope.context.checkpoint();
    return matches(test, text.bytes.toString('utf8', text.start, text.end));
  }
}

/** CONTAINS, or a REGEX with required text. While a scan moves on through the dictionary, it searches whole pages. */
export class TextSearchNode extends TextTestNode {
  /** Pages before this id have been passed, and their terms are tested singly if they come again. */
  #searchedTo = FIRST_IRI;

  override select(batch: Batch, wanted: number, selection: Int32Array): number {
    const { length } = batch;
    const ids = batch.columns[this.column];
    if (length < FEWEST_TO_SEARCH || ids[length - 1] < this.#searchedTo) return super.select(batch, wanted, selection);
    let marks = NO_INTEGERS;
    let first = 0;
    let end = 0;
    let count = 0;
    for (let row = 0; row < length; row++) {
      const id = ids[row];
      if (id >= this.#searchedTo && row + 1 < length && this.isPlainText(id)) {
        const page = this.scope.context.terms.page(id);
        const next = ids[row + 1];
        if (next > id && next < page.firstId + page.count) {
          marks = this.search.mark(page);
          first = page.firstId;
          this.#searchedTo = end = first + page.count;
        }
      }
      const lacksPart = id >= first && id < end && marks[id - first] !== first;
      if ((lacksPart ? FALSE : this.truthAt(batch, row)) === wanted) selection[count++] = row;
    }
    return count;
  }
}

export class LengthNode extends TextNode {
  override computeNumber(batch: Batch, row: number, target: NumberColumn): void {
    if (this.seek(batch.columns[this.column][row])) target.set(row, INTEGER, this.#length());
    else super.computeNumber(batch, row, target);
  }

  protected override computeId(batch: Batch, row: number): number {
    return (this.seek(batch.columns[this.column][row]) && integerId(this.#length())) || super.computeId(batch, row);
  }

  /** Each code point has one byte that does not continue another. */
  #length(): number {
    const { bytes, start, end } = this.text;
    let length = 0;
    for (let i = start; i < end; i++) length += +((bytes[i] & 0xc0) !== 0x80);
    return length;
  }
}

/** A cast to a number. It reads inline integers, and numerals of a few digits without a sign or an exponent. */
export class NumberCastNode extends TextNode {
  readonly #tag: number;

  constructor(expression: Expression, scope: Scope, access: TextAccess, tag: number) {
    super(expression, scope, access);
    this.#tag = tag;
  }

  override computeNumber(batch: Batch, row: number, target: NumberColumn): void {
    const id = batch.columns[this.column][row];
    const isTagged = this.access === 'direct' && id >= FIRST_LANG_STRING;
    if (id >= FIRST_INTEGER)
      target.set(row, this.#tag, this.#tag === FLOAT ? Math.fround(id - INTEGER_ZERO) : id - INTEGER_ZERO);
    else if (isTagged || !this.seek(id) || !this.#parse(row, target)) super.computeNumber(batch, row, target);
  }

  #parse(row: number, target: NumberColumn): boolean {
    const { bytes, start, end } = this.text;
    if (end === start || end - start > MAX_DIGITS) return false;
    let coefficient = 0;
    let point = end - 1;
    for (let i = start; i < end; i++) {
      const digit = bytes[i] - 0x30;
      if (digit >= 0 && digit <= 9) coefficient = coefficient * 10 + digit;
      else if (bytes[i] === 0x2e && point === end - 1 && i < end - 1 && this.#tag !== INTEGER) point = i;
      else return false;
    }
    const decimalTag = DECIMAL + end - 1 - point;
    const double = nearestDouble(decimalTag, coefficient);
    if (this.#tag === DOUBLE) target.set(row, DOUBLE, double);
    else if (this.#tag !== FLOAT) target.set(row, this.#tag === INTEGER ? INTEGER : decimalTag, coefficient);
    else if (roundsTwice(decimalTag, double)) return false;
    else target.set(row, FLOAT, Math.fround(double));
    return true;
  }
}

/** An expression that sees its variable only through LANG or DATATYPE, and so runs once per tag or datatype. */
export class HeaderNode extends Node {
  readonly #text: TermBytes;
  readonly #results = new Map<string, { value: Result; id?: number }>();

  constructor(expression: Expression, scope: Scope) {
    super(expression, scope);
    this.#text = new TermBytes(scope.context.terms);
  }

  override value(batch: Batch, row: number): Result {
    return this.#result(batch, row).value;
  }

  protected override computeId(batch: Batch, row: number): number {
    const result = this.#result(batch, row);
    return (result.id ??= idOfValue(result.value, this.scope.context.terms));
  }

  #result(batch: Batch, row: number): { value: Result; id?: number } {
    const header = this.#header(batch.columns[this.column][row]);
    let result = header === undefined ? undefined : this.#results.get(header);
    if (result) return result;
    result = { value: super.value(batch, row) };
    if (header !== undefined) this.#results.set(header, result);
    return result;
  }

  /** The same for ids that LANG and DATATYPE cannot tell apart. No tag is a datatype, or starts with a space. */
  #header(id: number): string | undefined {
    if (id >= FIRST_INLINE) return id >= FIRST_INTEGER ? ' integer' : undefined;
    if (id < FIRST_LANG_STRING) return id >= FIRST_STRING ? ' string' : id >= FIRST_IRI ? ' no literal' : undefined;
    this.#text.seek(id);
    return this.#text.header;
  }
}
