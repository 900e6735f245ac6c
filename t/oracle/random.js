// Seeded random choices (a counter through the finaliser of MurmurHash3), the same on every machine.

export class Random {
  #state;

  constructor(...seeds) {
    this.#state = 0;
    for (const seed of seeds) this.#state = (this.#next() * 2 ** 32) ^ seed;
  }

  #next() {
    let bits = (this.#state = (this.#state + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  }

  chance(probability) {
    return this.#next() < probability;
  }

  /** Both ends are included. */
  between(least, most) {
    return least + Math.floor(this.#next() * (most - least + 1));
  }

  pick(items) {
    return items[this.between(0, items.length - 1)];
  }

  several(least, most, make) {
    return Array.from({ length: this.between(least, most) }, make);
  }

  /** Takes pairs of a weight and a function, and calls one of the functions. */
  weighted(...choices) {
    let point = this.#next() * choices.reduce((sum, [weight]) => sum + weight, 0);
    return choices.find(([weight]) => (point -= weight) < 0)[1]();
  }
}
