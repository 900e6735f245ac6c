// The nodes for !, && and ||, and for IF and COALESCE. Each operand sees only the rows that are still open.
import type { Batch } from '../../rdf/batch.js';
import { FALSE, TRUE, UNBOUND } from '../../rdf/ids.js';
import type { Expression } from '../../sparql/algebra.js';
import type { MemoryMeter } from '../../store/query-terms.js';
import { gather, NO_INTEGERS, selectAll, withRoom } from './buffers.js';
import { columnsOf, Node, type Scope, TestNode } from './node.js';
import { ERROR, type NumberColumn } from './numbers.js';

/** A node that is evaluated on some rows of a batch. */
export class Operand {
  readonly node: Node;
  readonly #used: readonly number[];
  readonly #columns: Int32Array[];
  readonly #memory: MemoryMeter;

  constructor(node: Node, expression: Expression, { variables, context }: Scope) {
    this.#memory = context.memory;
    this.node = node;
    this.#used = columnsOf(expression, variables);
    this.#columns = variables.map(() => NO_INTEGERS);
  }

  /** A batch of just these rows, with the columns that the node reads. */
  narrow(batch: Batch, rows: Int32Array, count: number): Batch {
    if (count === batch.length) return batch;
    const columns = this.#columns;
    for (const c of this.#used)
      columns[c] = gather(batch.columns[c], rows, count, withRoom(columns[c], count, this.#memory));
    return { length: count, columns };
  }
}

/** Takes out of `rows` those at the ascending `positions`, and returns how many are left. */
function remove(rows: Int32Array, count: number, positions: Int32Array, removed: number): number {
  let left = 0;
  for (let i = 0, next = 0; i < count; i++) {
    if (next < removed && positions[next] === i) next++;
    else rows[left++] = rows[i];
  }
  return left;
}

export class NotNode extends TestNode {
  readonly #operand: Node;

  constructor(expression: Expression, scope: Scope, operand: Node) {
    super(expression, scope);
    this.#operand = operand;
  }

  override select(batch: Batch, wanted: number, selection: Int32Array): number {
    return this.#operand.select(batch, wanted === TRUE ? FALSE : TRUE, selection);
  }
}

export class ConnectiveNode extends TestNode {
  /** The value of which one operand is enough: FALSE for &&, TRUE for ||. */
  readonly #decisive: number;
  readonly #operands: readonly Operand[];
  #chosen = NO_INTEGERS;
  #open = NO_INTEGERS;

  constructor(expression: Expression, scope: Scope, decisive: number, operands: readonly Operand[]) {
    super(expression, scope);
    this.#decisive = decisive;
    this.#operands = operands;
  }

  override select(batch: Batch, wanted: number, selection: Int32Array): number {
    this.#chosen = withRoom(this.#chosen, batch.length, this.scope.context.memory);
    return wanted === this.#decisive ? this.#any(batch, wanted, selection) : this.#every(batch, wanted, selection);
  }

  #every(batch: Batch, wanted: number, selection: Int32Array): number {
    let count = this.#operands[0].node.select(batch, wanted, selection);
    for (let i = 1; i < this.#operands.length && count > 0; i++) {
      const operand = this.#operands[i];
      count = operand.node.select(operand.narrow(batch, selection, count), wanted, this.#chosen);
      gather(selection, this.#chosen, count, selection);
    }
    return count;
  }

  #any(batch: Batch, wanted: number, selection: Int32Array): number {
    const open = (this.#open = withRoom(this.#open, batch.length, this.scope.context.memory));
    let count = selectAll(batch.length, open);
    for (const operand of this.#operands) {
      const chosen = operand.node.select(operand.narrow(batch, open, count), wanted, this.#chosen);
      if (chosen > 0) count = remove(open, count, this.#chosen, chosen);
    }
    return remove(selection, selectAll(batch.length, selection), open, count);
  }
}

export class IfNode extends Node {
  readonly #condition: Node;
  /** For FALSE and for TRUE. */
  readonly #branches: readonly Operand[];
  #rows = NO_INTEGERS;

  constructor(expression: Expression, scope: Scope, condition: Node, consequent: Operand, alternative: Operand) {
    super(expression, scope);
    this.#condition = condition;
    this.#branches = [alternative, consequent];
  }

  override ids(batch: Batch): Int32Array {
    const result = this.idBuffer(batch.length).fill(UNBOUND, 0, batch.length);
    this.#forEachBranch(batch, (node, part, rows) => {
      const ids = node.ids(part);
      for (let i = 0; i < part.length; i++) result[rows[i]] = ids[i];
    });
    return result;
  }

  override numbers(batch: Batch): NumberColumn {
    const result = this.numberBuffer(batch.length);
    result.tags.fill(ERROR, 0, batch.length);
    this.#forEachBranch(batch, (node, part, rows) => {
      const { tags, values } = node.numbers(part);
      for (let i = 0; i < part.length; i++) result.set(rows[i], tags[i], values[i]);
    });
    return result;
  }

  #forEachBranch(batch: Batch, evaluate: (node: Node, part: Batch, rows: Int32Array) => void): void {
    const rows = (this.#rows = withRoom(this.#rows, batch.length, this.scope.context.memory));
    for (let truth = FALSE; truth <= TRUE; truth++) {
      const branch = this.#branches[truth - FALSE];
      evaluate(branch.node, branch.narrow(batch, rows, this.#condition.select(batch, truth, rows)), rows);
    }
  }
}

export class CoalesceNode extends Node {
  readonly #operands: readonly Operand[];
  #rows = NO_INTEGERS;

  constructor(expression: Expression, scope: Scope, operands: readonly Operand[]) {
    super(expression, scope);
    this.#operands = operands;
  }

  override ids(batch: Batch): Int32Array {
    const result = this.idBuffer(batch.length);
    this.#untilSettled(batch, (node, part, rows) => {
      const ids = node.ids(part);
      let open = 0;
      for (let i = 0; i < part.length; i++) {
        result[(rows[open] = rows[i])] = ids[i];
        open += +(ids[i] === UNBOUND);
      }
      return open;
    });
    return result;
  }

  /** A row that is OTHER may yet be an error, which the plain path then passes over. */
  override numbers(batch: Batch): NumberColumn {
    const result = this.numberBuffer(batch.length);
    this.#untilSettled(batch, (node, part, rows) => {
      const { tags, values } = node.numbers(part);
      let open = 0;
      for (let i = 0; i < part.length; i++) {
        result.set((rows[open] = rows[i]), tags[i], values[i]);
        open += +(tags[i] === ERROR);
      }
      return open;
    });
    return result;
  }

  /** `evaluate` moves the rows that are errors to the front, and counts them. */
  #untilSettled(batch: Batch, evaluate: (node: Node, part: Batch, rows: Int32Array) => number): void {
    const rows = (this.#rows = withRoom(this.#rows, batch.length, this.scope.context.memory));
    let open = selectAll(batch.length, rows);
    for (const operand of this.#operands)
      if (open > 0) open = evaluate(operand.node, operand.narrow(batch, rows, open), rows);
  }
}
