// Turns a column of ids into small integers that sort as ORDER BY sorts the terms.
import { FIRST_INLINE, UNBOUND } from '../../rdf/ids.js';
import { BLANK, IRI, LANG_STRING, STRING, type TermKind, textOf, TRIPLE, TYPED } from '../../rdf/terms.js';
import { IdTable } from '../../store/id-table.js';
import type { ExpressionContext } from '../context.js';
import { valueOfId } from '../id-values.js';
import { TermBytes } from '../term-bytes.js';
import { bytesOf, gather } from '../vector/buffers.js';
import { compareIds } from './compare.js';
import { OrderKeys } from './keys.js';
import { sortTexts, type Texts } from './text-sort.js';
import { classOf, orderValues, roughKey } from './values.js';

/** Up to this many rows, setting up tables costs more than comparing does. */
const FEW_ROWS = 16;
/** What sorting keeps for each distinct id, about. */
const BYTES_PER_ID = 64;
const CHECKPOINT_MASK = 0xfff;
const SLICE = 1 << 16;
/** A class, and a double. */
const KEY_BYTES = 9;

/** Writes a rough key so that its bytes sort as it does. NaN, which is the lowest number, goes with -Infinity. */
function writeKey(view: DataView, at: number, valueClass: number, key: number): void {
  view.setUint8(at, valueClass);
  view.setFloat64(at + 1, Number.isNaN(key) ? -Infinity : key + 0);
  const high = view.getInt32(at + 1);
  const negative = high >> 31;
  view.setInt32(at + 1, high ^ (negative | (1 << 31)));
  view.setInt32(at + 5, view.getInt32(at + 5) ^ negative);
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
    if (part(OTHER_PART).length === 0) this.#rankByIds(part(INLINE_PART), table);
    else this.#rankByValue(numbers.subarray(ends[TEXT_PART]));
  }

  /** Inline ids are in the order of their values. */
  #rankByIds(numbers: Int32Array, table: IdTable): void {
    const { length } = numbers;
    table.find([gather(this.#ids, numbers, length, this.#context.memory.ids(length)).sort()], length, numbers);
    for (let i = 0; i < length; i++) this.ranks[numbers[i]] = this.#next++;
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

  /** Sorts by rough keys, and compares values only where those are equal. */
  #rankByValue(numbers: Int32Array): void {
    const { terms, memory } = this.#context;
    const { length } = numbers;
    const ids = gather(this.#ids, numbers, length, memory.ids(length));
    const ties = memory.ids(length);
    const onTie = (order: Int32Array, from: number, to: number): void => {
      const values = Array.from(order.subarray(from, to), (text, i) => {
        if ((i & CHECKPOINT_MASK) === CHECKPOINT_MASK) this.#context.checkpoint();
        return { text, value: valueOfId(ids[text], terms) };
      }).sort((a, b) => orderValues(a.value, b.value));
      for (const [i, { text, value }] of values.entries()) {
        order[from + i] = text;
        ties[from + i] = Number(i > 0 && orderValues(values[i - 1].value, value) === 0);
      }
    };
    const order = sortTexts(this.#keysOf(ids), onTie, this.#context);
    for (let i = 0; i < length; i++) this.ranks[numbers[order[i]]] = ties[i] ? this.#next - 1 : this.#next++;
  }

  #keysOf(ids: Int32Array): Texts {
    const { terms, memory } = this.#context;
    const bytes = bytesOf(KEY_BYTES * ids.length, memory);
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const [starts, ends] = [memory.ids(ids.length), memory.ids(ids.length)];
    const keys = new OrderKeys(terms);
    for (let i = 0; i < ids.length; i++) {
      if ((i & CHECKPOINT_MASK) === CHECKPOINT_MASK) this.#context.checkpoint();
      starts[i] = KEY_BYTES * i;
      ends[i] = starts[i] + KEY_BYTES;
      const key = keys.keyOf(ids[i]);
      const value = Number.isNaN(key) ? valueOfId(ids[i], terms) : undefined;
      if (value === undefined) writeKey(view, starts[i], keys.valueClass, key);
      else writeKey(view, starts[i], classOf(value), roughKey(value));
    }
    return { buffers: new Array<Uint8Array>(ids.length).fill(bytes), starts, ends };
  }
}

function rankFew(ids: Int32Array, length: number, { terms }: ExpressionContext): Int32Array {
  const rows: number[] = [];
  for (let row = 0; row < length; row++) rows.push(row);
  const keys = new OrderKeys(terms);
  rows.sort((a, b) => keys.compare(ids[a], ids[b]));
  const ranks = new Int32Array(length);
  for (let i = 1; i < length; i++) {
    ranks[rows[i]] = ranks[rows[i - 1]] + Number(keys.compare(ids[rows[i - 1]], ids[rows[i]]) !== 0);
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
