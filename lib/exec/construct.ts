// CONSTRUCT: fills a template in for each solution. https://www.w3.org/TR/sparql11-query/#construct
import { randomUUID } from 'node:crypto';
import type { Batch } from '../rdf/batch.js';
import { UNBOUND } from '../rdf/ids.js';
import { BLANK, blank, IRI, kindOf, type Term } from '../rdf/terms.js';
import { isVariable, type Slot, type TriplePattern } from '../sparql/algebra.js';
import { IdTable } from '../store/id-table.js';
import { Buffers } from './buffers.js';
import { gather } from '../expr/vector/buffers.js';
import type { ExecutionContext } from './context.js';
import { selectFirsts } from './distinct.js';
import type { Operator } from './operator.js';

/** Batches of subjects, predicates and objects, made from an operator's solutions. It does not close the operator. */
export interface TripleSource {
  next(): Promise<Batch | undefined>;
  release(): void;
}

export class Construct implements TripleSource {
  readonly #input: Operator;
  readonly #context: ExecutionContext;
  readonly #buffers = new Buffers();
  readonly #columns = [this.#buffers.ids(), this.#buffers.ids(), this.#buffers.ids()];
  /** For each place of the template, its id for the current row. */
  readonly #places: readonly ((batch: Batch) => number)[];
  readonly #seen: IdTable | undefined;
  readonly #blanks = new Map<Term, number>();
  #blankPrefix: string | undefined = undefined;
  #blankCount = 0;
  #batch: Batch | undefined = undefined;
  #row = 0;
  #place = 0;

  /** With `distinct`, the solutions are known to give no triple twice. */
  constructor(input: Operator, template: readonly TriplePattern[], distinct: boolean, context: ExecutionContext) {
    this.#input = input;
    this.#context = context;
    this.#places = template
      .flatMap(({ subject, predicate, object }) => [subject, predicate, object])
      .map((slot) => this.#reader(slot));
    this.#seen = distinct ? undefined : new IdTable(3, context.memory);
  }

  async next(): Promise<Batch | undefined> {
    while (this.#places.length > 0 && (this.#batch ??= await this.#input.next())) {
      const length = this.#dropRepeats(this.#fill(this.#batch));
      if (length > 0) return { length, columns: this.#columns };
    }
    return undefined;
  }

  release(): void {
    this.#buffers.release();
  }

  /** Makes triples until the batch or the room runs out. One with an unbound or misplaced term is left out. */
  #fill(batch: Batch): number {
    const { terms, batchSize } = this.#context;
    const [subjects, predicates, objects] = this.#columns;
    const places = this.#places;
    let count = 0;
    while (count < batchSize && this.#batch) {
      const subject = (subjects[count] = places[this.#place++](batch));
      const predicate = (predicates[count] = places[this.#place++](batch));
      const object = (objects[count] = places[this.#place++](batch));
      const bound = subject !== UNBOUND && predicate !== UNBOUND && object !== UNBOUND;
      if (bound && terms.kind(predicate) === IRI && (terms.kind(subject) === IRI || terms.kind(subject) === BLANK))
        count++;
      if (this.#place < places.length) continue;
      this.#place = 0;
      if (this.#blanks.size > 0) this.#blanks.clear();
      if (++this.#row === batch.length) [this.#batch, this.#row] = [undefined, 0];
    }
    return count;
  }

  #dropRepeats(count: number): number {
    if (!this.#seen) return count;
    const known = this.#seen.size;
    const numbers = new Int32Array(count);
    this.#seen.insert(this.#columns, count, numbers);
    const kept = selectFirsts(numbers, count, known, numbers);
    if (kept < count) for (const column of this.#columns) gather(column, numbers, kept, column);
    return kept;
  }

  #reader(slot: Slot): (batch: Batch) => number {
    if (isVariable(slot)) {
      const column = this.#input.plan.variables.indexOf(slot);
      return (batch) => (column < 0 ? UNBOUND : batch.columns[column][this.#row]);
    }
    if (kindOf(slot) === BLANK) return () => this.#blanks.get(slot) ?? this.#newBlank(slot);
    const id = this.#context.terms.id(slot);
    return () => id;
  }

  #newBlank(label: Term): number {
    this.#blankPrefix ??= `c${randomUUID().replaceAll('-', '').slice(-12)}_`;
    const id = this.#context.terms.id(blank(this.#blankPrefix + this.#blankCount++));
    this.#blanks.set(label, id);
    return id;
  }
}
