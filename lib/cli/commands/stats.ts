// `trefoil stats`: how much a database holds, and which versions of it can be read.
import { type Command, Option } from 'commander';
import { describeSize } from '../../rdf/sizes.js';
import type { ClusterReport } from '../../store/cluster/member/member.js';
import { termCountOf } from '../../store/root.js';
import type { Store } from '../../store/store.js';
import { amountOf } from '../amounts.js';
import { dbOption } from '../options.js';
import { writeOutput } from '../output.js';
import { bytesOnDisk, clusterOf, withStore } from '../stored.js';

/** A process that has the database open. */
interface Node {
  id: string;
  /** A command holds versions like a node, but serves nobody. */
  kind: 'node' | 'command';
  host: string;
  pid: number;
  url?: string;
  release: string;
  version: number;
  oldestHeld: number;
  secondsSinceHeard: number;
  /** False once it has missed some renewals of its lease. */
  alive: boolean;
}

interface Statistics {
  quads: number;
  /** The named ones. */
  graphs: number;
  terms: number;
  bytes: number;
  version: number;
  keepVersions: number;
  /** Oldest first. */
  versions: { version: number; time: string; quads: number }[];
  cluster?: { buckets: number; replicas: number; nodes: Node[] };
}

/** The text shows the oldest version and this many of the latest. */
const SHOWN_VERSIONS = 10;

function clusterStatistics({ buckets, replicas, leases }: ClusterReport, latest: number): Statistics['cluster'] {
  const nodes = leases.map(({ id, node, host, pid, url, release, version, oldest, ageMs, alive }): Node => ({
    id,
    kind: node ? 'node' : 'command',
    host,
    pid,
    url,
    release,
    version,
    oldestHeld: Math.min(oldest, latest),
    secondsSinceHeard: Math.round(ageMs / 100) / 10,
    alive,
  }));
  return { buckets, replicas, nodes };
}

function nodeTable(nodes: readonly Node[]): string {
  if (nodes.length === 0) return 'No node is running.\n';
  const rows = [
    ['Nodes', 'Version', 'Holds from', 'Heard from', 'Release', 'Process', 'Address'],
    ...nodes.map(({ id, kind, host, pid, url, release, version, oldestHeld, secondsSinceHeard, alive }) => [
      id.padEnd(12),
      String(version),
      String(oldestHeld),
      `${secondsSinceHeard.toFixed(1)} s ago${alive ? '' : ' (silent)'}`,
      release,
      `${pid} on ${host}`,
      url ?? (kind === 'node' ? '-' : '(a command)'),
    ]),
  ];
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows
    .map(
      (row) =>
        `${row
          .map((cell, column) => cell.padEnd(widths[column]))
          .join('   ')
          .trimEnd()}\n`,
    )
    .join('');
}

async function statisticsOf(store: Store, db: string): Promise<Statistics> {
  const cluster = await clusterOf(store);
  const { latest, keepVersions } = store;
  return {
    quads: latest.trees.spog.size,
    graphs: latest.trees.graphs.size,
    terms: termCountOf(latest),
    bytes: cluster?.bytes ?? bytesOnDisk(db),
    version: latest.version,
    keepVersions,
    versions: store
      .versions()
      .map(({ version, time, trees }) => ({ version, time: new Date(time).toISOString(), quads: trees.spog.size })),
    cluster: cluster && clusterStatistics(cluster, latest.version),
  };
}

function textOf({ quads, graphs, terms, bytes, version, keepVersions, versions, cluster }: Statistics): string {
  const line = (name: string | number, value: string): string => `${String(name).padEnd(14)} ${value}\n`;
  const history = versions.map((kept) => line(kept.version, `${kept.time}   ${amountOf(kept.quads)}`));
  if (history.length > SHOWN_VERSIONS + 2) history.splice(1, history.length - SHOWN_VERSIONS - 1, '…\n');
  return [
    line('Quads', amountOf(quads)),
    line('Named graphs', amountOf(graphs)),
    line('Terms', amountOf(terms)),
    line('Bytes', `${amountOf(bytes)} (${describeSize(bytes)})`),
    line('Version', String(version)),
    line('Keep versions', amountOf(keepVersions)),
    cluster ? line('Buckets', amountOf(cluster.buckets)) + line('Replicas', amountOf(cluster.replicas)) : '',
    '\n',
    line('Versions', 'Time                       Quads'),
    ...history,
    cluster ? `\n${nodeTable(cluster.nodes)}` : '',
  ].join('');
}

async function run({ db, format }: { db: string; format: string }): Promise<void> {
  const statistics = await withStore(db, (store) => statisticsOf(store, db));
  await writeOutput(format === 'json' ? `${JSON.stringify(statistics, null, 2)}\n` : textOf(statistics));
}

export function registerStats(program: Command): void {
  program
    .command('stats')
    .description('count the quads, graphs, terms, bytes and versions of a database, and list the nodes of a cluster')
    .addOption(dbOption().makeOptionMandatory())
    .addOption(new Option('--format <name>', 'how to print them').choices(['table', 'json']).default('table'))
    .action(run);
}
