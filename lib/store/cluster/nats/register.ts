// The one thing in a cluster that changes: the root, with the page ids that writers have reserved. Each state is a
// message in a stream of its own, stored only if the one before it is the stream's last. A key-value bucket's check of
// one subject's revision will not do: servers up to 2.9.20 make it before replication, and let two rivals both pass.
import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { TrefoilError } from '../../../rdf/errors.js';
import { FORMAT_VERSION, formatTooNew } from '../../pages/format.js';
import { Queue } from '../../queue.js';
import { type JetStream, Unanswered, WRONG_LAST_SEQUENCE } from './jetstream.js';

/** How many earlier states stay, for a writer to look up whether its swap took place. */
export const ROOT_HISTORY = 50_000;

/** What is settled when a database is made. */
export interface Shape {
  readonly format: number;
  readonly identity: string;
  readonly buckets: number;
}

/** Page ids of one writer. Those from `next` on belong to no commit. */
export interface Reservation {
  /** The id of a lease. Without one, nothing from the range can be committed any more. */
  readonly owner?: string;
  readonly next: number;
  readonly end: number;
}

export interface State {
  readonly shape?: Shape;
  readonly root?: string;
  /** The lowest page id that no writer has reserved. */
  readonly unreserved: number;
  readonly reservations: readonly Reservation[];
  /** What only versions before this one use has been deleted. */
  readonly collected: number;
  /** Part of every page's subject. */
  readonly space: number;
}

/** Names one state for good, even if the stream loses messages and numbers others the same. */
export interface Mark {
  readonly revision: number;
  readonly nonce: string;
}

interface Entry extends Mark {
  readonly state: State;
}

const NO_ENTRY: Entry = { revision: 0, nonce: '', state: { unreserved: 1, reservations: [], collected: 0, space: 0 } };
const MAX_BACKOFF_MS = 20;

export class Register {
  /** Set for good once the stream is found to have lost a state that was seen here, or to have a newer format. */
  failure: TrefoilError | undefined;
  onChange: () => void = () => {};
  readonly subject: string;
  readonly #jetStream: JetStream;
  readonly #stream: string;
  readonly #news: string;
  #known = NO_ENTRY;
  /** The count of troubles when the known entry was last seen to be in the stream. */
  #checkedAt = -1;
  readonly #queue = new Queue();
  #nextConfirmation: Promise<void> | undefined;

  constructor(jetStream: JetStream, stream: string, prefix: string) {
    this.#jetStream = jetStream;
    this.#stream = stream;
    this.subject = `${prefix}.root`;
    this.#news = `${prefix}.news`;
    jetStream.connection.client.subscribe(this.#news, {
      callback: (error, message) => {
        try {
          if (!error && !this.#suspect) this.#adopt(message.json<Entry>());
        } catch {
          // News that cannot be read is like news that was lost. An error from here would stop the client.
        }
      },
    });
  }

  /** The latest that this process has heard of. */
  get state(): State {
    return this.#known.state;
  }

  get mark(): Mark {
    return { revision: this.#known.revision, nonce: this.#known.nonce };
  }

  /** Whether the stream still has this state. */
  async has({ revision, nonce }: Mark): Promise<boolean> {
    return revision > 0 && (await this.#fetch(revision))?.nonce === nonce;
  }

  /** Asks the leader for the latest state, since news can be lost. */
  async refresh(deadline = this.#jetStream.deadline()): Promise<void> {
    await this.#jetStream.persist(async () => {
      const known = this.#known;
      const { troubles } = this.#jetStream;
      const last = (await this.#fetch(this.subject, deadline)) ?? NO_ENTRY;
      if (last.revision < known.revision) {
        // Either this leader is behind, or the stream has gone back. Only in the second case can it be written to.
        if (last !== NO_ENTRY && (await this.#append(last, last.state, deadline))) throw this.#lost();
        throw new Unanswered('its leader is behind', false);
      }
      if (known !== NO_ENTRY && (last.revision === known.revision || this.#suspect)) {
        const same = last.revision === known.revision ? last : await this.#fetch(known.revision, deadline);
        if (same && same.nonce !== known.nonce) throw this.#lost();
      }
      this.#checkedAt = troubles;
      this.#adopt(last);
    }, deadline);
  }

  /** Makes `state` no older than any that was acknowledged before. Only a write proves that a leader still is one. */
  confirm(): Promise<void> {
    const deadline = this.#jetStream.deadline();
    return (this.#nextConfirmation ??= this.#queue.run(async () => {
      this.#nextConfirmation = undefined;
      await this.#update((state) => state, deadline).catch(harmless);
    }));
  }

  /**
   * Replaces the state by what `change` makes of it, unless that is undefined. It is called again whenever another
   * process was quicker, and takes effect once at most. Unless the error is OUTCOME_UNKNOWN, a failure changes nothing.
   */
  update(change: (state: State) => State | undefined): Promise<boolean> {
    const deadline = this.#jetStream.deadline();
    return this.#queue.run(() => this.#update(change, deadline));
  }

  /** After an outage, the stream may be one that lost its last messages and has had others since. */
  get #suspect(): boolean {
    return this.#checkedAt !== this.#jetStream.troubles;
  }

  async #update(change: (state: State) => State | undefined, deadline: number): Promise<boolean> {
    if (this.#suspect) await this.refresh(deadline);
    for (let losses = 0; ; losses++) {
      if (this.failure) throw this.failure;
      const base = this.#known;
      const state = change(base.state);
      if (state === undefined) return false;
      const entry = await this.#append(base, state, deadline);
      if (entry) {
        this.#jetStream.connection.client.publish(this.#news, JSON.stringify(entry));
        this.#adopt(entry);
        return true;
      }
      if (losses > 0) await sleep(Math.random() * Math.min(2 ** losses, MAX_BACKOFF_MS));
      if (this.#known === base) await this.refresh(deadline);
    }
  }

  /**
   * Undefined if another state follows the base. A try without an answer may still be on its way, so the same message
   * is sent until that place in the stream is taken, and the nonce of what is there tells by whom.
   */
  async #append(base: Entry, state: State, deadline: number): Promise<Entry | undefined> {
    const entry: Entry = { revision: base.revision + 1, nonce: randomBytes(8).toString('hex'), state };
    const options = { after: base.revision, tolerated: [WRONG_LAST_SEQUENCE] };
    let unsure = false;
    try {
      return await this.#jetStream.persist(async (timeout) => {
        const reply = await this.#jetStream
          .call(this.subject, JSON.stringify(entry), timeout, options)
          .catch((error) => {
            unsure ||= error instanceof Unanswered && error.delivered;
            throw error;
          });
        if (!reply.error) return entry;
        if (!unsure) return undefined;
        const winner = await this.#fetch(entry.revision, deadline);
        if (!winner) throw new Unanswered(`only the last ${ROOT_HISTORY} roots are kept`, false);
        return winner.nonce === entry.nonce ? entry : undefined;
      }, deadline);
    } catch (cause) {
      if (!unsure) throw cause;
      const advice = 'The write may or may not have taken place: look before you repeat it.';
      throw new TrefoilError('OUTCOME_UNKNOWN', `${(cause as Error).message} ${advice}`, { cause });
    }
  }

  async #fetch(which: string | number, deadline?: number): Promise<Entry | undefined> {
    const message = await this.#jetStream.get(this.#stream, which, deadline);
    return message && { ...(JSON.parse(message.data.toString()) as Entry), revision: message.sequence };
  }

  #adopt(entry: Entry): void {
    if (!(entry.revision > this.#known.revision) || this.failure) return;
    const { format = FORMAT_VERSION } = entry.state.shape ?? {};
    if (format > FORMAT_VERSION) return void (this.failure = formatTooNew(format));
    const { shape } = this.#known.state;
    if (shape && shape.identity !== entry.state.shape?.identity) return void this.#lost();
    this.#known = entry;
    this.onChange();
  }

  #lost(): TrefoilError {
    const problem = `The cluster at ${this.#jetStream.label} has lost commits that this process has seen`;
    const remedy = 'Restart every node, and check the database with "trefoil verify".';
    return (this.failure ??= new TrefoilError(
      'CORRUPTION',
      `${problem}, as after a power cut or a deletion. ${remedy}`,
    ));
  }
}

/** For a change that is not the user's: whether it took place is of no concern to them. */
export function harmless(error: unknown): never {
  throw error instanceof TrefoilError && error.code === 'OUTCOME_UNKNOWN' ? error.cause : error;
}
