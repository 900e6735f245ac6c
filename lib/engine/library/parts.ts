// An answer as lists of terms, which can cross threads.
import { UNBOUND } from '../../rdf/ids.js';
import type { Term } from '../../rdf/terms.js';
import type { Answer } from '../answer.js';

export interface AnswerPart {
  /** Three empty names for triples. */
  readonly variables: readonly string[];
  readonly length: number;
  /** Row after row. */
  readonly terms: readonly (Term | undefined)[];
}

/** Batches are gathered up to this many rows, so that a small answer is one message. */
const ROWS_PER_PART = 256;

/** Returns the last part, which may be empty. The caller closes the rows. */
export async function* partsOf(answer: Exclude<Answer, { type: 'boolean' }>): AsyncGenerator<AnswerPart, AnswerPart> {
  const { rows } = answer;
  const variables = answer.type === 'bindings' ? answer.variables : ['', '', ''];
  let part = { variables, length: 0, terms: [] as (Term | undefined)[] };
  for (let batch = await rows.next(); batch; batch = await rows.next()) {
    for (let row = 0; row < batch.length; row++) {
      for (let column = 0; column < variables.length; column++) {
        const id = batch.columns[column][row];
        part.terms.push(id === UNBOUND ? undefined : rows.terms.term(id));
      }
    }
    part.length += batch.length;
    if (part.length < ROWS_PER_PART) continue;
    yield part;
    part = { variables, length: 0, terms: [] };
  }
  return part;
}
