// This process's writes. Each swap also checks that the writer still owns its range of page ids, and records how far the
// range is committed. So whatever lies past that point in a range without an owner can be deleted, and never be missed.
import { checkIdsLeft } from '../../pages/format.js';
import { NO_PAGE, type Pages, type RootSwap } from '../../pages/page-store.js';
import { Queue } from '../../queue.js';
import type { LocalCache } from '../local-cache.js';
import type { Buckets } from '../nats/buckets.js';
import { harmless, type Register, type Reservation, type State } from '../nats/register.js';

const MAX_LOOSE = 10_000;

export function disowned(state: State, which: (reservation: Reservation) => boolean): State | undefined {
  const chosen = (reservation: Reservation): boolean => reservation.owner !== undefined && which(reservation);
  if (!state.reservations.some(chosen)) return undefined;
  const reservations = state.reservations.map((one) => (chosen(one) ? { ...one, owner: undefined } : one));
  return { ...state, reservations };
}

export class Writing {
  /** Whether it has ever reserved ids. */
  began = false;
  readonly #owner: string;
  readonly #register: Register;
  readonly #buckets: Buckets;
  readonly #cache: LocalCache<unknown>;
  /** The end of the range in use. */
  #end: number | undefined;
  /** Pages that were sent since the last commit, and not deleted. NO_PAGE stands for more than are listed. */
  readonly #loose = new Set<number>();
  readonly #queue = new Queue();

  constructor(owner: string, register: Register, buckets: Buckets, cache: LocalCache<unknown>) {
    this.#owner = owner;
    this.#register = register;
    this.#buckets = buckets;
    this.#cache = cache;
  }

  get hasIds(): boolean {
    return this.#register.state.reservations.some(this.#inUse);
  }

  reserveIds(count: number): Promise<number> {
    return this.#queue.run(async () => {
      let first = 0;
      this.began = true;
      this.#end = undefined;
      await this.#register
        .update((state) => {
          first = state.unreserved;
          checkIdsLeft(first + count);
          const { reservations } = disowned(state, ({ owner }) => owner === this.#owner) ?? state;
          const reservation = { owner: this.#owner, next: first, end: first + count };
          return { ...state, unreserved: reservation.end, reservations: [...reservations, reservation] };
        })
        .catch(harmless);
      this.#end = first + count;
      return first;
    });
  }

  write(pages: Pages): Promise<void> {
    return this.#queue.run(() => this.#write(pages));
  }

  swapRoot({ expected, root, pages, deletions }: RootSwap): Promise<boolean> {
    // The commit's page is among these, and has the highest id of its transaction.
    const next = [...pages.keys()].reduce((highest, id) => Math.max(highest, id), 0) + 1;
    const swapped = (state: State): State | undefined => {
      if (state.root !== expected || (this.began && !state.reservations.some(this.#inUse))) return undefined;
      const advanced = (one: Reservation): Reservation => ({ ...one, next: Math.max(one.next, next) });
      return {
        ...state,
        root,
        reservations: state.reservations.map((one) => (this.#inUse(one) ? advanced(one) : one)),
      };
    };
    return this.#queue.run(async () => {
      try {
        if (this.#register.state.root !== expected) await this.#register.refresh();
        if (!swapped(this.#register.state)) return false;
        await this.#write(pages);
        if (!(await this.#register.update(swapped))) return false;
      } catch (error) {
        this.#end = undefined;
        throw error;
      }
      this.#loose.clear();
      await this.delete(deletions);
      return true;
    });
  }

  async delete(ids: readonly number[]): Promise<void> {
    if (ids.length === 0) return;
    await this.#buckets.delete(ids);
    await this.#cache.remove(ids);
    for (const id of ids) this.#loose.delete(id);
  }

  /** For a writer that takes over from one that was ended in the middle of its work. */
  forgetRange(): Promise<void> {
    return this.#queue.run(async () => void (this.#end = undefined));
  }

  /** Leaves the ranges that are no longer in use to be swept. */
  async tidy(): Promise<void> {
    const idle = (one: Reservation): boolean => one.owner === this.#owner && one.end !== this.#end;
    if (!this.#register.state.reservations.some(idle)) return;
    await this.#queue.run(() => this.#register.update((state) => disowned(state, idle)));
  }

  /** A range that has nothing to sweep is simply forgotten. */
  async end(): Promise<void> {
    await this.#queue.settled();
    if (this.hasIds && this.#loose.size === 0) {
      await this.#register.update((state) => ({
        ...state,
        reservations: state.reservations.filter((one) => !this.#inUse(one)),
      }));
    }
    this.#end = undefined;
    await this.tidy();
  }

  readonly #inUse = ({ owner, end }: Reservation): boolean => owner === this.#owner && end === this.#end;

  async #write(pages: Pages): Promise<void> {
    for (const id of pages.keys()) this.#loose.add(this.#loose.size < MAX_LOOSE ? id : NO_PAGE);
    await this.#buckets.write(pages);
    for (const [id, page] of pages) this.#cache.add(id, page);
    await this.#cache.room();
  }
}
