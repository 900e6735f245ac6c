// Pages in replicated streams, spread by the hash of their id. A page is one message, or several if it is too large.
import { idOfIntactPage } from '../../pages/format.js';
import type { Pages } from '../../pages/page-store.js';
import { inParallel } from './in-parallel.js';
import { type JetStream, type StoredMessage, Unanswered } from './jetstream.js';
import type { Layout } from './layout.js';

/** An id is two tokens of its subject, so that a writer's range can be listed without the others. */
const ID_SPLIT = 2 ** 28;
/** Each part starts with the number of parts. */
const COUNT_BYTES = 4;
const DIRECT_TIMEOUT_MS = 500;
/** A server that hangs still gets its share of direct requests, so after one is lost only leaders are asked for a while. */
const LEADERS_ONLY_MS = 5000;
/** Past this many values of the upper token, it is quicker to list all pages. */
const MAX_LISTS = 4;

type Part = Pick<StoredMessage, 'sequence' | 'data'>;
type Getter = (id: number, part: number) => Promise<Part | undefined>;

export class Buckets {
  /** Part of every subject. A restore, which brings its own page ids, moves on to another. */
  space = 0;
  readonly #jetStream: JetStream;
  readonly #layout: Layout;
  #leadersOnlyUntil = 0;

  constructor(jetStream: JetStream, layout: Layout) {
    this.#jetStream = jetStream;
    this.#layout = layout;
  }

  /** Resolves once a quorum has every page. */
  write(pages: Pages): Promise<void> {
    const size = this.#jetStream.partBytes;
    return inParallel(pages, async ([id, page]) => {
      const count = Buffer.alloc(COUNT_BYTES);
      const parts = Math.max(1, Math.ceil(page.length / size));
      count.writeUInt32LE(parts);
      for (let part = 0; part < parts; part++) {
        const data = Buffer.concat([count, page.subarray(part * size, (part + 1) * size)]);
        await this.#jetStream.publish(this.#subjectOf(id, part), data);
      }
    });
  }

  /** One try at any replica. A page never changes, so one that lags can only fail to have it. */
  async glance(id: number): Promise<Buffer | undefined> {
    const page = await this.#assemble(id, this.#fromReplica);
    return page && idOfIntactPage(page) === id ? page : undefined;
  }

  /** Undefined only if the page does not exist. */
  async read(id: number): Promise<Buffer | undefined> {
    const page = (await this.glance(id)) ?? (await this.#assemble(id, this.#fromLeader));
    if (page) return page;
    await this.#catchUp(this.#bucketOf(id));
    return this.#assemble(id, this.#fromLeader);
  }

  delete(ids: Iterable<number>): Promise<void> {
    return inParallel(ids, async (id) => {
      const first = await this.#find(id, 0);
      if (!first) return;
      // The first part goes last, since it tells of the others.
      for (let part = first.data.readUInt32LE() - 1; part > 0; part--)
        await this.#deletePart(id, part, await this.#find(id, part));
      await this.#deletePart(id, 0, first);
    });
  }

  /** The ids from `first` up to `end` of which any part is stored, in ascending order. */
  async list(first: number, end = Infinity): Promise<number[]> {
    const [low, high] = [Math.floor(first / ID_SPLIT), Math.floor((end - 1) / ID_SPLIT)];
    const uppers = high - low >= MAX_LISTS ? ['*'] : Array.from({ length: high - low + 1 }, (_, i) => low + i);
    const ids = new Set<number>();
    await inParallel(this.#layout.allBuckets, async (bucket) => {
      await this.#catchUp(bucket);
      for (const upper of uppers) {
        const filter = `${this.#layout.prefix}.page.${bucket}.${this.space}.${upper}.*.*`;
        for (const subject of await this.#jetStream.subjects(this.#layout.bucketStream(bucket), filter)) {
          const [upperPart, lowerPart] = subject.split('.').slice(-3).map(Number);
          ids.add(upperPart * ID_SPLIT + lowerPart);
        }
      }
    });
    return [...ids].filter((id) => id >= first && id < end).sort((a, b) => a - b);
  }

  /** The finalizer of MurmurHash3, over both halves of the id. */
  #bucketOf(id: number): number {
    let hash = id ^ Math.imul(Math.floor(id / 2 ** 32), 0x9e3779b1);
    hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
    hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
    return ((hash ^ (hash >>> 16)) >>> 0) % this.#layout.buckets;
  }

  #streamOf(id: number): string {
    return this.#layout.bucketStream(this.#bucketOf(id));
  }

  #subjectOf(id: number, part: number): string {
    const tokens = `${this.#bucketOf(id)}.${this.space}.${Math.floor(id / ID_SPLIT)}.${id % ID_SPLIT}.${part}`;
    return `${this.#layout.prefix}.page.${tokens}`;
  }

  /** A leader that acknowledges a message has stored all that were acknowledged before. */
  async #catchUp(bucket: number): Promise<void> {
    await this.#jetStream.publish(`${this.#layout.prefix}.page.${bucket}.mark`, '.');
  }

  readonly #fromReplica: Getter = async (id, part) => {
    if (performance.now() < this.#leadersOnlyUntil) return undefined;
    try {
      const subject = `$JS.API.DIRECT.GET.${this.#streamOf(id)}.${this.#subjectOf(id, part)}`;
      const message = await this.#jetStream.request(subject, '', DIRECT_TIMEOUT_MS);
      const { buffer, byteOffset, length } = message.data;
      if (length === 0) return undefined;
      return {
        data: Buffer.from(buffer, byteOffset, length),
        get sequence() {
          return Number(message.headers?.get('Nats-Sequence'));
        },
      };
    } catch (error) {
      if (!(error instanceof Unanswered)) throw error;
      if (error.delivered) this.#leadersOnlyUntil = performance.now() + LEADERS_ONLY_MS;
      return undefined;
    }
  };

  readonly #fromLeader: Getter = (id, part) => this.#jetStream.get(this.#streamOf(id), this.#subjectOf(id, part));

  async #find(id: number, part: number): Promise<Part | undefined> {
    return (await this.#fromReplica(id, part)) ?? this.#fromLeader(id, part);
  }

  /** A part that was sent twice has a new sequence, which a replica that lags does not know yet. */
  async #deletePart(id: number, part: number, found: Part | undefined): Promise<void> {
    if (!found || (await this.#jetStream.remove(this.#streamOf(id), found.sequence))) return;
    const latest = await this.#fromLeader(id, part);
    if (latest) await this.#jetStream.remove(this.#streamOf(id), latest.sequence);
  }

  /** The page gets memory of its own, since a message to another thread copies all that a buffer is a view of. */
  async #assemble(id: number, get: Getter): Promise<Buffer | undefined> {
    const pieces: Buffer[] = [];
    for (let count = 1; pieces.length < count;) {
      const part = await get(id, pieces.length);
      if (!part) return undefined;
      count = part.data.readUInt32LE();
      pieces.push(part.data.subarray(COUNT_BYTES));
    }
    const page = Buffer.allocUnsafeSlow(pieces.reduce((sum, { length }) => sum + length, 0));
    pieces.reduce((offset, piece) => offset + piece.copy(page, offset), 0);
    return page;
  }
}
