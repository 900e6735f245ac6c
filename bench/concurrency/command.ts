// The concurrency part: many clients at once, look-ups beside endless queries, and memory under reads and writes.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { withFolder } from '../folders.js';
import { finish, jsonOption, parseExistingPath, parsePositive, peersOption } from '../options.js';
import { preparePeers } from '../systems/peers.js';
import { type Dataset, type Server, type System, nTriplesOf } from '../systems/system.js';
import { trefoil } from '../systems/trefoil.js';
import { figure, megabytes, progress, table } from '../table.js';
import { type WorkloadQuery, readWorkload } from '../workload.js';
import { Writer, besideEndlessQueries } from './background.js';
import { type TrafficFigures, sendTraffic } from './traffic.js';

const ENDLESS_QUERIES = 2;
const SOAK_READERS = 4;
const SOAK_SAMPLES = 10;

interface Flags extends Dataset {
  workload: string;
  peers: string[];
  clients: number;
  seconds: number;
  soak: number;
  json?: string;
}

interface Sample extends TrafficFigures {
  seconds: number;
  commits: number;
  residentBytes?: number;
}

function withServer<T>(system: System, { data, db }: Dataset, work: (server: Server) => Promise<T>): Promise<T> {
  return withFolder(async (folder) => {
    progress(`${system.name}: starting`);
    const { server } = await system.load({ data, db }, folder);
    return work(server).finally(() => server.process.stop('SIGKILL'));
  });
}

async function manyClients({ endpoint }: Server, queries: WorkloadQuery[], flags: Flags): Promise<TrafficFigures> {
  const warmUp = await sendTraffic(endpoint, queries, flags.clients, flags.seconds / 2);
  const figures = await sendTraffic(endpoint, queries, flags.clients, flags.seconds);
  return { ...figures, errors: figures.errors + warmUp.errors, firstError: warmUp.firstError ?? figures.firstError };
}

async function soak(server: Server, queries: WorkloadQuery[], seconds: number): Promise<Sample[]> {
  const writer = new Writer(server.endpoint);
  const samples: Sample[] = [];
  const step = seconds / SOAK_SAMPLES;
  for (let count = 1; count <= SOAK_SAMPLES; count++) {
    const [reads] = await Promise.all([
      sendTraffic(server.endpoint, queries, SOAK_READERS, step),
      writer.writeFor(step),
    ]);
    const residentBytes = server.process.residentBytes('now');
    samples.push({ ...reads, seconds: count * step, commits: writer.commits, residentBytes });
  }
  return samples;
}

function trafficTable(rows: [title: string, figures: TrafficFigures, speedUp?: number][]): string {
  const cells = rows.map(([title, { rate, medianMs, p99Ms, errors }, speedUp]) => [
    title,
    ...[rate, medianMs, p99Ms].map(figure),
    String(errors),
    speedUp ? figure(speedUp) : '',
  ]);
  return [
    table([['', 'answers a second', 'median, ms', '99th percentile, ms', 'errors', 'speed-up'], ...cells]),
    ...rows.flatMap(([title, { firstError }]) => (firstError ? [`! ${title}: ${firstError}`] : [])),
  ].join('\n');
}

function soakTable(samples: Sample[]): string {
  const cells = samples.map(({ seconds, rate, commits, errors, residentBytes }) => [
    ...[seconds, rate].map(figure),
    ...[commits, errors].map(String),
    megabytes(residentBytes),
  ]);
  return table([['reads and writes, s', 'answers a second', 'commits so far', 'errors', 'resident, MB'], ...cells]);
}

async function run(flags: Flags): Promise<void> {
  if (!flags.data && !flags.db) throw new Error('Give --data or --db.');
  if (flags.peers.length > 0) nTriplesOf(flags);
  const { queries } = readWorkload(flags.workload);
  const peerSystems = await preparePeers(flags.peers, flags.clients);
  const system = trefoil(['--writes', '--timeout', String(Math.ceil(flags.seconds) + 60)]);
  const ours = await withFolder((folder) => {
    // The writes must not change a database that was only lent.
    const db = flags.db && join(folder, 'copy');
    if (flags.db && db) cpSync(flags.db, db, { recursive: true });
    return withServer(system, { data: flags.data, db }, async (server) => ({
      clients: await manyClients(server, queries, flags),
      besideEndless: await besideEndlessQueries(server.endpoint, ENDLESS_QUERIES, () =>
        sendTraffic(server.endpoint, queries, 1, flags.seconds),
      ),
      soak: await soak(server, queries, flags.soak),
    }));
  });
  const peers: Record<string, TrafficFigures> = {};
  for (const peer of peerSystems) {
    peers[peer.name] = await withServer(peer, flags, (server) => manyClients(server, queries, flags));
  }
  console.log(
    trafficTable([
      [`trefoil, ${flags.clients} clients`, ours.clients],
      ...Object.entries(peers).map(([name, theirs]): [string, TrafficFigures, number] => [
        `${name}, ${flags.clients} clients`,
        theirs,
        ours.clients.rate / theirs.rate,
      ]),
      [`trefoil, 1 client beside ${ENDLESS_QUERIES} endless queries`, ours.besideEndless],
    ]),
  );
  console.log(`\n${soakTable(ours.soak)}\n`);
  const errors = [ours.clients, ours.besideEndless, ...ours.soak].reduce((sum, figures) => sum + figures.errors, 0);
  finish(flags.json, { trefoil: ours, peers }, errors);
}

export function registerConcurrency(program: Command): void {
  program
    .command('concurrency')
    .description('many clients, look-ups beside endless queries, and memory under reads and writes')
    .option('--data <file>', 'N-Triples to load', parseExistingPath)
    .option('--db <dir>', 'a database of which Trefoil serves a copy instead of loading', parseExistingPath)
    .requiredOption('--workload <file>', 'the look-ups to send', parseExistingPath)
    .addOption(peersOption())
    .option('--clients <n>', 'how many send at once', (text) => Math.ceil(parsePositive(text)), 16)
    .option('--seconds <n>', 'the length of each timing', parsePositive, 10)
    .option('--soak <seconds>', 'how long to watch memory under reads and writes', parsePositive, 600)
    .addOption(jsonOption())
    .action(run);
}
