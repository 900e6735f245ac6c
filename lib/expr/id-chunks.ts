// Room for something about each of a dictionary's ids, in chunks that are made as they are needed, up to a limit.

export const CHUNK_IDS = 2048;
const CHUNK_SHIFT = Math.log2(CHUNK_IDS);
const RECENT = 64;

export class IdChunks<Chunk> {
  readonly #make: () => Chunk;
  readonly #most: number;
  readonly #all = new Map<number, Chunk>();
  /** A chunk has one place here, given by the low bits of its number. */
  readonly #recent = new Array<Chunk | undefined>(RECENT).fill(undefined);
  readonly #numbers = new Array<number>(RECENT).fill(-1);

  constructor(make: () => Chunk, most: number) {
    this.#make = make;
    this.#most = most;
  }

  /** The chunk in which the id has the place `id % CHUNK_IDS`, or undefined if there is no room for it. */
  of(id: number): Chunk | undefined {
    const number = id >> CHUNK_SHIFT;
    return this.#numbers[number & (RECENT - 1)] === number ? this.#recent[number & (RECENT - 1)] : this.#fetch(number);
  }

  #fetch(number: number): Chunk | undefined {
    let chunk = this.#all.get(number);
    if (chunk === undefined && this.#all.size < this.#most) this.#all.set(number, (chunk = this.#make()));
    this.#numbers[number & (RECENT - 1)] = number;
    return (this.#recent[number & (RECENT - 1)] = chunk);
  }
}
