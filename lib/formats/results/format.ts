// What a format for the results of SELECT and ASK is, and the loop that writes rows in one.
import { rowEncoder } from '../../kernels/results/wasm.js';
import type { RowLayout } from '../../kernels/results/portable.js';
import type { Batch, TermSource } from '../../rdf/batch.js';

/** Where written results go. */
export interface Sink {
  /** Has taken what it needs of the chunk when it returns. If it returns a promise, the next write waits for it. */
  write(chunk: Uint8Array | string): Promise<void> | undefined;
}

export interface RowSource {
  readonly terms: TermSource;
  next(): Promise<Batch | undefined>;
}

export interface Solutions {
  readonly variables: readonly string[];
  readonly rows: RowSource;
  /** For formats that shorten IRIs. */
  readonly prefixes?: Readonly<Record<string, string>>;
}

export interface ResultWriter {
  boolean(value: boolean): string;
  solutions(solutions: Solutions, sink: Sink): Promise<void>;
}

export interface Document {
  readonly head: string;
  readonly layout: RowLayout;
  /** Whether the first character of a row's opening separates it from the row before. */
  readonly separated?: boolean;
  readonly tail: string;
}

/** Writes nothing before the first batch is there, so that most failures come before the first byte. */
export async function writeDocument(document: Document, rows: RowSource, sink: Sink): Promise<void> {
  const encode = rowEncoder(document.layout, rows.terms);
  let batch = await rows.next();
  let full = sink.write(document.head);
  let skip = document.separated;
  for (; batch; batch = await rows.next()) {
    for (let row = 0; row < batch.length;) {
      if (full) await full;
      const { chunk, end } = encode(batch, row);
      full = sink.write(!skip ? chunk : typeof chunk === 'string' ? chunk.slice(1) : chunk.subarray(1));
      skip = false;
      row = end;
    }
    // A failed write must not be left unheard while the next batch is made.
    if (full) await full;
  }
  if (full) await full;
  await sink.write(document.tail);
}

/** Cells with a delimiter between them, in which a missing term is empty. */
export function delimitedCells(count: number, delimiter: string): RowLayout['cells'] {
  return Array.from({ length: count }, (_, column) => {
    const lead = column === 0 ? '' : delimiter;
    return { first: lead, later: lead, unbound: lead };
  });
}
