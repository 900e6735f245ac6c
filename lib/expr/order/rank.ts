// Turns a column of ids into small integers that sort as ORDER BY sorts the terms.
import { FIRST_INLINE, UNBOUND } from '../../rdf/ids.js';
import { BLANK, IRI, LANG_STRING, STRING, type TermKind, textOf, TRIPLE, TYPED } from '../../rdf/terms.js';
import { IdTable } from '../../store/id-table.js';
import type { ExpressionContext } from '../context.js';
import { inlineValue, valueOfId } from '../id-values.js';
import { TermBytes } from '../term-bytes.js';
import type { Result } from '../value.js';
import { gather } from '../vector/buffers.js';
import { compareIds } from './compare.js';
import { sortTexts } from './text-sort.js';
import { classOf, orderValues, roughKey } from './values.js';

/** Up to this many rows, setting up tables costs more than comparing does. */
const FEW_ROWS = 16;
/** What sorting keeps for each distinct id, about. */
const BYTES_PER_ID = 64;
const CHECKPOINT_MASK = 0xfff;
const SLICE = 1 << 16;

interface Decoded {
  readonly number: number;
  readonly value: Result;
  readonly valueClass: number;
  readonly key: number;
}

function orderDecoded(a: Decoded, b: Decoded): number {
  return a.valueClass - b.valueClass || a.key - b.key || orderValues(a.value, b.value);
}

const [UNBOUND_PART, BLANK_PART, IRI_PART, TEXT_PART, INLINE_PART, OTHER_PART] = [0, 1, 2, 3, 4, 5];
const PARTS_OF_KINDS: Readonly<Record<TermKind, number>> = {
  [BLANK]: BLANK_PART,
  [IRI]: IRI_PART,
  [STRING]: TEXT_PART,
  [LANG_STRING]: TEXT_PART,
  [TYPED]: OTHER_PART,
  [TRIPLE]: OTHER_PART,
};

/** The positions of the ids, those of each part together, and where each part ends. */
function splitByPart(
  ids: Int32Array,
  count: number,
  { terms, memory }: ExpressionContext,
): { numbers: Int32Array; ends: Int32Array } {
  const parts = memory.ids(count);
  const ends = new Int32Array(OTHER_PART + 2);
  for (let i = 0; i < count; i++) {
    const id = ids[i];
    parts[i] = id === UNBOUND ? UNBOUND_PART : id >= FIRST_INLINE ? INLINE_PART : PARTS_OF_KINDS[terms.kind(id)];
    ends[parts[i] + 1]++;
  }
  for (let part = 1; part < ends.length; part++) ends[part] += ends[part - 1];
  const numbers = memory.ids(count);
  for (let i = 0; i < count; i++) numbers[ends[parts[i]]++] = i;
  return { numbers, ends };
}

/** Ranks distinct ids, which it refers to by their number in `ids`, one class of terms after another. */
class Ranking {
  readonly ranks: Int32Array;
  readonly #ids: Int32Array;
  readonly #context: ExpressionContext;
  #next = 0;

  constructor(table: IdTable, context: ExpressionContext) {
    this.#ids = table.keys[0];
    this.#context = context;
    this.ranks = context.memory.ids(table.size);

    const { numbers, ends } = splitByPart(this.#ids, table.size, context);
    const part = (index: number): Int32Array => numbers.subarray(index === 0 ? 0 : ends[index - 1], ends[index]);
    this.#next = ends[UNBOUND_PART];
    for (const index of [BLANK_PART, IRI_PART, TEXT_PART]) if (part(index).length > 0) this.#rankByText(part(index));
    const inline = part(INLINE_PART);
    table.find(
      [gather(this.#ids, inline, inline.length, context.memory.ids(inline.length)).sort()],
      inline.length,
      inline,
    );
    this.#rankByValue(inline, part(OTHER_PART));
  }

  #rankByText(numbers: Int32Array): void {
    const { terms, memory } = this.#context;
    const reader = new TermBytes(terms);
    const buffers = new Array<Uint8Array>(numbers.length);
    const starts = memory.ids(numbers.length);
    const ends = memory.ids(numbers.length);
    for (let i = 0; i < numbers.length; i++) {
      if ((i & CHECKPOINT_MASK) === CHECKPOINT_MASK) this.#context.checkpoint();
      const id = this.#ids[numbers[i]];
      if (id > 0) reader.seek(id);
      buffers[i] = id > 0 ? reader.bytes : Buffer.from(textOf(terms.term(id)));
      starts[i] = id > 0 ? reader.start : 0;
      ends[i] = id > 0 ? reader.end : buffers[i].length;
    }
    const byTag = (a: number, b: number): number => compareIds(this.#ids[numbers[a]], this.#ids[numbers[b]], terms);
    const order = sortTexts(
      { buffers, starts, ends },
      (texts, from, to) => texts.subarray(from, to).sort(byTag),
      this.#context,
    );
    for (let i = 0; i < order.length; i++) this.ranks[numbers[order[i]]] = this.#next++;
  }

  /** Merges the inline ids, which are in order already, with the others. */
  #rankByValue(inline: Int32Array, others: Int32Array): void {
    const decoded = Array.from(others, (number, i): Decoded => {
      if ((i & CHECKPOINT_MASK) === CHECKPOINT_MASK) this.#context.checkpoint();
      const value = valueOfId(this.#ids[number], this.#context.terms);
      return { number, value, valueClass: classOf(value), key: roughKey(value) };
    });
    decoded.sort(orderDecoded);

    let position = 0;
    decoded.forEach((item, i) => {
      let ties = i > 0 && orderDecoded(decoded[i - 1], item) === 0;
      while (!ties && position < inline.length) {
        const order = orderValues(inlineValue(this.#ids[inline[position]]), item.value);
        if (order > 0) break;
        this.ranks[inline[position++]] = this.#next++;
        ties = order === 0;
      }
      this.ranks[item.number] = ties ? this.#next - 1 : this.#next++;
    });
    while (position < inline.length) this.ranks[inline[position++]] = this.#next++;
  }
}

function rankFew(ids: Int32Array, length: number, { terms }: ExpressionContext): Int32Array {
  const rows: number[] = [];
  for (let row = 0; row < length; row++) rows.push(row);
  rows.sort((a, b) => compareIds(ids[a], ids[b], terms));
  const ranks = new Int32Array(length);
  for (let i = 1; i < length; i++) {
    ranks[rows[i]] = ranks[rows[i - 1]] + Number(compareIds(ids[rows[i - 1]], ids[rows[i]], terms) !== 0);
  }
  return ranks;
}

/** Each row's rank, counted from 0 without gaps. Rows that tie have the same. */
export function rankIds(ids: Int32Array, length: number, context: ExpressionContext): Int32Array {
  if (length <= FEW_ROWS) return rankFew(ids, length, context);
  const table = new IdTable(1, context.memory);
  const result = context.memory.ids(length);
  // In slices, so that the table grows with the distinct ids and not with the rows.
  for (let start = 0; start < length; start += SLICE) {
    const end = Math.min(start + SLICE, length);
    table.insert([ids.subarray(start, end)], end - start, result.subarray(start, end));
    context.checkpoint();
  }
  context.memory.charge(BYTES_PER_ID * table.size);
  const { ranks } = new Ranking(table, context);
  gather(ranks, result, length, result);
  context.memory.release(BYTES_PER_ID * table.size);
  table.release();
  return result;
}
