// A cache by string that forgets its oldest entries once their keys are together too long.

/** What an entry counts for besides its key, so that short keys cannot make the entries many. */
const ENTRY_WEIGHT = 200;

export class BoundedCache<Value> {
  readonly #entries = new Map<string, Value>();
  readonly #capacity: number;
  #weight = 0;

  /** The capacity is in characters of keys. */
  constructor(capacity: number) {
    this.#capacity = capacity;
  }

  get(key: string): Value | undefined {
    return this.#entries.get(key);
  }

  set(key: string, value: Value): void {
    if (!this.#entries.has(key)) this.#weight += key.length + ENTRY_WEIGHT;
    this.#entries.set(key, value);
    if (this.#weight <= this.#capacity) return;
    // Finding the oldest entry means stepping over those deleted before it, so many go at once.
    for (const oldest of this.#entries.keys()) {
      if (this.#weight <= 0.75 * this.#capacity) break;
      this.#entries.delete(oldest);
      this.#weight -= oldest.length + ENTRY_WEIGHT;
    }
  }
}
