// Runs the writes to a database's folder one at a time, and refuses all after one fails: they would be appended to a
// torn log, and be dropped at the next start.
import { TrefoilError } from '../../rdf/errors.js';
import { translate } from './level-database.js';

export class WriteQueue {
  readonly #path: string;
  #last: Promise<unknown> = Promise.resolve();
  #failure: TrefoilError | undefined;

  constructor(path: string) {
    this.#path = path;
  }

  run<Result>(write: () => Result | Promise<Result>): Promise<Result> {
    const result = this.#last.then(async () => {
      if (this.#failure) {
        const first = this.#failure.cause instanceof TrefoilError ? this.#failure.cause : this.#failure;
        const message = `${first.message}. It takes no more writes until it is opened again.`;
        throw new TrefoilError(first.code, message, { cause: first });
      }
      try {
        return await write();
      } catch (error) {
        throw this.fail(error);
      }
    });
    this.#last = result.catch(() => {});
    return result;
  }

  /** Takes note that a write has failed, and gives the error to report. */
  fail(error: unknown): TrefoilError {
    const failure = error instanceof TrefoilError ? error : translate(error, 'write to', this.#path);
    if (failure.code !== 'CLOSED') this.#failure ??= failure;
    return failure;
  }

  /** Waits for the writes so far, whatever becomes of them. */
  async settled(): Promise<void> {
    await this.#last;
  }
}
