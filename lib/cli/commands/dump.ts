// trefoil dump: a database, or one graph of it, as RDF on standard output.
import type { Command } from 'commander';
import { requireFormat } from '../../formats/registry.js';
import { formatName, WRITABLE_NAMES } from '../format-options.js';
import { atOption, dbOption, parseGraph, requireDatabase, serverOption } from '../options.js';
import { writeAllOutput } from '../output.js';
import { withStore } from '../stored.js';

interface Flags {
  db?: string;
  server?: URL;
  at?: number;
  graph?: string;
  format: string;
}

async function dump(flags: Flags): Promise<void> {
  const { graph, format } = flags;
  const db = requireDatabase(flags);
  if (db instanceof URL) {
    const parameters = {
      format,
      version: flags.at?.toString(),
      ...(graph === 'default' ? { default: '' } : { graph }),
    };
    return (await import('../remote.js')).printFromServer(db, { route: 'store', parameters });
  }
  const { dumpSnapshot } = await import('../../engine/dump.js');
  await withStore(db, (store) => writeAllOutput(dumpSnapshot(store.snapshot(flags.at), requireFormat(format), graph)));
}

export function registerDump(program: Command): void {
  program
    .command('dump')
    .description('write a database as RDF')
    .addOption(dbOption())
    .addOption(serverOption())
    .addOption(atOption())
    .option('--graph <iri>', 'write only this graph, or "default"', parseGraph)
    .option('--format <name>', WRITABLE_NAMES, formatName('write'), 'nquads')
    .action(dump);
}
