// Runs pieces of asynchronous work one at a time, in the order in which they came.

export class Queue {
  #last: Promise<unknown> = Promise.resolve();

  /** Work that fails does not stop what follows it. */
  run<Result>(work: () => Result | Promise<Result>): Promise<Result> {
    const result = this.#last.then(work);
    this.#last = result.catch(() => {});
    return result;
  }

  /** Waits for the work so far, whatever becomes of it. */
  async settled(): Promise<void> {
    await this.#last;
  }
}
