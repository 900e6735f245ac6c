// Times queries on one loaded system: the warm-up, the first and repeated runs, the check of each answer, and a fresh
// server after a query that the last one may still be working on.
import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { messageOf } from '../../lib/rdf/errors.js';
import { Client, type Reply, bodyOf, queryRequest } from '../client.js';
import { median } from '../statistics.js';
import type { Loaded, Server } from '../systems/system.js';
import { progress } from '../table.js';
import { type Workload, type WorkloadQuery, findMistake, readAnswer } from '../workload.js';
import type { QueryFigures } from './figures.js';

const WARM_UP_QUERIES = 1500;
const REPEATS = 3;
const UNTIMED_TIMEOUT_MS = 60_000;
/** After this many bytes of answers, their garbage is collected before the next timing. */
const GARBAGE_BYTES = 1 << 20;

setFlagsFromString('--expose-gc');
// Sweeping on other threads would go on into the next timing.
setFlagsFromString('--no-concurrent-sweeping');
setFlagsFromString('--no-concurrent-array-buffer-sweeping');
const collectGarbage = runInNewContext('gc') as () => void;

export async function warmUp(client: Client, endpoint: URL): Promise<void> {
  for (let count = 0; count < WARM_UP_QUERIES; count++) {
    const query = count % 2 ? 'SELECT ?s { ?s ?p ?o } LIMIT 1' : `SELECT ?o { <urn:warm-up:${count}> ?p ?o }`;
    await askText(client, endpoint, query);
  }
  collectGarbage();
}

/** The first value of a query's answer, outside any timing. */
export async function askText(client: Client, endpoint: URL, query: string): Promise<string | undefined> {
  const reply = await client.send(queryRequest(endpoint, query), UNTIMED_TIMEOUT_MS);
  if (reply.status !== 200) throw new Error(`${query} got HTTP ${reply.status}: ${bodyOf(reply)}`);
  return readAnswer(query, bodyOf(reply)).value;
}

export async function countQuads(client: Client, endpoint: URL): Promise<number> {
  const count = async (pattern: string): Promise<number> =>
    Number(await askText(client, endpoint, `SELECT (COUNT(*) AS ?n) { ${pattern} }`));
  return (await count('?s ?p ?o')) || count('GRAPH ?g { ?s ?p ?o }');
}

function digestOf({ status, chunks }: Reply): string {
  return chunks.reduce((hash, chunk) => hash.update(chunk), createHash('sha1')).digest('hex') + status;
}

export class QueryTimer {
  readonly #loaded: Loaded;
  readonly #timeoutMs: number;
  #server: Server;
  #client: Client;
  #state: 'cold' | 'warm' | 'stuck' = 'cold';
  #garbage = 0;
  #peakBytes?: number;

  constructor(loaded: Loaded, timeoutMs: number) {
    this.#loaded = loaded;
    this.#timeoutMs = timeoutMs;
    this.#server = loaded.server;
    this.#client = new Client(loaded.server.endpoint);
  }

  /** The most resident memory that any of the system's servers has had. */
  get peakBytes(): number | undefined {
    return Math.max(this.#peakBytes ?? 0, this.#server.process.residentBytes('peak') ?? 0) || undefined;
  }

  async time(workload: Workload): Promise<QueryFigures[]> {
    const figures: QueryFigures[] = [];
    for (const query of workload.queries) {
      await this.#makeReady();
      const outcome = await this.#timeQuery(query);
      if (outcome.problem) progress(`  ${query.name}: ${outcome.problem}`);
      figures.push({ workload: workload.name, group: query.group, name: query.name, ...outcome });
    }
    return figures;
  }

  async countQuads(): Promise<number> {
    await this.#makeReady();
    return countQuads(this.#client, this.#server.endpoint);
  }

  async stop(): Promise<void> {
    this.#peakBytes = this.peakBytes;
    await this.#client.close();
    await this.#server.process.stop('SIGKILL');
  }

  async #makeReady(): Promise<void> {
    if (this.#state === 'stuck') {
      progress('  restarting');
      await this.stop();
      this.#server = await this.#loaded.restart();
      this.#client = new Client(this.#server.endpoint);
    }
    if (this.#state !== 'warm') await warmUp(this.#client, this.#server.endpoint);
    this.#state = 'warm';
  }

  async #timeQuery(query: WorkloadQuery): Promise<Pick<QueryFigures, 'times' | 'problem'>> {
    const rightAnswers = new Set<string>();
    const times: number[] = [];
    while (times.length <= REPEATS) {
      const outcome = await this.#run(query, rightAnswers);
      await this.#settle();
      if (typeof outcome === 'string') return { problem: outcome };
      times.push(outcome);
    }
    return { times: { first: times[0], repeated: median(times.slice(1)) } };
  }

  /** Returns the time, or what went wrong. A reply with the same bytes as a right one is not parsed again. */
  async #run(query: WorkloadQuery, rightAnswers: Set<string>): Promise<number | string> {
    let reply: Reply;
    try {
      reply = await this.#client.send(queryRequest(this.#server.endpoint, query.query), this.#timeoutMs);
    } catch (error) {
      this.#state = 'stuck';
      return messageOf(error);
    }
    this.#garbage += reply.chunks.reduce((sum, chunk) => sum + chunk.length, 0);
    const digest = digestOf(reply);
    const mistake = rightAnswers.has(digest) ? undefined : findMistake(query, reply);
    rightAnswers.add(digest);
    return mistake ?? reply.ms;
  }

  async #settle(): Promise<void> {
    if (this.#garbage < GARBAGE_BYTES) return;
    this.#garbage = 0;
    // The pause ends the turn in which the answer is still reachable, and shows a connection that closed meanwhile.
    await sleep(1);
    collectGarbage();
    await sleep(1);
  }
}
