// Runs the writes to a database's folder one at a time, and refuses all after one fails: they would be appended to a
// torn log, and be dropped at the next start.
import { TrefoilError } from '../../rdf/errors.js';
import { Queue } from '../queue.js';
import { translate } from './level-database.js';

export class WriteQueue extends Queue {
  readonly #path: string;
  #failure: TrefoilError | undefined;

  constructor(path: string) {
    super();
    this.#path = path;
  }

  override run<Result>(write: () => Result | Promise<Result>): Promise<Result> {
    return super.run(async () => {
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
  }

  /** Takes note that a write has failed, and gives the error to report. */
  fail(error: unknown): TrefoilError {
    const failure = error instanceof TrefoilError ? error : translate(error, 'write to', this.#path);
    if (failure.code !== 'CLOSED') this.#failure ??= failure;
    return failure;
  }
}
