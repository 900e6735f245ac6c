// The iterator that every operator is: READY when made, OPEN while it yields batches, CLOSED for good afterwards.
import type { OperatorName, Plan } from '../plan/plan.js';
import type { Batch } from '../rdf/batch.js';
import { TrefoilError } from '../rdf/errors.js';
import type { Variable } from '../sparql/algebra.js';
import type { IdSet } from '../store/id-set.js';
import { Buffers } from './buffers.js';
import type { ExecutionContext, Supplies } from './context.js';
import { Sieve } from './sieve.js';

export type State = 'READY' | 'OPEN' | 'CLOSED';

/** The first key of the worst row that an ORDER BY with a limit still keeps. */
export interface SortBound {
  readonly variable: Variable;
  readonly descending: boolean;
  readonly id: number;
}

interface Releasable {
  release(): void;
}

export abstract class Operator<Name extends OperatorName = OperatorName> {
  readonly plan: Plan<Name>;
  protected readonly context: ExecutionContext;
  protected readonly buffers: Buffers;
  /** The input, if any, that may drop a row early when this operator's consumer has no use for one of its values. */
  protected source: Operator | undefined = undefined;
  protected readonly supplies: Supplies | undefined;
  #state: State = 'READY';
  #inputs: Operator[] = [];
  #held: Releasable[] | undefined = undefined;
  #sieves: Sieve[] | undefined = undefined;

  constructor(plan: Plan<Name>, context: ExecutionContext, supplies: Supplies | undefined) {
    this.plan = plan;
    this.context = context;
    this.buffers = new Buffers(context.memory);
    this.supplies = supplies;
  }

  get state(): State {
    return this.#state;
  }

  open(): void {
    this.#expect('READY', 'open');
    this.#state = 'OPEN';
    for (const input of this.#inputs) input.open();
  }

  /** The next batch, which is never empty, or undefined after the last. One call ends before the next begins. */
  next(): Promise<Batch | undefined> {
    this.#expect('OPEN', 'read');
    const produce = this.#sieves ? this.#sieved : this.produce;
    return this.context.measurements ? this.#measure(produce, (batch) => batch?.length ?? 0) : produce.call(this);
  }

  /** How many rows there are, in place of any call of `next`. */
  count(): Promise<number> {
    this.#expect('OPEN', 'count');
    return this.context.measurements ? this.#measure(this.countRows, (rows) => rows) : this.countRows();
  }

  /** Passes over up to this many rows without yielding them, if it can, and returns how many it passed. */
  skip?(rows: number): number;

  /** A hint that rows are no longer wanted which sort after this. */
  cutOff?(bound: SortBound): void;

  /** A hint that rows are no longer wanted whose id for the first variable of the plan's order is below this one. */
  seek(id: number): void {
    if (this.source && this.source.plan.order[0] === this.plan.order[0]) this.source.seek(id);
  }

  /** A hint that only rows with one of these ids for a variable, which is always bound, are wanted. */
  restrict(variable: Variable, ids: IdSet): void {
    if (this.source && this.passesOn(variable)) this.source.restrict(variable, ids);
    else (this.#sieves ??= []).push(new Sieve(this.plan.variables, variable, ids, this.buffers));
  }

  /** Whether the variable's values come, already bound, from `source`. */
  passesOn(variable: Variable): boolean {
    const plan = this.source?.plan;
    return plan !== undefined && plan.variables.includes(variable) && !plan.loose.includes(variable);
  }

  /** Closes its inputs too. Batches that it yielded are invalid from here on. */
  close(): void {
    if (this.#state === 'CLOSED') this.#expect('OPEN', 'close');
    this.#state = 'CLOSED';
    for (const input of this.#inputs) input.close();
    if (this.#held) for (const held of this.#held) held.release();
    this.buffers.release();
  }

  protected abstract produce(): Promise<Batch | undefined>;

  protected async countRows(): Promise<number> {
    let rows = 0;
    for (let batch = await this.produce(); batch; batch = await this.produce()) rows += batch.length;
    return rows;
  }

  /** Makes the operator for a plan, which then opens and closes with this one. */
  protected attach(plan: Plan, supplies = this.supplies): Operator {
    const input = this.context.build(plan, supplies);
    this.#inputs.push(input);
    if (this.#state === 'OPEN') input.open();
    return input;
  }

  /** Closes an input before this operator closes. */
  protected detach(input: Operator): void {
    this.#inputs = this.#inputs.filter((other) => other !== input);
    input.close();
  }

  /** Releases something when this operator closes. */
  protected hold<T extends Releasable>(held: T): T {
    (this.#held ??= []).push(held);
    return held;
  }

  async #sieved(): Promise<Batch | undefined> {
    for (let batch = await this.produce(); batch; batch = await this.produce()) {
      for (const sieve of this.#sieves ?? []) batch = sieve.apply(batch);
      if (batch.length > 0) return batch;
    }
    return undefined;
  }

  async #measure<T>(work: () => Promise<T>, rowsOf: (result: T) => number): Promise<T> {
    const start = performance.now();
    const result = await work.call(this);
    const { rows, ms } = this.context.measurements?.get(this.plan) ?? { rows: 0, ms: 0 };
    this.context.measurements?.set(this.plan, { rows: rows + rowsOf(result), ms: ms + performance.now() - start });
    return result;
  }

  #expect(state: State, action: string): void {
    if (this.#state === state) return;
    throw new TrefoilError('INVALID_STATE', `Cannot ${action} a ${this.plan.step.operator} that is ${this.#state}.`);
  }
}

/** An operator over one input that treats each row by itself, so that hints pass through it. */
export abstract class RowOperator<Name extends OperatorName> extends Operator<Name> {
  protected readonly input = this.attach(this.plan.inputs[0]);
  protected override source = this.input;

  /** What is left of a batch, which may be nothing. */
  protected abstract transform(batch: Batch): Batch;

  protected async produce(): Promise<Batch | undefined> {
    for (let batch = await this.input.next(); batch; batch = await this.input.next()) {
      const result = this.transform(batch);
      if (result.length > 0) return result;
    }
    return undefined;
  }
}
