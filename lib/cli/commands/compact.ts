// `trefoil compact`: drops the terms that nothing uses, repacks the pages, and gives the space back.
import type { Command } from 'commander';
import { describeSize } from '../../rdf/sizes.js';
import { termCountOf } from '../../store/root.js';
import { dbOption } from '../options.js';
import { report } from '../output.js';
import { countOf } from '../progress.js';
import { bytesOnDisk, keepVersionsOption, withStore } from '../stored.js';

/** Ctrl-C ends the process at once, which a compaction survives like any commit. */
async function run({ db, keepVersions }: { db: string; keepVersions?: number }): Promise<void> {
  const { bytes, dropped, earlier } = await withStore(
    db,
    async (store) => {
      const before = { bytes: bytesOnDisk(db), terms: termCountOf(store.latest) };
      await store.compact();
      const earlier = store.latest.version - store.oldestKept;
      return { bytes: before.bytes, dropped: before.terms - termCountOf(store.latest), earlier };
    },
    { keepVersions },
  );
  const sizes = `${describeSize(bytes)} to ${describeSize(bytesOnDisk(db))}`;
  report(`Dropped ${countOf(dropped, 'unused term')}. The folder went from ${sizes}.`);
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
