// `trefoil compact`: drops the terms that nothing uses, repacks the pages, and gives the space back.
import type { Command } from 'commander';
import { describeSize } from '../../rdf/sizes.js';
import { termCountOf } from '../../store/root.js';
import { countOf } from '../amounts.js';
import { dbOption, keepVersionsOption } from '../options.js';
import { report } from '../output.js';
import { bytesOnDisk, clusterOf, withStore } from '../stored.js';

/** Ctrl-C ends the process at once, which a compaction survives like any commit. */
async function run({ db, keepVersions }: { db: string; keepVersions?: number }): Promise<void> {
  const { bytes, dropped, earlier, cluster } = await withStore(
    db,
    async (store) => {
      const before = { bytes: (await clusterOf(store))?.bytes ?? bytesOnDisk(db), terms: termCountOf(store.latest) };
      await store.compact();
      const earlier = store.latest.version - store.oldestKept;
      const dropped = before.terms - termCountOf(store.latest);
      return { bytes: before.bytes, dropped, earlier, cluster: await clusterOf(store) };
    },
    { keepVersions },
  );
  const sizes = `${describeSize(bytes)} to ${describeSize(cluster?.bytes ?? bytesOnDisk(db))}`;
  report(`Dropped ${countOf(dropped, 'unused term')}. The ${cluster ? 'database' : 'folder'} went from ${sizes}.`);
  if (cluster?.leases.length) report('The old pages go once the nodes have moved on to the new version.');
  if (earlier > 0) {
    report(`It still holds the pages of ${countOf(earlier, 'earlier version')}; --keep-versions 0 lets those go.`);
  }
}

export function registerCompact(program: Command): void {
  program
    .command('compact')
    .description('drop unused terms and repack the pages of a database')
    .addOption(dbOption().makeOptionMandatory())
    .addOption(keepVersionsOption())
    .action(run);
}
