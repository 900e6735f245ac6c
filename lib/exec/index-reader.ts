// Reads ranges of positions in an index, as few and as long runs as it can, since starting on one is dear.
import { RangeReader } from './range-reader.js';

/** From this many on, `fill` beats a loop. */
const MANY = 24;

export abstract class IndexReader extends RangeReader {
  read(limit: number): number {
    const { starts, ends, count, owners } = this;
    let range = this.range;
    let position = this.position;
    let rows = 0;
    // Neighbouring ranges are copied as one.
    let from = 0;
    let to = 0;
    while (range < count && rows < limit) {
      const end = ends[range];
      const taken = (end - position < limit - rows ? end - position : limit - rows) | 0;
      if (taken > 0) {
        if (position !== to) {
          if (to > from) this.copy(from, to, (rows - (to - from)) | 0);
          from = position;
        }
        if (taken >= MANY) owners.fill(range, rows, rows + taken);
        else for (let i = 0; i < taken; i++) owners[rows + i] = range;
        rows += taken;
        to = position += taken;
      }
      if (position >= end && ++range < count) position = starts[range];
    }
    if (to > from) this.copy(from, to, (rows - (to - from)) | 0);
    this.range = range;
    this.position = position;
    return rows;
  }

  /** Copies the rows from `start` up to `end` to the columns, from `offset` on. */
  protected abstract copy(start: number, end: number, offset: number): void;
}
