// Small updates on a cluster: how long one takes alone, and how many go through when clients write to several nodes.
import { median } from '../statistics.js';

export interface CommitFigures {
  /** The median for one client on one node. */
  ms: number;
  clients: number;
  /** For that many clients, spread over the nodes. */
  updatesPerSecond: number;
}

const CLIENTS = 16;

async function insert(endpoint: URL, subject: string): Promise<number> {
  const started = performance.now();
  const body = `INSERT DATA { <urn:bench:${subject}> <urn:bench:says> "${subject}" }`;
  const response = await fetch(endpoint, {
    method: 'POST',
    headers: { 'Content-Type': 'application/sparql-update' },
    body,
  });
  const text = await response.text();
  if (!response.ok || (JSON.parse(text) as { inserted: number }).inserted !== 1)
    throw new Error(`An update gave ${text}`);
  return performance.now() - started;
}

async function insertFor(endpoint: URL, client: string, seconds: number): Promise<number[]> {
  const times: number[] = [];
  for (const end = performance.now() + 1000 * seconds; performance.now() < end;) {
    times.push(await insert(endpoint, `${client}:${times.length}`));
  }
  return times;
}

export async function timeCommits(endpoints: readonly URL[], seconds: number): Promise<CommitFigures> {
  // The first updates load code and fetch pages.
  await Promise.all(endpoints.map((endpoint, i) => insertFor(endpoint, `warm-up:${i}`, seconds)));
  const ms = median(await insertFor(endpoints[0], 'alone', seconds));
  const started = performance.now();
  const times = await Promise.all(
    Array.from({ length: CLIENTS }, (_, i) => insertFor(endpoints[i % endpoints.length], String(i), seconds)),
  );
  return { ms, clients: CLIENTS, updatesPerSecond: (1000 * times.flat().length) / (performance.now() - started) };
}
