// COUNT(*) over all rows. It asks its input for the number, which scans and joins often know without listing rows.
import type { Batch } from '../rdf/batch.js';
import { TrefoilError } from '../rdf/errors.js';
import { integerId } from '../rdf/ids.js';
import { literal } from '../rdf/terms.js';
import { XSD_INTEGER } from '../rdf/vocabulary.js';
import type { QueryTerms } from '../store/query-terms.js';
import { Operator } from './operator.js';

export function countId(count: number, terms: QueryTerms): number {
  return integerId(count) || terms.id(literal(BigInt(count).toString(), XSD_INTEGER));
}

export class Count extends Operator<'count'> {
  readonly #input = this.attach(this.plan.inputs[0]);
  #done = false;

  protected async produce(): Promise<Batch | undefined> {
    if (this.#done) return undefined;
    this.#done = true;
    const count = await this.#input.count();
    if (!Number.isSafeInteger(count)) throw new TrefoilError('LIMIT_EXCEEDED', 'A count of rows has passed 2⁵³.');
    const column = Int32Array.of(countId(count, this.context.terms));
    return { length: 1, columns: this.plan.variables.map(() => column) };
  }
}
