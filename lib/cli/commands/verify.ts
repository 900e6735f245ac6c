// `trefoil verify`: reads all of a database and says whether it is sound.
import type { Command } from 'commander';
import { TrefoilError } from '../../rdf/errors.js';
import { countOf } from '../amounts.js';
import { dbOption } from '../options.js';
import { writeOutput } from '../output.js';
import { withStore } from '../stored.js';

async function run({ db }: { db: string }): Promise<void> {
  const { verify } = await import('../../store/operations/verify.js');
  await withStore(
    db,
    async (store) => {
      const { reader, root } = store.snapshot();
      const { faults, pages } = verify(reader, store.versions());
      if (faults.length > 0) {
        await writeOutput(faults.map((fault) => `Damage in ${fault}\n`).join(''));
        throw new TrefoilError('CORRUPTION', `The database at ${db} is damaged. Restore it from a backup.`);
      }
      const amounts = `${countOf(root.trees.spog.size, 'quad')}, ${countOf(pages, 'page')}`;
      await writeOutput(`OK: version ${root.version}, ${amounts}.\n`);
    },
    { uncached: true },
  );
}

export function registerVerify(program: Command): void {
  program
    .command('verify')
    .description('check every page of a database, and that its parts agree')
    .addOption(dbOption().makeOptionMandatory())
    .action(run);
}
