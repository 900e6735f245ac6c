// Clients that send a workload's queries without a pause, and the check of their answers once the clock has stopped.
import { messageOf } from '../../lib/rdf/errors.js';
import { Client, type Reply, queryRequest } from '../client.js';
import { percentile } from '../statistics.js';
import { type WorkloadQuery, findMistake } from '../workload.js';

const TIMEOUT_MS = 30_000;

export interface TrafficFigures {
  requests: number;
  /** Right answers a second. */
  rate: number;
  medianMs: number;
  p99Ms: number;
  errors: number;
  firstError?: string;
}

/** The distinct replies to one query. Comparing bytes costs the client far less than parsing would. */
class Replies {
  readonly #seen: { reply: Reply; body: Buffer; count: number }[] = [];

  add(reply: Reply): void {
    const body = reply.chunks.length === 1 ? reply.chunks[0] : Buffer.concat(reply.chunks);
    const same = this.#seen.find((seen) => seen.reply.status === reply.status && seen.body.equals(body));
    if (same) same.count++;
    else this.#seen.push({ reply, body, count: 1 });
  }

  mistakes(query: WorkloadQuery): string[] {
    return this.#seen.flatMap(({ reply, count }) => {
      const mistake = findMistake(query, reply);
      return mistake ? Array<string>(count).fill(`${query.name}: ${mistake}`) : [];
    });
  }
}

/** Each client goes round all the queries, from a starting place of its own. */
export async function sendTraffic(
  endpoint: URL,
  queries: WorkloadQuery[],
  clients: number,
  seconds: number,
): Promise<TrafficFigures> {
  const requests = queries.map(({ query }) => queryRequest(endpoint, query));
  const replies = queries.map(() => new Replies());
  const times: number[] = [];
  const broken: string[] = [];
  const start = performance.now();

  async function runClient(firstQuery: number): Promise<void> {
    let client = new Client(endpoint);
    for (let at = firstQuery; performance.now() - start < seconds * 1000; at = (at + 1) % queries.length) {
      try {
        const reply = await client.send(requests[at], TIMEOUT_MS);
        times.push(reply.ms);
        replies[at].add(reply);
      } catch (error) {
        broken.push(`${queries[at].name}: ${messageOf(error)}`);
        await client.close();
        client = new Client(endpoint);
      }
    }
    await client.close();
  }

  await Promise.all(Array.from({ length: clients }, (_, n) => runClient(Math.floor((n * queries.length) / clients))));
  const elapsed = (performance.now() - start) / 1000;
  const wrong = queries.flatMap((query, index) => replies[index].mistakes(query));
  return {
    requests: times.length + broken.length,
    rate: (times.length - wrong.length) / elapsed,
    medianMs: percentile(times, 0.5),
    p99Ms: percentile(times, 0.99),
    errors: wrong.length + broken.length,
    firstError: wrong.at(0) ?? broken.at(0),
  };
}
