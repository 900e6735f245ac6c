// The command line of the workloads part, in which each --workload belongs to the --data or --db before it.
import { join } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import { messageOf } from '../../lib/rdf/errors.js';
import { withFolder } from '../folders.js';
import { finish, jsonOption, parseExistingPath, parsePeer, parsePositive, peersOption } from '../options.js';
import { writeSynthetic } from '../synthetic.js';
import { preparePeers } from '../systems/peers.js';
import { nQuadsOf, nTriplesOf } from '../systems/system.js';
import { trefoil } from '../systems/trefoil.js';
import { progress } from '../table.js';
import { readWorkload } from '../workload.js';
import { exampleWorkload } from './example-workload.js';
import { type Job, runWorkloads, trefoilFailures } from './run.js';

interface Flags {
  peers: string[];
  skip?: Map<string, string[]>;
  filter?: RegExp;
  timeout: number;
  triples: number;
  against?: string;
  json?: string;
}

function parseSkip(text: string, skip = new Map<string, string[]>()): Map<string, string[]> {
  const [peer, names] = text.split('=');
  if (!names) throw new InvalidArgumentError('Write it like oxigraph=watdiv-analytics,BI7.');
  return skip.set(parsePeer(peer), [...(skip.get(peer) ?? []), ...names.split(',')]);
}

function parseFilter(text: string): RegExp {
  try {
    return new RegExp(text);
  } catch (error) {
    throw new InvalidArgumentError(messageOf(error));
  }
}

async function exampleJob(triples: number, folder: string): Promise<Job> {
  progress('Making synthetic data, and working out its answers');
  const data = join(folder, 'synthetic.nt');
  await writeSynthetic(triples, data);
  return { data, workloads: [await exampleWorkload(data)] };
}

async function run(jobs: Job[], flags: Flags): Promise<void> {
  for (const job of jobs) if (flags.peers.some((peer) => peer !== 'virtuoso' || !nQuadsOf(job))) nTriplesOf(job);
  const systems = [trefoil(), ...(await preparePeers(flags.peers))];
  const { filter, against, skip = new Map<string, string[]>() } = flags;
  const datasets = await withFolder(async (folder) => {
    const chosen = jobs.length > 0 ? jobs : [await exampleJob(flags.triples, folder)];
    return runWorkloads(chosen, systems, { filter, against, skip, timeoutMs: flags.timeout * 1000 });
  });
  finish(flags.json, { datasets }, trefoilFailures(datasets));
}

export function registerWorkloads(program: Command): void {
  const jobs: Job[] = [];
  const addSource = (kind: 'data' | 'db', text: string): void => {
    const last = jobs.at(-1);
    if (last && !last[kind] && last.workloads.length === 0) last[kind] = parseExistingPath(text);
    else jobs.push({ [kind]: parseExistingPath(text), workloads: [] });
  };
  const addWorkload = (text: string): void => {
    const last = jobs.at(-1);
    if (!last) throw new InvalidArgumentError('Give its --data or --db first.');
    last.workloads.push(readWorkload(parseExistingPath(text)));
  };
  program
    .command('workloads', { isDefault: true })
    .description('load data and time workloads of queries on it (the default part)')
    .option('--data <file>', 'N-Triples to load; repeat it for more datasets', (text) => addSource('data', text))
    .option('--db <dir>', 'a database that Trefoil serves instead of loading', (text) => addSource('db', text))
    .option('--workload <files...>', 'workloads for the data named before them', addWorkload)
    .addOption(peersOption())
    .option('--skip <peer=names>', 'workloads, groups or queries that a peer does not run', parseSkip)
    .option('--filter <regex>', 'run only the queries whose names match', parseFilter)
    .option('--timeout <seconds>', 'the longest that a query may take', parsePositive, 30)
    .option('--against <file>', 'compare with the peers in the --json output of an earlier run', parseExistingPath)
    .option('--triples <n>', 'how much synthetic data to make when none is given', parsePositive, 500_000)
    .addOption(jsonOption())
    .action((flags: Flags) => run(jobs, flags));
}
