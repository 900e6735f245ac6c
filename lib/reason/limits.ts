// What stops rules that never end. One number, the limit on inferred triples, sets all bounds but that on memory.
import { TrefoilError } from '../rdf/errors.js';

const BASE_LIMIT = 10_000_000;
const LIMIT_PER_INPUT_TRIPLE = 10;
const LIMIT_PER_TERM = 10;
const LIMIT_PER_ROUND = 1000;
/** New terms are kept on V8's heap, which would end the process if it ran out. */
const MAX_TERM_BYTES = 512 * 2 ** 20;

const written = (count: number): string => Math.floor(count).toLocaleString('en-US');

function exceeded(problem: string): never {
  throw new TrefoilError('LIMIT_EXCEEDED', problem);
}

/** Only computed terms can keep rules going for ever. A counter would take days to reach the limit on triples. */
export class Limits {
  readonly #triples: number;
  /** A limit below the default is meant for triples alone. */
  readonly #scale: number;

  constructor(limit: number | undefined, inputTriples: number) {
    const usual = BASE_LIMIT + LIMIT_PER_INPUT_TRIPLE * inputTriples;
    this.#triples = limit ?? usual;
    this.#scale = Math.max(usual, this.#triples);
  }

  checkTriples(count: number): void {
    if (count <= this.#triples) return;
    exceeded(
      `More than the limit of ${written(this.#triples)} triples were inferred. If the rules do end, raise the limit.`,
    );
  }

  checkTerms(count: number, bytes: number): void {
    if (bytes > MAX_TERM_BYTES) exceeded(`The new terms take more than the limit of ${MAX_TERM_BYTES >> 20} MB.`);
    if (count * LIMIT_PER_TERM <= this.#scale) return;
    const problem = `More than ${written(this.#scale / LIMIT_PER_TERM)} new terms were made.`;
    exceeded(`${problem} If the rules do end, set the limit to ${LIMIT_PER_TERM} times the terms that they make.`);
  }

  /** Takes the number of rounds in which one rule has concluded something with a term that it computed. */
  checkRounds(count: number): void {
    if (count * LIMIT_PER_ROUND <= this.#scale) return;
    const problem = `It computed new triples in more than ${written(this.#scale / LIMIT_PER_ROUND)} rounds.`;
    exceeded(`${problem} If it does end, set the limit to ${written(LIMIT_PER_ROUND)} times the rounds that it takes.`);
  }
}
