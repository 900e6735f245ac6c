// `trefoil stats`: how much a database holds, and which versions of it can be read.
import { type Command, Option } from 'commander';
import { describeSize } from '../../rdf/sizes.js';
import { termCountOf } from '../../store/root.js';
import type { Store } from '../../store/store.js';
import { dbOption } from '../options.js';
import { writeOutput } from '../output.js';
import { bytesOnDisk, withStore } from '../stored.js';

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
}

/** The text shows the oldest version and this many of the latest. */
const SHOWN_VERSIONS = 10;

function statisticsOf(store: Store, db: string): Statistics {
  const { latest, keepVersions } = store;
  return {
    quads: latest.trees.spog.size,
    graphs: latest.trees.graphs.size,
    terms: termCountOf(latest),
    bytes: bytesOnDisk(db),
    version: latest.version,
    keepVersions,
    versions: store
      .versions()
      .map(({ version, time, trees }) => ({ version, time: new Date(time).toISOString(), quads: trees.spog.size })),
  };
}

function textOf({ quads, graphs, terms, bytes, version, keepVersions, versions }: Statistics): string {
  const amount = (count: number): string => count.toLocaleString('en-US');
  const line = (name: string | number, value: string): string => `${String(name).padEnd(14)} ${value}\n`;
  const history = versions.map((kept) => line(kept.version, `${kept.time}   ${amount(kept.quads)}`));
  if (history.length > SHOWN_VERSIONS + 2) history.splice(1, history.length - SHOWN_VERSIONS - 1, '…\n');
  return [
    line('Quads', amount(quads)),
    line('Named graphs', amount(graphs)),
    line('Terms', amount(terms)),
    line('Bytes', `${amount(bytes)} (${describeSize(bytes)})`),
    line('Version', String(version)),
    line('Keep versions', amount(keepVersions)),
    '\n',
    line('Versions', 'Time                       Quads'),
    ...history,
  ].join('');
}

async function run({ db, format }: { db: string; format: string }): Promise<void> {
  const statistics = await withStore(db, (store) => statisticsOf(store, db));
  await writeOutput(format === 'json' ? `${JSON.stringify(statistics, null, 2)}\n` : textOf(statistics));
}

export function registerStats(program: Command): void {
  program
    .command('stats')
    .description('count the quads, graphs, terms, bytes and versions of a database')
    .addOption(dbOption().makeOptionMandatory())
    .addOption(new Option('--format <name>', 'how to print them').choices(['table', 'json']).default('table'))
    .action(run);
}
