// `trefoil restore`: a new database from a backup.
import type { Command } from 'commander';
import { untilAborted } from '../../load/abort.js';
import { TrefoilError } from '../../rdf/errors.js';
import { isClusterUrl } from '../../store/cluster/location.js';
import { countOf } from '../amounts.js';
import { interruptible } from '../interrupt.js';
import { dbOption } from '../options.js';
import { report } from '../output.js';

async function run(file: string, { db }: { db: string }): Promise<void> {
  const [{ readBackupFile }, { withDatabase }] = await Promise.all([
    import('../backup-file.js'),
    import('../../load/database.js'),
  ]);
  const { root } = await interruptible((signal) =>
    withDatabase(db, {}, async (store) => {
      await store.restore(untilAborted(readBackupFile(file), signal));
      return store.snapshot();
    }),
  ).catch((cause: unknown) => {
    if (!(cause instanceof TrefoilError)) throw cause;
    const place = isClusterUrl(db) ? 'name' : 'folder';
    if (cause.code === 'DATABASE_EXISTS') throw new Error(`${db} holds a database already. Restore to a new ${place}.`);
    // The file is at fault, and not the command line.
    throw cause.code === 'UNKNOWN_FORMAT' ? new Error(`${file}: ${cause.message}`, { cause }) : cause;
  });
  const quads = countOf(root.trees.spog.size, 'quad');
  report(`Restored version ${root.version} of ${new Date(root.time).toISOString()} to ${db}: ${quads}.`);
}

export function registerRestore(program: Command): void {
  program
    .command('restore')
    .description('check a backup, and make a new database of it')
    .argument('<file>', 'the backup; - is standard input')
    .addOption(dbOption().makeOptionMandatory())
    .action(run);
}
