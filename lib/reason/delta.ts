// The facts that a rule has not yet seen, and those among them that fit a triple pattern.
import type { Batch } from '../rdf/batch.js';
import { UNBOUND } from '../rdf/ids.js';
import { isVariable, type Slot, type TriplePattern, type Variable } from '../sparql/algebra.js';
import type { Facts } from './facts.js';
import { slotsOf } from './rule.js';
import type { RunTerms } from './run-terms.js';

/** A triple pattern with its terms looked up. */
export class Atom {
  readonly slots: readonly Slot[];
  /** UNBOUND for a variable. */
  readonly ids: readonly number[];
  /** Each once. */
  readonly variables: readonly Variable[];

  constructor(pattern: TriplePattern, terms: RunTerms) {
    this.slots = slotsOf(pattern);
    this.ids = this.slots.map((slot) => (isVariable(slot) ? UNBOUND : terms.id(slot)));
    this.variables = [...new Set(this.slots.filter(isVariable))];
  }
}

export class Delta {
  readonly #log: readonly Int32Array[];
  readonly #rows: Int32Array;
  readonly #byPredicate = new Map<number, number[]>();

  /** The visible conclusions, from this one on. */
  constructor({ log, visible }: Facts, from: number) {
    this.#log = log;
    this.#rows = new Int32Array(visible - from);
    for (let row = from; row < visible; row++) {
      this.#rows[row - from] = row;
      const rows = this.#byPredicate.get(log[1][row]);
      if (rows) rows.push(row);
      else this.#byPredicate.set(log[1][row], [row]);
    }
  }

  /** The rows of the log that fit. */
  rowsOf({ slots, ids }: Atom): ArrayLike<number> {
    let rows: Int32Array | number[] = ids[1] === UNBOUND ? this.#rows : (this.#byPredicate.get(ids[1]) ?? []);
    for (let position = 0; position < 3 && rows.length > 0; position++) {
      const [column, id, twin] = [this.#log[position], ids[position], this.#log[slots.indexOf(slots[position])]];
      if (id !== UNBOUND && position !== 1) rows = rows.filter((row) => column[row] === id);
      else if (id === UNBOUND && twin !== column) rows = rows.filter((row) => column[row] === twin[row]);
    }
    return rows;
  }

  /** The values of the atom's variables in some of its rows, as the planner expects a seed: one column is sorted. */
  seed({ slots, variables }: Atom, rows: ArrayLike<number>): Batch {
    const columns = variables.map((variable) => {
      const [source, ids] = [this.#log[slots.indexOf(variable)], new Int32Array(rows.length)];
      for (let i = 0; i < ids.length; i++) ids[i] = source[rows[i]];
      return variables.length === 1 ? ids.sort() : ids;
    });
    return { length: rows.length, columns };
  }
}
