// Turns rows of ids into the bytes of a result format, with the kernel in assembly/rows: feeds it ids and dictionary
// bytes, and writes for it the terms that need escaping.
import type { Batch, TermSource } from '../../rdf/batch.js';
import { instantiateKernels, PORTABLE_KERNELS, touchMemory } from '../module.js';
import { shapesOf, type TermShape } from './shapes.js';
import {
  type EncodedRows,
  encodeRow,
  portableRowEncoder,
  type RowEncoder,
  type RowLayout,
  type TermSyntax,
} from './portable.js';

/** The constants of assembly/rows/memory.ts that the host needs. */
const PLACES = [
  ...['PIECE', 'SHAPES', 'SHAPE_BYTES', 'SHAPE_SPECIAL', 'SHAPE_HIGH', 'SHAPE_HEADER', 'SHAPE_PIECES'],
  ...['LAYOUT', 'LAYOUT_BYTES', 'IDS', 'IDS_BYTES', 'OUTPUT', 'LONGEST_TERM'],
  ...['RUNS', 'RUN_COUNT', 'RUN_BYTES', 'RUN_OFFSETS', 'RUN_TEXT'],
] as const;
type Place = (typeof PLACES)[number];

type Exports = Record<Place, { value: number }> & {
  writeRows(row: number, count: number, columns: number, storedStamp: number, madeUpStamp: number): number;
  writtenUpTo(): number;
};

/** Up to the end of the arena, and a page for overshooting. Only what is touched becomes resident. */
const MEMORY_PAGES = 17 * 16 + 1;
const MAX_BYTES_PER_CHARACTER = 3;
/** An id this near after the last run shows that a column is being read in order. */
const NEAR = 8;
const RUN_GROWTH = 4;
/** About as many as the output holds, so that few ids are copied in vain. */
const ROWS_PER_CALL = 2048;

/** One answer's use of the kernel. */
interface User {
  readonly layout: RowLayout;
  readonly terms: TermSource;
  readonly madeUpStamp: number;
}

interface KnownSyntax {
  readonly shapes: TermShape[];
  /** By the identity of a dictionary. */
  readonly stamps: WeakMap<object, number>;
}

class RowKernel {
  readonly #exports: Exports;
  readonly #at: Record<Place, number>;
  readonly #bytes: Buffer;
  readonly #words: Int32Array;
  readonly #syntaxes = new Map<TermSyntax, KnownSyntax>();
  #lastStamp = 0;
  #storedStamp = 0;
  #syntax?: TermSyntax;
  /** The stamp of the user whose layout is in the memory. */
  #prepared = 0;
  /** Set only during a call, so that no answer's terms are kept alive. */
  #user?: User;

  constructor() {
    const memory = new WebAssembly.Memory({ initial: MEMORY_PAGES, maximum: MEMORY_PAGES });
    const exports = instantiateKernels<Exports>('rows', memory, {
      fillRun: (run, id) => this.#fillRun(run, id),
      writeAnyTerm: (target, id) => this.#writeAnyTerm(target, id),
    });
    this.#exports = exports;
    this.#at = Object.fromEntries(PLACES.map((name) => [name, exports[name].value])) as Record<Place, number>;
    this.#bytes = Buffer.from(memory.buffer);
    this.#words = new Int32Array(memory.buffer);
  }

  /** Whether the stamps are used up, so that a fresh kernel has to take over. */
  get spent(): boolean {
    return this.#lastStamp > 2 ** 30;
  }

  touch(): void {
    touchMemory(this.#words.buffer as ArrayBuffer);
  }

  encoder(layout: RowLayout, terms: TermSource): RowEncoder {
    let size = 0;
    for (const { first, later, unbound } of layout.cells) {
      size += 3 * this.#at.PIECE + MAX_BYTES_PER_CHARACTER * (first.length + later.length + unbound.length);
    }
    if (size > this.#at.LAYOUT_BYTES / 2) return portableRowEncoder(layout, terms);
    const user = { layout, terms, madeUpStamp: ++this.#lastStamp };
    return (batch, from) => this.#encode(user, batch, from);
  }

  #encode(user: User, batch: Batch, from: number): EncodedRows {
    const { IDS, IDS_BYTES, OUTPUT } = this.#at;
    if (this.#prepared !== user.madeUpStamp) this.#prepare(user);
    const columns = user.layout.cells.length;
    const count = Math.min(batch.length - from, Math.floor(IDS_BYTES / 4 / columns), ROWS_PER_CALL);
    for (let column = 0; column < columns; column++) {
      this.#words.set(batch.columns[column].subarray(from, from + count), IDS / 4 + column * count);
    }
    this.#user = user;
    try {
      const written = this.#exports.writeRows(0, count, columns, this.#storedStamp, user.madeUpStamp);
      // A row that is too long for the kernel's buffers.
      if (written === 0) return { chunk: encodeRow(user.layout, user.terms, batch, from), end: from + 1 };
      return { chunk: this.#bytes.subarray(OUTPUT, this.#exports.writtenUpTo()), end: from + written };
    } finally {
      this.#user = undefined;
    }
  }

  /** Answers can take turns, so each sets up what the kernel reads when it gets its turn. */
  #prepare({ layout, terms, madeUpStamp }: User): void {
    const { LAYOUT, PIECE, RUNS, RUN_COUNT, RUN_BYTES } = this.#at;
    let known = this.#syntaxes.get(layout.syntax);
    if (!known) this.#syntaxes.set(layout.syntax, (known = { shapes: shapesOf(layout.syntax), stamps: new WeakMap() }));
    if (this.#syntax !== layout.syntax) this.#writeShapes(known.shapes);
    this.#syntax = layout.syntax;

    let stamp = known.stamps.get(terms.identity);
    if (stamp === undefined) known.stamps.set(terms.identity, (stamp = ++this.#lastStamp));
    this.#storedStamp = stamp;
    for (let run = 0; run < RUN_COUNT; run++) this.#words[(RUNS + run * RUN_BYTES) / 4 + 1] = 0;

    const pieces = [layout.open, layout.close];
    for (const { first, later, unbound } of layout.cells) pieces.push(first, later, unbound);
    this.#writePieces(pieces, LAYOUT, LAYOUT + pieces.length * PIECE);
    this.#prepared = madeUpStamp;
  }

  #writeShapes(shapes: readonly TermShape[]): void {
    const at = this.#at;
    let text = at.SHAPES + shapes.length * at.SHAPE_BYTES;
    shapes.forEach(({ special, high, header, pieces }, kind) => {
      const shape = at.SHAPES + kind * at.SHAPE_BYTES;
      this.#bytes.set(special, shape + at.SHAPE_SPECIAL);
      this.#bytes[shape + at.SHAPE_HIGH] = high;
      this.#words[(shape + at.SHAPE_HEADER) / 4] = header;
      text = this.#writePieces(pieces, shape + at.SHAPE_PIECES, text);
    });
  }

  /** Returns the end of the text. */
  #writePieces(pieces: readonly string[], table: number, text: number): number {
    const all = pieces.join('');
    const ascii = this.#bytes.write(all, text) === all.length;
    let word = table / 4;
    for (const piece of pieces) {
      const length = ascii ? piece.length : Buffer.byteLength(piece);
      this.#words[word++] = text;
      this.#words[word++] = length;
      text += length;
    }
    return text;
  }

  /** Copies one term for a scattered column, and ever longer runs for one that goes through the dictionary in order. */
  #fillRun(run: number, id: number): void {
    const { RUN_BYTES, RUN_OFFSETS, RUN_TEXT } = this.#at;
    const words = this.#words;
    const { firstId, count: onPage, offsets, bytes } = (this.#user as User).terms.page(id);
    const index = id - firstId;
    const lastCount = words[run / 4 + 1];
    const gap = id - words[run / 4] - lastCount;
    let count = gap >= 0 && gap < NEAR ? lastCount * RUN_GROWTH + NEAR : 1;
    count = Math.min(count, onPage - index, (RUN_TEXT - RUN_OFFSETS) / 4 - 1);
    while (offsets[index + count] - offsets[index] > RUN_BYTES - RUN_TEXT) count >>= 1;
    words[run / 4] = id;
    words[run / 4 + 1] = count;
    const table = (run + RUN_OFFSETS) / 4;
    for (let i = 0; i <= count; i++) words[table + i] = offsets[index + i];
    const length = offsets[index + count] - offsets[index];
    this.#bytes.set(new Uint8Array(bytes.buffer, bytes.byteOffset + offsets[index], length), run + RUN_TEXT);
  }

  #writeAnyTerm(target: number, id: number): number {
    const { layout, terms } = this.#user as User;
    const text = layout.syntax.encode(terms.term(id));
    return text.length * MAX_BYTES_PER_CHARACTER > this.#at.LONGEST_TERM ? 0 : target + this.#bytes.write(text, target);
  }
}

let kernel: RowKernel | undefined;

export function wasmRowEncoder(layout: RowLayout, terms: TermSource): RowEncoder {
  if (!kernel || kernel.spent) kernel = new RowKernel();
  return kernel.encoder(layout, terms);
}

export function touchRowMemory(): void {
  kernel?.touch();
}

export const rowEncoder = PORTABLE_KERNELS ? portableRowEncoder : wasmRowEncoder;
