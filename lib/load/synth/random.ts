// A seeded source of random numbers that gives the same ones everywhere: a Weyl sequence through MurmurHash3's mixer.

function mix(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

export class Random {
  private counter = 0;
  /** It changes whenever the counter comes round, so that a long output does not repeat itself. */
  private key: number;

  constructor(seed: number) {
    this.key = mix(mix(seed | 0) + Math.floor(seed / 2 ** 32) + 1);
  }

  /** From 0 up to 1. */
  fraction(): number {
    this.counter = (this.counter + 0x9e3779b9) | 0;
    if (this.counter === 0) this.key = mix(this.key + 1);
    return (mix(mix(this.counter) ^ this.key) >>> 0) / 2 ** 32;
  }

  /** A whole number from 0 up to `end`. */
  below(end: number): number {
    return Math.floor(this.fraction() * end);
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)];
  }
}
