// Functions of a variable, or of its STR, that read the dictionary's bytes and make no strings.
import type { Batch } from '../../rdf/batch.js';
import {
  FALSE,
  FIRST_BLANK,
  FIRST_INLINE,
  FIRST_IRI,
  FIRST_STRING,
  FIRST_TYPED,
  integerId,
  TRUE,
} from '../../rdf/ids.js';
import type { Regex } from '../../rdf/xsd/regex.js';
import type { Expression } from '../../sparql/algebra.js';
import { matches } from '../functions/patterns.js';
import { TermBytes } from '../term-bytes.js';
import { NO_INTEGERS } from './buffers.js';
import { Node, type Scope } from './node.js';
import { INTEGER, type NumberColumn } from './numbers.js';
import { TextSearch } from './text-search.js';

/** How a function gets at the text of its variable: as it is, or through STR or xsd:string. */
export type TextAccess = 'direct' | 'str' | 'cast';

/** For fewer rows, searching their pages is not worth it. */
const FEWEST_TO_SEARCH = 32;
const TESTS_PER_CHECKPOINT = 64;

class TextNode extends Node {
  protected readonly text: TermBytes;
  protected readonly access: TextAccess;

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
    // The cast rewrites a literal of a known datatype in its canonical form.
    return isPlain || !this.text.isKnownDatatype;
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
    this.search = new TextSearch(part, scope.context.memory);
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
