// Runs and counts the tests of a suite that is run from the command line.
import { inspect } from 'node:util';

export class Tally {
  passed = 0;
  failed = 0;
  skipped = 0;
  #total;

  /** Whatever this counts, the total counts too. */
  constructor(total) {
    this.#total = total;
  }

  #count(outcome) {
    this[outcome]++;
    this.#total?.#count(outcome);
  }

  /** A test with an excuse counts as skipped if it fails, and as failed if it passes. */
  async run(id, test, excuse) {
    let failure;
    try {
      await test();
    } catch (error) {
      failure = error?.code === 'ERR_ASSERTION' ? error.message : inspect(error);
    }
    if (excuse && failure !== undefined) {
      console.log(`SKIP ${id}: ${excuse}`);
      return this.#count('skipped');
    }
    if (excuse) failure = 'It passes, but is listed as an expected failure.';
    if (failure !== undefined) console.log(`FAIL ${id}\n${failure.replace(/^/gm, '    ')}`);
    this.#count(failure === undefined ? 'passed' : 'failed');
  }

  toString() {
    return `${this.passed} passed, ${this.failed} failed, ${this.skipped} skipped`;
  }

  /** Prints the count and sets the exit status. A run of no tests is a failure. */
  finish() {
    console.log(String(this));
    if (this.failed > 0 || this.passed + this.skipped === 0) process.exitCode = 1;
  }
}
