// Any number of quads, collected as sorted runs in bounded memory.
import type { StoredRun } from './merge-runs.js';
import type { Run } from './row-sorter.js';
import { type RunName, type SortedQuads, sortQuads } from './sort.js';
import { SpillFile } from './spill-file.js';

export interface QuadSetLimits {
  /** How many quads are sorted at a time. Each takes 48 bytes while that happens. */
  readonly runQuads: number;
  /** How many bytes of sorted runs stay in memory. Later ones go to a file in `folder`. */
  readonly memory: number;
  readonly folder: string;
}

const FIRST_BUFFER_QUADS = 4;

export class QuadSet {
  readonly #limits: QuadSetLimits;
  readonly #file: SpillFile;
  readonly #runs = new Map<RunName, StoredRun[]>();
  #bytesInMemory = 0;
  #buffer = new Int32Array(4 * FIRST_BUFFER_QUADS);
  #length = 0;

  constructor(limits: QuadSetLimits) {
    this.#limits = limits;
    this.#file = new SpillFile(limits.folder);
  }

  add(subject: number, predicate: number, object: number, graph: number): void {
    if (this.#length === this.#buffer.length) this.#makeRoom(4);
    const buffer = this.#buffer;
    const at = this.#length;
    buffer[at] = subject;
    buffer[at + 1] = predicate;
    buffer[at + 2] = object;
    buffer[at + 3] = graph;
    this.#length = at + 4;
  }

  addRows(rows: Int32Array, count: number): void {
    for (let done = 0; done < 4 * count;) {
      if (this.#length === this.#buffer.length) this.#makeRoom(4 * count - done);
      const piece = Math.min(4 * count - done, this.#buffer.length - this.#length);
      this.#buffer.set(rows.subarray(done, done + piece), this.#length);
      this.#length += piece;
      done += piece;
    }
  }

  /** Shared memory is not kept, so the caller can use it again. */
  addSorted(sorted: SortedQuads): void {
    // Storing can fail, and must not leave the quads in only some of the orders.
    const stored = (Object.entries(sorted) as [RunName, Run][])
      .filter(([, run]) => run.rows > 0)
      .map(([name, run]) => [name, this.#store(run)] as const);
    for (const [name, run] of stored) {
      const runs = this.#runs.get(name) ?? [];
      runs.push(run);
      this.#runs.set(name, runs);
    }
  }

  /** The ids of all quads so far, unless some are in runs already. */
  unsorted(): Int32Array | undefined {
    return this.#runs.size === 0 ? this.#buffer.subarray(0, this.#length) : undefined;
  }

  /** The runs of all quads so far, in one order. */
  runs(name: RunName): readonly StoredRun[] {
    if (this.#length > 0) {
      this.#sortBuffer();
      this.#buffer = new Int32Array(4 * FIRST_BUFFER_QUADS);
    }
    return this.#runs.get(name) ?? [];
  }

  /** Gives back the memory of the runs in one order. */
  forget(name: RunName): void {
    this.#runs.delete(name);
  }

  clear(): void {
    this.#runs.clear();
    this.#file.discard();
    this.#bytesInMemory = this.#length = 0;
  }

  #sortBuffer(): void {
    this.addSorted(sortQuads(this.#buffer, this.#length / 4));
    this.#length = 0;
  }

  #makeRoom(wanted: number): void {
    const limit = 4 * this.#limits.runQuads;
    if (this.#length >= limit) return this.#sortBuffer();
    const larger = new Int32Array(Math.min(limit, Math.max(4 * this.#length, this.#length + wanted)));
    larger.set(this.#buffer);
    this.#buffer = larger;
  }

  #store(run: Run): StoredRun {
    const { rows, leafSizes } = run;
    if (this.#bytesInMemory + run.bytes.length <= this.#limits.memory) {
      this.#bytesInMemory += run.bytes.length;
      const bytes = run.bytes.buffer instanceof SharedArrayBuffer ? run.bytes.slice() : run.bytes;
      return { rows, leafSizes, copy: copierFromMemory(bytes) };
    }
    return { rows, leafSizes, copy: copierFromFile(this.#file, this.#file.append(run.bytes)) };
  }
}

// These stand apart because closures of one function share their variables, which would keep spilled bytes alive.
function copierFromMemory(bytes: Uint8Array): StoredRun['copy'] {
  return (position, length, target, offset) => target.set(bytes.subarray(position, position + length), offset);
}

function copierFromFile(file: SpillFile, start: number): StoredRun['copy'] {
  return (position, length, target, offset) => file.read(start + position, length, target, offset);
}
