// The index join: looks a quad pattern up for a whole batch of left rows at once.
import type { Batch } from '../../rdf/batch.js';
import type { Variable } from '../../sparql/algebra.js';
import { Lookup } from '../lookup.js';
import { QuadReader } from '../quad-reader.js';
import { Join } from './join.js';
import type { Pairs } from './pairs.js';

interface Prepared {
  readonly lookup: Lookup;
  readonly pairs: Pairs;
  /** Whether a key may be unbound. */
  readonly loose: boolean;
}

export class IndexJoin extends Join<'index-join'> {
  #prepared: Prepared | undefined = undefined;

  protected match(batch: Batch): Pairs {
    const { lookup, pairs, loose } = (this.#prepared ??= this.#prepare());
    lookup.find(batch, this.starts, this.ends);
    if (loose) lookup.widenUnbound(batch.length, this.starts, this.ends);
    return pairs;
  }

  #prepare(): Prepared {
    const { access } = this.plan.step;
    const { variables, loose } = this.left.plan;
    const held: Variable[] = [];
    const all: Variable[] = [];
    let trusted = access.prefix;
    for (const [column, place] of access.places.entries()) {
      if (typeof place !== 'string' || all.includes(place)) continue;
      all.push(place);
      if (column < trusted && loose.includes(place)) trusted = column;
      if (column < trusted) held.push(place);
    }
    const cursor = this.context.snapshot.indexes[access.index].cursor();
    const reader = new QuadReader(cursor, access, this.toRead(all, held), this.buffers, trusted);
    return {
      lookup: new Lookup(cursor, access, variables, this.buffers),
      pairs: this.pairsFrom(reader, held),
      loose: trusted < access.prefix,
    };
  }
}
