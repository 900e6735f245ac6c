// What a run gathers beside triples. A rule may meet the same match twice, so nothing here is kept twice.
import type { Term } from '../rdf/terms.js';
import type { Call } from './rule.js';

export interface Inconsistency {
  readonly rule: string;
  readonly message: string;
  readonly terms: readonly Term[];
}

export const MOST_REPORTS_PER_RULE = 100;

export class Findings {
  readonly inconsistencies: Inconsistency[] = [];
  /** The ids of the terms whose inferred triples stay out of the result. */
  readonly hidden = new Set<number>();
  readonly #reported = new Map<Call, Set<string>>();
  readonly #printed = new Set<string>();
  readonly #print: (line: string) => void;

  constructor(print: (line: string) => void) {
    this.#print = print;
  }

  /** The same terms in another order are the same fault. */
  addInconsistency(call: Call, inconsistency: Inconsistency): void {
    const reported = this.#reported.get(call) ?? new Set();
    this.#reported.set(call, reported);
    if (reported.size === MOST_REPORTS_PER_RULE) return;
    const key = JSON.stringify(inconsistency.terms.toSorted());
    if (reported.size < reported.add(key).size) this.inconsistencies.push(inconsistency);
  }

  print(line: string): void {
    if (this.#printed.size < this.#printed.add(line).size) this.#print(line);
  }
}
