// trefoil dump: a database, or one graph of it, as RDF on standard output.
import type { Command } from 'commander';
import { requireFormat, WRITABLE_FORMATS } from '../../formats/registry.js';
import { formatName } from '../format-options.js';
import { dbOption, parseIri } from '../options.js';
import { writeAllOutput } from '../output.js';

interface Flags {
  db: string;
  graph?: string;
  format: string;
}

async function dump({ db, graph, format }: Flags): Promise<void> {
  const { dumpSnapshot } = await import('../../engine/dump.js');
  const { openLevelPageStore } = await import('../../store/pages/level.js');
  const { Store } = await import('../../store/store.js');
  const store = await Store.open(await openLevelPageStore(db, { create: false }));
  try {
    await writeAllOutput(dumpSnapshot(store.snapshot(), requireFormat(format), graph));
  } finally {
    await store.close();
  }
}

export function registerDump(program: Command): void {
  const names = WRITABLE_FORMATS.map(({ name }) => name).join(', ');
  program
    .command('dump')
    .description('write a database as RDF')
    .addOption(dbOption().makeOptionMandatory())
    .option('--graph <iri>', 'write only this graph, or "default"', (text) =>
      text === 'default' ? text : parseIri(text),
    )
    .option('--format <name>', names, formatName('write'), 'nquads')
    .action(dump);
}
