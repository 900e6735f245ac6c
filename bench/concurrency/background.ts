// What goes on beside the look-ups: queries that never end, and a stream of small writes.
import { setTimeout as sleep } from 'node:timers/promises';
import { Client, bodyOf, queryRequest } from '../client.js';

const START_MS = 500;
const WRITE_TIMEOUT_MS = 30_000;
const SUBJECTS_KEPT = 1000;
/**
 * A product of two scans under a condition on both, which no optimiser can answer from counts. It makes up few
 * terms, so that no memory budget ends it.
 */
const ENDLESS = `SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f
  FILTER (STRLEN(STR(?c)) + STRLEN(STR(?f)) = 77) }`;

/** Throws if any of the queries ended before the work did, since the work would then have had an easy time. */
export async function besideEndlessQueries<T>(endpoint: URL, count: number, work: () => Promise<T>): Promise<T> {
  const clients = Array.from({ length: count }, () => new Client(endpoint));
  let ending: string | undefined;
  for (const client of clients) {
    client.send(queryRequest(endpoint, ENDLESS), 2 ** 30).then(
      (reply) => (ending = bodyOf(reply)),
      (error: unknown) => (ending = String(error)),
    );
  }
  try {
    await sleep(START_MS);
    const result = await work();
    if (ending !== undefined) throw new Error(`A query that was to be endless ended: ${ending}`);
    return result;
  } finally {
    await Promise.all(clients.map((client) => client.close()));
  }
}

/** Adds a subject and deletes an old one with each update, so that the store stays the same size. */
export class Writer {
  commits = 0;
  readonly #endpoint: URL;

  constructor(endpoint: URL) {
    this.#endpoint = endpoint;
  }

  async writeFor(seconds: number): Promise<void> {
    const client = new Client(this.#endpoint);
    const headers = { 'content-type': 'application/sparql-update' };
    const triples = (n: number): string => `{ <urn:bench:s${n}> <urn:bench:number> ${n} ; <urn:bench:text> "t${n}" }`;
    try {
      for (const end = performance.now() + seconds * 1000; performance.now() < end; this.commits++) {
        const body = `DELETE DATA ${triples(this.commits - SUBJECTS_KEPT)} ; INSERT DATA ${triples(this.commits)}`;
        const request = { method: 'POST', path: this.#endpoint.pathname, headers, body } as const;
        const reply = await client.send(request, WRITE_TIMEOUT_MS);
        if (reply.status >= 300) throw new Error(`An update got HTTP ${reply.status}: ${bodyOf(reply)}`);
      }
    } finally {
      await client.close();
    }
  }
}
