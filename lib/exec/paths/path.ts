// The operators for property paths: one lists where a path may start, the other walks it from each row's start.
import type { Batch } from '../../rdf/batch.js';
import { UNBOUND } from '../../rdf/ids.js';
import { isVariable, type Slot, type Variable } from '../../sparql/algebra.js';
import { sliceOf } from '../columns.js';
import { Join } from '../joins/join.js';
import type { Pairs } from '../joins/pairs.js';
import { TableReader } from '../range-reader.js';
import { RowBuffer } from '../row-buffer.js';
import { Walker } from './walker.js';

/** Walks are remembered, for rows with the same start, until they have reached this many nodes in all. */
const MOST_REMEMBERED = 1 << 18;

type Range = readonly [start: number, end: number];

/** Extends each row by a list of nodes. Left batches are cut short where the lists get long. */
abstract class Walk<Name extends 'path' | 'path-starts'> extends Join<Name> {
  protected readonly walker = this.hold(new Walker(this.plan.step, this.context));
  protected readonly nodes = this.hold(new RowBuffer(1, this.context.memory));
  readonly #ranges = new Map<number | string, Range>();
  #pairs: Pairs | undefined = undefined;
  #rest: Batch | undefined = undefined;

  /** The variable that the nodes are bound to, if any. */
  protected abstract added(): Variable | undefined;
  /** The ids that a row's list depends on, but for its graph. */
  protected abstract endsOf(batch: Batch, row: number): readonly [start: number, end: number];
  /** Appends a row's list to `nodes`. */
  protected abstract list(start: number, end: number): void;

  protected override async nextLeft(): Promise<Batch | undefined> {
    const batch = this.#rest ?? (await this.left.next());
    if (!batch) return undefined;
    if (this.nodes.length + this.#ranges.size >= MOST_REMEMBERED) {
      this.nodes.length = 0;
      this.#ranges.clear();
    }
    const graphs = batch.columns[
      this.left.plan.variables.findIndex((variable) => variable === this.plan.step.graph)
    ] as Int32Array | undefined;
    let row = 0;
    for (; row < batch.length && this.nodes.length < MOST_REMEMBERED; row++) {
      const [start, end] = this.endsOf(batch, row);
      if (graphs) this.walker.edges.graph = graphs[row];
      const key = graphs || end !== UNBOUND ? `${start} ${end} ${this.walker.edges.graph}` : start;
      let range = this.#ranges.get(key);
      if (!range) {
        const first = this.nodes.length;
        this.list(start, end);
        this.#ranges.set(key, (range = [first, this.nodes.length]));
      }
      this.starts[row] = range[0];
      this.ends[row] = range[1];
    }
    this.#rest = row < batch.length ? sliceOf(batch, row, batch.length) : undefined;
    return sliceOf(batch, 0, row);
  }

  protected match(): Pairs {
    const added = this.added();
    return (this.#pairs ??= this.pairsFrom(
      new TableReader(this.nodes, added ? this.toRead([added], []) : [], this.buffers),
      [],
    ));
  }
}

export class PathStarts extends Walk<'path-starts'> {
  protected added(): Variable {
    return this.plan.step.variable;
  }

  protected endsOf(): Range {
    return [UNBOUND, UNBOUND];
  }

  protected list(): void {
    const starts = this.walker.starts();
    this.nodes.append({ length: starts.size, columns: [starts.since(0)] });
  }
}

export class PathJoin extends Walk<'path'> {
  readonly #start = this.#reader(this.plan.step.start);
  readonly #end = this.#reader(this.plan.step.end);

  protected added(): Variable | undefined {
    const { end } = this.plan.step;
    return isVariable(end) ? end : undefined;
  }

  protected endsOf(batch: Batch, row: number): Range {
    return [this.#start(batch, row), this.#end(batch, row)];
  }

  protected list(start: number, end: number): void {
    // Between two variables, a path of no steps links only nodes of the graph.
    if (this.plan.step.checked && !this.walker.edges.touches(start)) return;
    const reached = this.walker.reach(start, end);
    if (end === UNBOUND) this.nodes.append({ length: reached.size, columns: [reached.since(0)] });
    else if (reached.has(end)) this.nodes.append({ length: 1, columns: [Int32Array.of(end)] });
  }

  #reader(slot: Slot): (batch: Batch, row: number) => number {
    const column = isVariable(slot) ? this.left.plan.variables.indexOf(slot) : -1;
    const id = isVariable(slot) ? UNBOUND : this.context.terms.id(slot);
    return column < 0 ? () => id : (batch, row) => batch.columns[column][row];
  }
}
