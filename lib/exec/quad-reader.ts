// Reads ranges of an index, and applies what the lookup left open: ids outside the prefix, a variable that occurs
// twice, the choice of graphs, and the merging of graphs.
import { selectRange } from '../kernels/select.js';
import type { Access, Variables } from '../plan/plan.js';
import { END_OF_IDS, FIRST_IRI } from '../rdf/ids.js';
import type { Cursor } from '../store/snapshot.js';
import type { Buffers } from './buffers.js';
import { gather } from '../expr/vector/buffers.js';
import { selectEqual } from './columns.js';
import { IndexReader } from './index-reader.js';

const TRIPLE_WIDTH = 3;

/** Writes the numbers of the rows that pass to `selection`, and returns how many there are. */
type Check = (count: number, selection: Int32Array) => number;

export class QuadReader extends IndexReader {
  readonly columns: readonly Int32Array[];
  readonly exact: boolean;
  readonly #cursor: Cursor;
  readonly #buffers: Buffers;
  /** The index columns that are read, and where each is read to. */
  readonly #sources: number[] = [];
  readonly #targets: Int32Array[] = [];
  readonly #checks: Check[] = [];
  #selection: Int32Array | undefined = undefined;
  /** When merging graphs: the range and the ids of the last row that was kept. */
  readonly #previous = [-1, 0, 0, 0];

  /** Columns from `checkedFrom` on are not taken on trust from the lookup. */
  constructor(cursor: Cursor, access: Access, variables: Variables, buffers: Buffers, checkedFrom = access.prefix) {
    super(variables, buffers);
    this.#cursor = cursor;
    this.#buffers = buffers;
    this.columns = variables.map((variable) => this.#column(access.places.indexOf(variable)));
    if (!access.exact || checkedFrom < access.prefix) this.#addChecks(access, checkedFrom);
    this.exact = this.#checks.length === 0;
  }

  override begin(starts: Float64Array, ends: Float64Array, count: number): void {
    super.begin(starts, ends, count);
    this.#previous[0] = -1;
  }

  override read(limit: number): number {
    let count = super.read(limit);
    for (const check of this.#checks) {
      const selection = (this.#selection ??= this.#buffers.ids());
      const kept = check(count, selection);
      if (kept === count) continue;
      count = kept;
      gather(this.owners, selection, count, this.owners);
      for (const target of this.#targets) gather(target, selection, count, target);
    }
    return count;
  }

  protected copy(start: number, end: number, offset: number): void {
    for (let i = 0; i < this.#sources.length; i++)
      this.#cursor.read(this.#sources[i], start, end, this.#targets[i], offset);
  }

  #column(source: number): Int32Array {
    if (!this.#sources.includes(source)) {
      this.#sources.push(source);
      this.#targets.push(this.#buffers.ids());
    }
    return this.#targets[this.#sources.indexOf(source)];
  }

  #addChecks({ index, places, graphs, merge }: Access, checkedFrom: number): void {
    for (let column = checkedFrom; column < places.length; column++) {
      const place = places[column];
      if (typeof place === 'number') {
        const ids = this.#column(column);
        this.#checks.push((count, selection) => selectRange(ids, count, place, place + 1, selection));
      } else if (place !== null && places.indexOf(place) < column) {
        const [first, again] = [this.#column(places.indexOf(place)), this.#column(column)];
        this.#checks.push((count, selection) => selectEqual(first, again, count, selection));
      }
    }
    if (graphs !== 'any') {
      const ids = this.#column(index === 'gspo' ? 0 : TRIPLE_WIDTH);
      const chosen = graphs === 'named' ? undefined : new Set(graphs);
      this.#checks.push((count, selection) =>
        chosen ? selectAmong(ids, count, chosen, selection) : selectRange(ids, count, FIRST_IRI, END_OF_IDS, selection),
      );
    }
    if (merge) {
      const columns = [this.owners];
      for (let column = checkedFrom; column < TRIPLE_WIDTH; column++) columns.push(this.#column(column));
      this.#checks.push((count, selection) => selectChanges(columns, count, this.#previous, selection));
    }
  }
}

function selectAmong(ids: Int32Array, count: number, chosen: ReadonlySet<number>, selection: Int32Array): number {
  let kept = 0;
  for (let i = 0; i < count; i++) if (chosen.has(ids[i])) selection[kept++] = i;
  return kept;
}

/** The graph is an index's last column, so the copies of a triple are neighbours. */
function selectChanges(
  columns: readonly Int32Array[],
  count: number,
  previous: number[],
  selection: Int32Array,
): number {
  let kept = 0;
  for (let i = 0; i < count; i++) {
    let difference = 0;
    for (let c = 0; c < columns.length; c++) {
      difference |= columns[c][i] ^ previous[c];
      previous[c] = columns[c][i];
    }
    if (difference !== 0) selection[kept++] = i;
  }
  return kept;
}
