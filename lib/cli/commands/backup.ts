// `trefoil backup`: one version of a database as one file, from its folder or from a running server.
import type { Command } from 'commander';
import { describeSize } from '../../rdf/sizes.js';
import { interruptible } from '../interrupt.js';
import { atOption, dbOption, requireDatabase, serverOption, UsageError } from '../options.js';
import { report, writeOutput } from '../output.js';
import { withStore } from '../stored.js';

interface Flags {
  db?: string;
  server?: URL;
  at?: number;
}

async function save(file: string, version: number, chunks: AsyncIterable<Buffer> | Iterable<Buffer>): Promise<void> {
  const { writeBackupFile } = await import('../backup-file.js');
  if (file === '-') {
    for await (const chunk of chunks) await writeOutput(chunk);
    return report(`Backed up version ${version}.`);
  }
  const size = await interruptible((signal) => writeBackupFile(file, chunks, signal));
  report(`Backed up version ${version} to ${file} (${describeSize(size)}).`);
}

async function run(file: string, flags: Flags): Promise<void> {
  const source = requireDatabase(flags);
  if (file === '-' && process.stdout.isTTY) throw new UsageError('A backup is not text. Send it to a file or a pipe.');
  const { backupChunks, checkedBackup } = await import('../../store/operations/backup.js');
  if (source instanceof URL) {
    const { readFromServer } = await import('../remote.js');
    const reply = await readFromServer(source, { route: '-/backup', parameters: { version: flags.at?.toString() } });
    return save(file, reply.version, checkedBackup(reply.chunks)).finally(reply.close);
  }
  await withStore(source, (store) => {
    const { reader, root } = store.snapshot(flags.at);
    return save(file, root.version, backupChunks(reader, root));
  });
}

export function registerBackup(program: Command): void {
  program
    .command('backup')
    .description('write a database to one file, also while it is being served')
    .argument('<file>', 'a new file, or an earlier backup to replace; - is standard output')
    .addOption(dbOption())
    .addOption(serverOption())
    .addOption(atOption())
    .action(run);
}
