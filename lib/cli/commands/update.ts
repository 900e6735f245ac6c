// `trefoil update`: one update, all or nothing, on a database or on a running server.
import type { Command } from 'commander';
import { isClusterUrl } from '../../store/cluster/location.js';
import { isDatabaseFolder } from '../../store/pages/level-folder.js';
import type { ChangeCounts } from '../../store/transaction.js';
import { amountOf, countOf } from '../amounts.js';
import { allowHostOption, type ContextFlags, contextOption, contextSettings } from '../format-options.js';
import { dbOption, keepVersionsOption, requireDatabase, serverOption, unionOption } from '../options.js';
import { report } from '../output.js';
import { namingFile, readRequest, type RequestText } from '../request-text.js';

interface Flags extends ContextFlags {
  file?: string;
  db?: string;
  server?: URL;
  keepVersions?: number;
  unionDefaultGraph?: boolean;
}

/** Ctrl-C ends the process at once, which a commit survives whole or not at all. */
async function runHere(db: string, { text, baseIRI }: RequestText, flags: Flags): Promise<ChangeCounts> {
  const [{ parseUpdate }, { runUpdate }, { serviceClient }, { writeToDatabase }] = await Promise.all([
    import('../../sparql/parse.js'),
    import('../../engine/update.js'),
    import('../../engine/service/client.js'),
    import('../../load/database.js'),
  ]);
  const update = parseUpdate(text, { baseIRI });
  const { outbound, contexts } = contextSettings(flags);
  const options = {
    unionDefaultGraph: flags.unionDefaultGraph,
    outbound,
    contexts,
    service: serviceClient(outbound),
    localFiles: true,
  };
  const isNew = !isClusterUrl(db) && !isDatabaseFolder(db);
  const counts = await writeToDatabase(db, { keepVersions: flags.keepVersions }, (tx) =>
    runUpdate(tx, update, options),
  );
  // A mistyped path would otherwise look like an update that matched nothing.
  if (isNew) report(`Made a new database at ${db}.`);
  return counts;
}

async function runOnServer(server: URL, { text }: RequestText): Promise<ChangeCounts> {
  const { askServer } = await import('../remote.js');
  return askServer(server, { route: 'sparql', body: { type: 'application/sparql-update', content: text } });
}

async function run(text: string | undefined, flags: Flags): Promise<void> {
  const target = requireDatabase(flags);
  const request = await readRequest('update', text, flags.file);
  const { inserted, deleted } = await namingFile(request, () =>
    target instanceof URL ? runOnServer(target, request) : runHere(target, request, flags),
  );
  report(`Inserted ${countOf(inserted, 'quad')} and deleted ${amountOf(deleted)}.`);
}

export function registerUpdate(program: Command): void {
  program
    .command('update')
    .description('run a SPARQL update')
    .argument('[text]', 'the update; - is standard input')
    .option('--file <file>', 'read the update from a file')
    .addOption(dbOption())
    .addOption(serverOption())
    .addOption(keepVersionsOption().conflicts('server'))
    .addOption(unionOption().conflicts('server'))
    .addOption(allowHostOption().conflicts('server'))
    .addOption(contextOption().conflicts('server'))
    .action(run);
}
