// The pairs of rows that a join finds for one left batch: checks what the join method left unchecked, and merges the
// two sides into columns.
import type { Predicate } from '../../expr/context.js';
import type { JoinRule, Plan, Variables } from '../../plan/plan.js';
import type { Batch } from '../../rdf/batch.js';
import { UNBOUND } from '../../rdf/ids.js';
import { variablesOf } from '../../sparql/expression-variables.js';
import type { Buffers } from '../buffers.js';
import { gather } from '../../expr/vector/buffers.js';
import { fillUnbound, gatherOptional } from '../columns.js';
import type { ExecutionContext } from '../context.js';
import { compileConditions } from '../filter.js';
import type { RangeReader } from '../range-reader.js';

/** Builds merged rows with a given list of variables. */
export class Merger {
  readonly #lefts: readonly number[];
  readonly #rights: readonly number[];
  readonly #buffers: Buffers;
  readonly #targets: (Int32Array | undefined)[];
  #spare: Int32Array | undefined = undefined;

  constructor(variables: Variables, left: Plan, right: Variables, buffers: Buffers) {
    this.#lefts = variables.map((variable) => left.variables.indexOf(variable));
    this.#rights = variables.map((v, c) => (this.#lefts[c] < 0 || left.loose.includes(v) ? right.indexOf(v) : -1));
    this.#buffers = buffers;
    this.#targets = variables.map(() => undefined);
  }

  /**
   * Row i merges left row `leftRows[i]` with right row `rightRows[i]`, or with none if that is negative. Without a list
   * of rows for a side, its rows are taken as they stand.
   */
  merge(
    left: Batch,
    leftRows: Int32Array | undefined,
    right: readonly Int32Array[],
    rightRows: Int32Array | undefined,
    length: number,
  ): Batch {
    const columns = this.#lefts.map((l, c) => {
      const r = this.#rights[c];
      if (r < 0 && !leftRows) return left.columns[l];
      if (l < 0 && !rightRows) return right[r];
      const target = (this.#targets[c] ??= this.#buffers.ids());
      if (l < 0 && rightRows) return gatherOptional(right[r], rightRows, length, target);
      if (leftRows) gather(left.columns[l], leftRows, length, target);
      else target.set(left.columns[l].subarray(0, length));
      if (r < 0) return target;
      const other = rightRows
        ? gatherOptional(right[r], rightRows, length, (this.#spare ??= this.#buffers.ids()))
        : right[r];
      return fillUnbound(target, other, length);
    });
    return { length, columns };
  }
}

export class Pairs {
  readonly reader: RangeReader;
  /** Whether every row in a left row's range is a match. */
  readonly plain: boolean;
  /** The left and the right column of each shared variable that must be checked. */
  readonly #shared: (readonly [left: number, right: number])[] = [];
  /** For MINUS, those of them of which one must be bound on both sides. */
  readonly #overlap: (readonly [left: number, right: number])[] | undefined;
  readonly #rule: JoinRule;
  readonly #left: Plan;
  readonly #context: ExecutionContext;
  readonly #buffers: Buffers;
  #condition: { merger: Merger; predicate: Predicate } | undefined = undefined;
  #selection: Int32Array | undefined = undefined;

  /** `held` are the variables on which the ranges already agree with their left rows. */
  constructor(
    reader: RangeReader,
    left: Plan,
    held: Variables,
    rule: JoinRule,
    context: ExecutionContext,
    buffers: Buffers,
  ) {
    this.reader = reader;
    this.#rule = rule;
    this.#left = left;
    this.#context = context;
    this.#buffers = buffers;
    for (let column = 0; column < reader.variables.length; column++) {
      const other = left.variables.indexOf(reader.variables[column]);
      if (other >= 0) this.#shared.push([other, column]);
    }
    const { overlap } = rule;
    const open = overlap && !held.some((variable) => overlap.includes(variable));
    this.#overlap = open ? this.#shared.filter(([column]) => overlap.includes(left.variables[column])) : undefined;
    this.plain = reader.exact && this.#shared.length === 0 && !open && rule.conditions.length === 0;
  }

  /** Leaves the next matches in the reader's `owners` and `columns`, and returns how many there are, perhaps none. */
  read(left: Batch): number {
    const { reader } = this;
    let count = reader.read(this.#context.batchSize);
    if (!reader.done) this.#context.checkpoint();
    if (this.plain || count === 0) return count;

    const selection = (this.#selection ??= this.#buffers.ids());
    for (const [l, r] of this.#shared) {
      count = this.#keep(
        selectCompatible(left.columns[l], reader.owners, reader.columns[r], count, selection),
        count,
        selection,
      );
    }
    if (this.#overlap)
      count = this.#keep(this.#selectOverlapping(left, this.#overlap, count, selection), count, selection);
    if (this.#rule.conditions.length === 0 || count === 0) return count;
    const { merger, predicate } = (this.#condition ??= this.#compile());
    return this.#keep(
      predicate(merger.merge(left, reader.owners, reader.columns, undefined, count), selection),
      count,
      selection,
    );
  }

  #compile(): { merger: Merger; predicate: Predicate } {
    const { conditions } = this.#rule;
    const right = this.reader.variables;
    const variables = variablesOf(conditions).filter((v) => this.#left.variables.includes(v) || right.includes(v));
    return {
      merger: new Merger(variables, this.#left, right, this.#buffers),
      predicate: compileConditions(conditions, variables, this.#context),
    };
  }

  #keep(kept: number, count: number, selection: Int32Array): number {
    if (kept === count) return kept;
    const { owners, columns } = this.reader;
    gather(owners, selection, kept, owners);
    for (const column of columns) gather(column, selection, kept, column);
    return kept;
  }

  #selectOverlapping(
    left: Batch,
    overlap: readonly (readonly [number, number])[],
    count: number,
    selection: Int32Array,
  ): number {
    const { owners, columns } = this.reader;
    let kept = 0;
    for (let i = 0; i < count; i++) {
      if (overlap.some(([l, r]) => left.columns[l][owners[i]] !== UNBOUND && columns[r][i] !== UNBOUND))
        selection[kept++] = i;
    }
    return kept;
  }
}

function selectCompatible(
  left: Int32Array,
  owners: Int32Array,
  right: Int32Array,
  count: number,
  selection: Int32Array,
): number {
  let kept = 0;
  for (let i = 0; i < count; i++) {
    const id = left[owners[i]];
    if (id === right[i] || id === UNBOUND || right[i] === UNBOUND) selection[kept++] = i;
  }
  return kept;
}
