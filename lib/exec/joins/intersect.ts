// The multiway intersection: extends each row by the values that several index ranges all have. For each row it reads
// only the shortest of its ranges, and checks those candidates against the others.
import { intersectSorted } from '../../kernels/select.js';
import type { Access } from '../../plan/plan.js';
import type { Batch } from '../../rdf/batch.js';
import type { Cursor } from '../../store/snapshot.js';
import { BATCH_CAPACITY, type Buffers } from '../buffers.js';
import { gather } from '../../expr/vector/buffers.js';
import type { ExecutionContext } from '../context.js';
import { Lookup } from '../lookup.js';
import { IndexReader } from '../index-reader.js';
import { Join } from './join.js';
import type { Pairs } from './pairs.js';

/** Each access looks up two columns and lists the third. */
const LISTED = 2;
/** A list up to this many times as long as the candidates is read and merged with them, not searched. */
const WORTH_READING = 24;
const KEY = new Int32Array(LISTED + 1);

interface List {
  readonly lookup: Lookup;
  readonly cursor: Cursor;
  readonly starts: Float64Array;
  readonly ends: Float64Array;
}

export class Intersect extends Join<'intersect'> {
  readonly #lists = this.plan.step.accesses.map((access: Access): List => {
    const cursor = this.context.snapshot.indexes[access.index].cursor();
    const lookup = new Lookup(cursor, access, this.left.plan.variables, this.buffers);
    return { lookup, cursor, starts: this.buffers.positions(), ends: this.buffers.positions() };
  });
  readonly #reader = new IntersectionReader(this.#lists, [this.plan.step.variable], this.context, this.buffers);
  readonly #pairs = this.pairsFrom(this.#reader, []);

  protected match(batch: Batch): Pairs {
    const { starts, ends } = this;
    const { stride } = this.#reader;
    for (const [number, list] of this.#lists.entries()) {
      list.lookup.find(batch, list.starts, list.ends);
      for (let row = 0; row < batch.length; row++) {
        if (number > 0 && list.ends[row] - list.starts[row] >= ends[row] - starts[row]) continue;
        starts[row] = number * stride + list.starts[row];
        ends[row] = number * stride + list.ends[row];
      }
    }
    return this.#pairs;
  }
}

/** Reads the lists as if their indexes were laid end to end, `stride` positions apart. */
class IntersectionReader extends IndexReader {
  readonly columns: readonly Int32Array[];
  readonly exact = false;
  readonly stride: number;
  readonly #lists: readonly List[];
  readonly #keys: Int32Array[];
  readonly #starts: Float64Array;
  readonly #ends: Float64Array;
  /** The list that candidates were last read from. */
  #source: List | undefined = undefined;

  constructor(
    lists: readonly List[],
    variables: IndexReader['variables'],
    context: ExecutionContext,
    buffers: Buffers,
  ) {
    super(variables, buffers);
    this.columns = [buffers.ids()];
    this.stride = context.snapshot.indexes.spog.size + 1;
    this.#lists = lists;
    this.#keys = [buffers.ids(), buffers.ids(), this.columns[0]];
    this.#starts = buffers.positions();
    this.#ends = buffers.positions();
  }

  override read(limit: number): number {
    let count = super.read(limit);
    const oneRow = count > 0 && this.owners[0] === this.owners[count - 1];
    for (const list of this.#lists) {
      if (count === 0 || (oneRow && list === this.#source)) continue;
      count = (oneRow ? this.#keepByMerging(list, count) : undefined) ?? this.#keepByLookup(list, count);
    }
    return count;
  }

  protected copy(start: number, end: number, offset: number): void {
    const number = Math.floor(start / this.stride);
    this.#source = this.#lists[number];
    this.#source.cursor.read(LISTED, start - number * this.stride, end - number * this.stride, this.columns[0], offset);
  }

  /** For candidates of one row, which ascend. Undefined if the list is too long for this. */
  #keepByMerging({ cursor, lookup }: List, count: number): number | undefined {
    const [piece, found, candidates] = this.#keys;
    for (let c = 0; c < LISTED; c++) KEY[c] = lookup.keys[c][this.owners[0]];
    KEY[LISTED] = candidates[0];
    const start = cursor.lowerBound(KEY, KEY.length);
    KEY[LISTED] = candidates[count - 1];
    const end = cursor.upperBound(KEY, KEY.length);
    if (end - start > WORTH_READING * count) return undefined;

    let kept = 0;
    for (let position = start; position < end; position += BATCH_CAPACITY) {
      const length = Math.min(BATCH_CAPACITY, end - position);
      cursor.read(LISTED, position, position + length, piece, 0);
      kept += intersectSorted(candidates, count, piece, length, kept === 0 ? found : found.subarray(kept));
    }
    candidates.set(found.subarray(0, kept));
    return kept;
  }

  #keepByLookup({ cursor, lookup }: List, count: number): number {
    const { owners } = this;
    const [keys, starts, ends] = [this.#keys, this.#starts, this.#ends];
    const candidates = keys[LISTED];
    for (let c = 0; c < LISTED; c++) gather(lookup.keys[c], owners, count, keys[c]);
    cursor.probe(keys, count, starts, ends);
    let kept = 0;
    for (let i = 0; i < count; i++) {
      if (ends[i] === starts[i]) continue;
      candidates[kept] = candidates[i];
      owners[kept++] = owners[i];
    }
    return kept;
  }
}
