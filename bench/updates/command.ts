// The update part: rates of durable updates over HTTP, and what many scattered changes do to queries and to the folder.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Command } from 'commander';
import { Client, bodyOf, queryRequest } from '../client.js';
import { bytesIn, withFolder } from '../folders.js';
import { finish, jsonOption, parseExistingPath, parsePositive } from '../options.js';
import { countQuads } from '../queries/timer.js';
import { geometricMean, median } from '../statistics.js';
import type { Dataset } from '../systems/system.js';
import { runTrefoil, serveTrefoil } from '../systems/trefoil.js';
import { figure, megabytes, progress, table } from '../table.js';
import { type WorkloadQuery, findMistake, readWorkload } from '../workload.js';
import { Triples } from './requests.js';
import { type Rate, Sender } from './sender.js';

const MANY_CLIENTS = 16;
const LARGE_REQUEST = 1000;
const TIMED_CHANGES = 20_000;
const REPEATS = 3;
const TIMEOUT_MS = 120_000;
const WATCH_MS = 100;
/** The folder is at rest once its size has stood still for this long. */
const REST_MS = 2000;

interface Flags extends Dataset {
  workload?: string;
  seconds: number;
  changes: number;
  request: number;
  json?: string;
}

/** The geometric mean of the queries' medians. Their answers are known only for data that has not changed. */
async function timeQueries(endpoint: URL, queries: WorkloadQuery[], unchanged: boolean): Promise<number> {
  const client = new Client(endpoint);
  const medians: number[] = [];
  for (const query of queries) {
    const times: number[] = [];
    for (let run = 0; run <= REPEATS; run++) {
      const reply = await client.send(queryRequest(endpoint, query.query), TIMEOUT_MS);
      if (reply.status !== 200) throw new Error(`${query.name} got HTTP ${reply.status}: ${bodyOf(reply)}`);
      const mistake = unchanged && run === 0 ? findMistake(query, reply) : undefined;
      if (mistake) throw new Error(`${query.name} gave ${mistake}`);
      times.push(reply.ms);
    }
    medians.push(median(times.slice(1)));
  }
  await client.close();
  return geometricMean(medians);
}

/** The size of the folder at rest, and how long it took to get there. */
async function rest(db: string): Promise<{ bytes: number; seconds: number }> {
  const start = performance.now();
  let last = { bytes: bytesIn(db), time: start };
  while (performance.now() - last.time < REST_MS) {
    await sleep(WATCH_MS);
    const bytes = bytesIn(db);
    if (bytes !== last.bytes) last = { bytes, time: performance.now() };
  }
  return { bytes: last.bytes, seconds: (last.time - start) / 1000 };
}

/** Every request is an insert or a delete, in turn. The rate is that of the first ones, which have 1,000 quads. */
async function scatter(
  sender: Sender,
  triples: Triples,
  db: string,
  changes: number,
  restSize: number,
): Promise<Rate & { peak: number }> {
  let requests = 0;
  const next = (size: number) => (): string =>
    requests++ % 2 === 0
      ? `INSERT DATA { ${triples.scattered(size).join('\n')} }`
      : `DELETE DATA { ${triples.existing(size).join('\n')} }`;
  let peak = 0;
  const watch = setInterval(() => (peak = Math.max(peak, bytesIn(db))), WATCH_MS).unref();
  const rate = await sender.send(1, next(LARGE_REQUEST), (changed) => changed < Math.min(changes, TIMED_CHANGES));
  const others = await sender.send(1, next(restSize), (changed) => rate.changed + changed < changes);
  clearInterval(watch);
  return { ...rate, changed: rate.changed + others.changed, peak: Math.max(peak, bytesIn(db)) };
}

async function measure(endpoint: URL, db: string, flags: Flags): Promise<object> {
  const queries = flags.workload ? readWorkload(flags.workload).queries : [];
  const client = new Client(endpoint);
  const quads = await countQuads(client, endpoint);
  const triples = await Triples.sample(client, endpoint, Math.min(1, (0.6 * flags.changes) / quads));
  const sender = new Sender(endpoint);

  progress('queries before');
  const before = { bytes: bytesIn(db), ms: await timeQueries(endpoint, queries, true) };
  progress('scattered changes');
  const scattered = await scatter(sender, triples, db, Math.min(flags.changes, Math.ceil(quads / 2)), flags.request);
  const atRest = await rest(db);
  progress('queries after');
  const after = { ...atRest, ms: await timeQueries(endpoint, queries, false) };

  progress('small updates and new resources');
  const single = (): string => `INSERT DATA { ${triples.single()} }`;
  const resources = (): string => `INSERT DATA { ${triples.resources(LARGE_REQUEST).join('\n')} }`;
  const rates = {
    'one triple, 1 client': await sender.sendFor(flags.seconds, 1, single),
    [`one triple, ${MANY_CLIENTS} clients`]: await sender.sendFor(flags.seconds, MANY_CLIENTS, single),
    [`${LARGE_REQUEST} quads of new resources`]: await sender.sendFor(flags.seconds, 1, resources),
    [`${LARGE_REQUEST} scattered quads`]: scattered,
  };
  const [found, expected] = [await countQuads(client, endpoint), quads + sender.growth];
  if (found !== expected) throw new Error(`The store has ${found} quads, and its replies add up to ${expected}.`);
  await client.close();

  const rows = Object.entries(rates).map(([name, { requests, quads, medianMs, p99Ms }]) => [
    name,
    ...[requests, quads, medianMs, p99Ms].map(figure),
  ]);
  console.log(
    table([['a request', 'requests a second', 'quads a second', 'median, ms', '99th percentile, ms'], ...rows]),
  );
  const sizes = (bytes: number): string[] => [megabytes(before.bytes), megabytes(bytes), figure(bytes / before.bytes)];
  const effects = table([
    [`${figure(scattered.changed)} scattered changes`, 'before', 'after', 'ratio'],
    ['queries, ms', ...[before.ms, after.ms, after.ms / before.ms].map(figure)],
    [`folder at rest (in ${figure(after.seconds)} s), MB`, ...sizes(after.bytes)],
    ['folder at its largest, MB', ...sizes(scattered.peak)],
  ]);
  console.log(`\n${effects}\n`);
  return { rates, before, after };
}

async function run(flags: Flags): Promise<void> {
  const figures = await withFolder(async (folder) => {
    const db = join(folder, 'db');
    if (flags.db) cpSync(flags.db, db, { recursive: true });
    else if (flags.data) await runTrefoil(['load', flags.data, '--db', db]).finished();
    else throw new Error('Give --data or --db.');
    const server = await serveTrefoil(db, ['--writes']);
    return measure(server.endpoint, db, flags).finally(() => server.process.stop('SIGKILL'));
  });
  finish(flags.json, figures);
}

export function registerUpdates(program: Command): void {
  program
    .command('updates')
    .description('rates of durable updates, and queries and disk space after scattered changes')
    .option('--data <file>', 'the triples to load', parseExistingPath)
    .option('--db <dir>', 'a database of which Trefoil serves a copy instead of loading', parseExistingPath)
    .option('--workload <file>', 'queries to time before and after the scattered changes', parseExistingPath)
    .option('--changes <n>', 'how many quads are inserted and deleted, all over the data', parsePositive, 250_000)
    .option('--request <n>', 'the quads in each request after the first 20,000 changes', parsePositive, 10_000)
    .option('--seconds <n>', 'the length of each other timing', parsePositive, 10)
    .addOption(jsonOption())
    .action(run);
}
