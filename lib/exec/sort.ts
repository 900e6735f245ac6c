// ORDER BY. Each key's ids are ranked once, and the rows are then ordered by counting. With a limit, only the best
// rows so far are kept, and the worst of those turns most later rows away unranked.
import { Cutoff, rankIds } from '../expr/order.js';
import type { Batch } from '../rdf/batch.js';
import { UNBOUND } from '../rdf/ids.js';
import type { MemoryMeter } from '../store/query-terms.js';
import { ColumnPicker } from './columns.js';
import { RowBuffer } from './row-buffer.js';
import { TableOperator } from './table.js';

/** Rows are not cut back to the limit until there are at least this many. */
const FEWEST_TO_CUT = 128;
/** What ordering takes for each row beyond the row itself: ranks, counts and two permutations. */
const WORKING_BYTES = 16;

export class Sort extends TableOperator<'sort'> {
  readonly #input = this.attach(this.plan.inputs[0]);
  readonly #rows = this.hold(new RowBuffer(this.#input.plan.variables.length, this.context.memory));
  readonly #keyColumns = this.plan.step.keys.map(({ variable }) => this.#input.plan.variables.indexOf(variable));

  protected async table(): Promise<Batch> {
    const { keys, limit } = this.plan.step;
    const { variables } = this.#input.plan;
    const rows = this.#rows;
    const picker = new ColumnPicker(variables, variables, this.buffers);
    const selection = this.buffers.ids();
    const first = this.#keyColumns[0];
    let cutoff: Cutoff | undefined;
    let worst = UNBOUND;
    for (let batch = await this.#input.next(); batch; batch = await this.#input.next()) {
      if (cutoff)
        batch = picker.selected(batch, selection, cutoff.select(batch.columns[first], batch.length, worst, selection));
      rows.append(batch);
      if (rows.length < Math.max(2 * limit, FEWEST_TO_CUT)) continue;
      this.#order();
      if (keys.length === 0) break;
      cutoff ??= this.hold(new Cutoff(keys[0].descending, this.context));
      worst = rows.columns[first][limit - 1];
      this.#input.cutOff?.({ variable: keys[0].variable, descending: keys[0].descending, id: worst });
    }
    this.#order();
    return new ColumnPicker(variables, this.plan.variables, this.buffers).all(rows);
  }

  /** Sorts the rows, stably, and cuts them back to the limit. */
  #order(): void {
    const { keys, limit } = this.plan.step;
    const { length, columns } = this.#rows;
    if (length <= 1) return;
    const { memory } = this.context;
    memory.charge(WORKING_BYTES * length);
    // Later keys are only ranked while earlier ones leave ties.
    const rankings: Ranking[] = [];
    while (rankings.length < keys.length && rankings.at(-1)?.count !== length) {
      const key = rankings.length;
      const ids = columns[this.#keyColumns[key]];
      const ranks = rankIds(
        key === 0 ? ids : whereTied(ids, length, rankings[0], Math.min(limit, length), memory),
        length,
        this.context,
      );
      rankings.push(ranking(ranks, length, keys[key].descending));
    }
    let order = memory.ids(length);
    for (let i = 0; i < length; i++) order[i] = i;
    for (const key of rankings.reverse()) {
      this.context.checkpoint();
      order = orderByRank(order, key, memory);
    }
    this.#rows.reorder(order, Math.min(length, limit));
    memory.release(WORKING_BYTES * length);
  }
}

interface Ranking {
  readonly ranks: Int32Array;
  /** How many different ranks there are. */
  readonly count: number;
}

function ranking(ranks: Int32Array, length: number, descending: boolean): Ranking {
  let highest = 0;
  for (let i = 0; i < length; i++) if (ranks[i] > highest) highest = ranks[i];
  if (descending) for (let i = 0; i < length; i++) ranks[i] = highest - ranks[i];
  return { ranks, count: highest + 1 };
}

/**
 * The ids of the rows that share their rank, unless that puts them past the limit. The others are left unbound, which
 * costs nothing to rank.
 */
function whereTied(
  ids: Int32Array,
  length: number,
  { ranks, count }: Ranking,
  limit: number,
  memory: MemoryMeter,
): Int32Array {
  const sizes = memory.ids(count);
  for (let i = 0; i < length; i++) sizes[ranks[i]]++;
  let end = 0;
  for (let before = 0; end < count && before < limit; end++) before += sizes[end];
  const tied = memory.ids(length);
  for (let i = 0; i < length; i++) if (ranks[i] < end && sizes[ranks[i]] > 1) tied[i] = ids[i];
  return tied;
}

function orderByRank(order: Int32Array, { ranks, count }: Ranking, memory: MemoryMeter): Int32Array {
  const next = memory.ids(count + 1);
  for (let i = 0; i < order.length; i++) next[ranks[i] + 1]++;
  for (let rank = 1; rank < count; rank++) next[rank] += next[rank - 1];
  const sorted = memory.ids(order.length);
  for (let i = 0; i < order.length; i++) sorted[next[ranks[order[i]]]++] = order[i];
  return sorted;
}
