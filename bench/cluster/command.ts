// The cluster part: loads the same data into a folder and into three NATS servers, and runs the same workloads on the
// embedded store, on a node that starts with nothing cached, and on one that has warmed up.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { openPageStore } from '../../lib/store/pages/open.js';
import { withFolder } from '../folders.js';
import { finish, jsonOption, parseExistingPath, parsePositive } from '../options.js';
import { meanTimes } from '../queries/compare.js';
import { exampleWorkload } from '../queries/example-workload.js';
import type { QueryFigures } from '../queries/figures.js';
import { QueryTimer } from '../queries/timer.js';
import { median } from '../statistics.js';
import { writeSynthetic } from '../synthetic.js';
import type { Server } from '../systems/system.js';
import { runTrefoil, serveTrefoil } from '../systems/trefoil.js';
import { figure, megabytes, progress, table } from '../table.js';
import { readWorkload, type Workload } from '../workload.js';
import { timeCommits } from './commits.js';
import { NatsServers } from './nats-servers.js';

interface Flags {
  data?: string;
  workload?: Workload[];
  triples: number;
  seconds: number;
  timeout: number;
  json?: string;
}

interface PageFigures {
  count: number;
  bytes: number;
  /** The median for pages that are asked for one at a time, out of order. */
  readMs: number;
  /** For all pages in order, with nothing cached. */
  scanSeconds: number;
}

type Runs = Record<'embedded' | 'cold' | 'warm', QueryFigures[]>;

const SINGLE_READS = 200;

async function timeWorkloads(name: string, start: () => Promise<Server>, flags: Flags): Promise<QueryFigures[]> {
  if (!flags.workload?.length) return [];
  const timer = new QueryTimer({ figures: {}, server: await start(), restart: start }, flags.timeout * 1000);
  try {
    const queries: QueryFigures[] = [];
    for (const workload of flags.workload ?? []) {
      progress(`${name}: ${workload.name}`);
      queries.push(...(await timer.time(workload)));
    }
    return queries;
  } finally {
    await timer.stop();
  }
}

async function timePages(db: string): Promise<PageFigures> {
  const pages = await openPageStore(db);
  try {
    const ids = await pages.list(0);
    const step = Math.ceil(ids.length / SINGLE_READS);
    const singles = ids.filter((_, i) => i % step === 0).reverse();
    const times = singles.map((id) => {
      const started = performance.now();
      pages.read(id);
      return performance.now() - started;
    });
    const started = performance.now();
    const bytes = ids.reduce((sum, id) => sum + (pages.read(id)?.length ?? 0), 0);
    return { count: ids.length, bytes, readMs: median(times), scanSeconds: (performance.now() - started) / 1000 };
  } finally {
    await pages.close();
  }
}

function timesTable(runs: Runs, workloads: readonly Workload[]): string {
  const rows = workloads.map(({ name }) => {
    const [embedded, cold, warm] = [runs.embedded, runs.cold, runs.warm].map((queries) =>
      meanTimes(queries.filter(({ workload }) => workload === name)),
    );
    const ratio = (run: 'first' | 'repeated'): string => figure((warm?.[run] ?? NaN) / (embedded?.[run] ?? NaN));
    const pairs = [embedded, cold, warm].map((times) => `${figure(times?.first)} / ${figure(times?.repeated)}`);
    return [name, ...pairs, `${ratio('first')} / ${ratio('repeated')}`];
  });
  return table([['ms, first / repeated', 'embedded', 'cold node', 'warm node', 'warm ÷ embedded'], ...rows]);
}

async function measure(folder: string, given: Flags): Promise<void> {
  if (given.workload && !given.data) throw new Error('Give the --data that the workloads are for.');
  const data = given.data ?? join(folder, 'synthetic.nt');
  if (!given.data) await writeSynthetic(given.triples, data);
  const flags = { ...given, workload: given.data ? (given.workload ?? []) : [await exampleWorkload(data)] };

  progress('embedded: loading');
  const local = join(folder, 'db');
  const localLoad = await runTrefoil(['load', data, '--db', local]).finished();
  const embedded = await timeWorkloads('embedded', () => serveTrefoil(local), flags);

  progress('cluster: loading');
  const nats = await NatsServers.start(folder);
  const db = nats.url('bench');
  const cached = (name: string): string => `${db}?cache=${encodeURIComponent(join(folder, name))}`;
  const load = await runTrefoil(['load', data, '--db', db]).finished();
  const pages = await timePages(db);
  const coldSettings = join(folder, 'cold.json');
  writeFileSync(coldSettings, JSON.stringify({ endpoint: {}, warm_up: false }));
  const cold = await timeWorkloads('cold node', () => serveTrefoil(cached('first'), ['--config', coldSettings]), flags);
  const warm = await timeWorkloads('warm node', () => serveTrefoil(cached('first')), flags);
  const natsPeakBytes = Math.max(...nats.servers.map(({ process }) => process.residentBytes('peak') ?? NaN));

  progress('cluster: updates through two nodes');
  const nodes = await Promise.all(
    ['first', 'second'].map((name) =>
      serveTrefoil(cached(name), ['--config', coldSettings, '--writes', '--workers', '1']),
    ),
  );
  const commits = await timeCommits(
    nodes.map(({ endpoint }) => endpoint),
    flags.seconds,
  );
  await Promise.all(nodes.map(({ process }) => process.stop('SIGKILL')));
  await nats.stop();

  const runs: Runs = { embedded, cold, warm };
  const rows = [
    ['load, s: embedded / cluster', `${figure(localLoad.seconds)} / ${figure(load.seconds)}`],
    ['pages', figure(pages.count)],
    ['MB in one replica', megabytes(pages.bytes)],
    ['one page from the cluster, ms', figure(pages.readMs)],
    ['scan from the cluster, MB/s', megabytes(pages.bytes / pages.scanSeconds)],
    ["a NATS server's peak, MB", megabytes(natsPeakBytes)],
    ['one small update, ms', figure(commits.ms)],
    [`updates a second, ${commits.clients} clients on 2 nodes`, figure(commits.updatesPerSecond)],
  ];
  console.log(`\n${table(rows)}\n\n${flags.workload.length > 0 ? timesTable(runs, flags.workload) : ''}\n`);
  const loadSeconds = { embedded: localLoad.seconds, cluster: load.seconds };
  const failures = [...embedded, ...cold, ...warm].filter(({ problem }) => problem).length;
  finish(flags.json, { loadSeconds, pages, natsPeakBytes, commits, runs }, failures);
}

export function registerCluster(program: Command): void {
  const addWorkload = (text: string, earlier: Workload[] = []): Workload[] => [
    ...earlier,
    readWorkload(parseExistingPath(text)),
  ];
  program
    .command('cluster')
    .description('compare a node of a three-server NATS cluster with the embedded store (needs nats-server)')
    .option('--data <file>', 'RDF to load', parseExistingPath)
    .option('--workload <files...>', 'workloads for that data', addWorkload)
    .option('--triples <n>', 'how much synthetic data to make when none is given', parsePositive, 500_000)
    .option('--seconds <n>', 'how long each of the rounds of updates lasts', parsePositive, 4)
    .option('--timeout <seconds>', 'the longest that a query may take', parsePositive, 30)
    .addOption(jsonOption())
    .action((flags: Flags) => withFolder((folder) => measure(folder, flags)));
}
