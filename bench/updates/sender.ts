// Sends updates from some clients, each waiting for its reply, and counts the quads that the server says it changed.
import { Client, bodyOf } from '../client.js';
import { median, percentile } from '../statistics.js';

const TIMEOUT_MS = 120_000;
const HEADERS = { 'content-type': 'application/sparql-update' };

export interface Rate {
  /** A second. */
  requests: number;
  quads: number;
  /** Quads in all. */
  changed: number;
  medianMs: number;
  p99Ms: number;
}

export class Sender {
  /** The quads inserted less those deleted, so far. */
  growth = 0;
  readonly #endpoint: URL;

  constructor(endpoint: URL) {
    this.#endpoint = endpoint;
  }

  async send(clients: number, next: () => string, more: (changed: number) => boolean): Promise<Rate> {
    const times: number[] = [];
    let changed = 0;
    const sendAll = async (client: Client): Promise<void> => {
      while (more(changed)) {
        const request = { method: 'POST', path: this.#endpoint.pathname, headers: HEADERS, body: next() } as const;
        const reply = await client.send(request, TIMEOUT_MS);
        if (reply.status !== 200) throw new Error(`An update got HTTP ${reply.status}: ${bodyOf(reply)}`);
        const { inserted, deleted } = JSON.parse(bodyOf(reply)) as { inserted: number; deleted: number };
        this.growth += inserted - deleted;
        changed += inserted + deleted;
        times.push(reply.ms);
      }
    };
    const start = performance.now();
    const all = Array.from({ length: clients }, () => new Client(this.#endpoint));
    await Promise.all(all.map((client) => sendAll(client).finally(() => client.close())));
    const seconds = (performance.now() - start) / 1000;
    const [medianMs, p99Ms] = [median(times), percentile(times, 0.99)];
    return { requests: times.length / seconds, quads: changed / seconds, changed, medianMs, p99Ms };
  }

  /** Warms up for half as long first. */
  async sendFor(seconds: number, clients: number, next: () => string): Promise<Rate> {
    const during = (ms: number): Promise<Rate> => {
      const end = performance.now() + ms;
      return this.send(clients, next, () => performance.now() < end);
    };
    await during(500 * seconds);
    return during(1000 * seconds);
  }
}
