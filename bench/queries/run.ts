// The main part of the benchmark: for each dataset, each system in turn loads it and answers its workloads.
import { createReadStream, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { finished } from 'node:stream/promises';
import { withFolder } from '../folders.js';
import type { Dataset, System } from '../systems/system.js';
import { TREFOIL } from '../systems/trefoil.js';
import { progress } from '../table.js';
import type { Workload } from '../workload.js';
import type { DatasetFigures, QueryFigures, SystemFigures } from './figures.js';
import { report } from './report.js';
import { QueryTimer } from './timer.js';
import { warmClient } from './warm-client.js';

export interface Job extends Dataset {
  workloads: Workload[];
}

export interface QueriesOptions {
  /** Only queries whose name matches are run. */
  filter?: RegExp;
  /** For each system, the workloads, groups and queries that it does not run. */
  skip: Map<string, string[]>;
  timeoutMs: number;
  /** The JSON output of an earlier run, which stands in for the peers that do not run now. */
  against?: string;
}

function chosenWorkloads(job: Job, system: string, { filter, skip }: QueriesOptions): Workload[] {
  const skipped = skip.get(system) ?? [];
  return job.workloads
    .filter(({ name }) => !skipped.includes(name))
    .map(({ name, queries }) => ({
      name,
      queries: queries.filter(
        (query) =>
          (filter?.test(query.name) ?? true) && !skipped.includes(query.group) && !skipped.includes(query.name),
      ),
    }))
    .filter(({ queries }) => queries.length > 0);
}

/** A misspelt name would otherwise cost a whole run, or make one that checks nothing. */
function checkChoices(jobs: Job[], { filter, skip }: QueriesOptions): void {
  const workloads = jobs.flatMap((job) => job.workloads);
  const queries = workloads.flatMap((workload) => workload.queries);
  if (filter && !queries.some(({ name }) => filter.test(name))) throw new Error(`No query's name matches ${filter}.`);
  const known = new Set([...workloads.map(({ name }) => name), ...queries.flatMap(({ name, group }) => [name, group])]);
  const unknown = [...skip.values()].flat().find((name) => !known.has(name));
  if (unknown !== undefined) throw new Error(`--skip names ${unknown}, which is no workload, group or query here.`);
}

/** So that every system finds the data in the page cache, and not only those that come after another. */
async function readThrough(path: string): Promise<void> {
  await finished(createReadStream(path, { highWaterMark: 1 << 20 }).resume());
}

function measure(system: System, job: Job, workloads: Workload[], timeoutMs: number): Promise<SystemFigures> {
  return withFolder(async (folder) => {
    if (job.data) await readThrough(job.data);
    const loaded = await system.load(job, folder);
    const timer = new QueryTimer(loaded, timeoutMs);
    try {
      const queries: QueryFigures[] = [];
      for (const workload of workloads) {
        progress(`${system.name}: ${workload.name}`);
        queries.push(...(await timer.time(workload)));
      }
      // Counting comes last, as it would warm the caches.
      const { peakBytes } = timer;
      const quads = loaded.figures.quads ?? (await timer.countQuads());
      return { system: system.name, load: { ...loaded.figures, quads }, peakBytes, queries };
    } finally {
      await timer.stop();
    }
  });
}

/** What an earlier run found for the same queries, on peers that did not run now. */
function earlierPeers(earlier: DatasetFigures[], now: SystemFigures[]): SystemFigures[] {
  const keyOf = ({ workload, name }: QueryFigures): string => `${workload} ${name}`;
  const wanted = new Set(now.flatMap(({ queries }) => queries.map(keyOf)));
  return earlier
    .flatMap(({ systems }) => systems)
    .filter(({ system }) => system !== TREFOIL && !now.some((figures) => figures.system === system))
    .map((peer) => ({ ...peer, earlier: true, queries: peer.queries.filter((query) => wanted.has(keyOf(query))) }))
    .filter(({ queries }) => queries.length > 0);
}

function readEarlier(path: string): DatasetFigures[] {
  const { datasets } = JSON.parse(readFileSync(path, 'utf8')) as { datasets?: DatasetFigures[] };
  if (!Array.isArray(datasets)) throw new Error(`${path} is not the --json output of a run of workloads.`);
  return datasets;
}

/** Prints each dataset's report as soon as it is complete. */
export async function runWorkloads(jobs: Job[], systems: System[], options: QueriesOptions): Promise<DatasetFigures[]> {
  checkChoices(jobs, options);
  const earlier = options.against ? readEarlier(options.against) : [];
  await warmClient();
  const datasets: DatasetFigures[] = [];
  for (const job of jobs) {
    const dataset: DatasetFigures = { name: basename(job.data ?? job.db ?? ''), systems: [] };
    for (const system of systems) {
      const workloads = chosenWorkloads(job, system.name, options);
      if (workloads.length === 0 && job.workloads.length > 0) continue;
      progress(`${system.name}: starting on ${dataset.name}`);
      dataset.systems.push(await measure(system, job, workloads, options.timeoutMs));
    }
    if (dataset.systems.length === 0) continue;
    dataset.systems.push(...earlierPeers(earlier, dataset.systems));
    console.log(`\n${report(dataset)}\n`);
    datasets.push(dataset);
  }
  return datasets;
}

export function trefoilFailures(datasets: DatasetFigures[]): number {
  return datasets
    .flatMap(({ systems }) => systems.filter(({ system }) => system === TREFOIL))
    .flatMap(({ queries }) => queries.filter(({ problem }) => problem)).length;
}
