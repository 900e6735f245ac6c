// The life of a server: the data that it starts with, its warming up, and its end.
import { once } from 'node:events';
import type { Logger } from 'pino';
import { type Database, DEFAULT_WORKERS } from '../../engine/database.js';
import { portableInput } from '../../engine/library/sources.js';
import { LOAD, PREPARE } from '../../engine/tasks/names.js';
import { buildApp } from '../../http/app.js';
import { createLog } from '../../http/log.js';
import { rehearse } from '../../http/rehearsal.js';
import { checkAddress, listen } from '../../http/server.js';
import { prepareSite } from '../../http/site/router.js';
import { type Settings, taskSettingsOf } from '../../http/settings.js';
import { iri } from '../../rdf/terms.js';
import { hasOnlyNamedGraphs } from '../../store/root.js';
import { countOf } from '../amounts.js';
import { leaveServerNote } from '../server-note.js';
import { EMPTY_DEFAULT_GRAPH } from '../stored.js';

/** How long the requests in progress get at the end. A commit gets as long as it needs. */
const GRACE_MS = 5000;

const WORTH_WARMING_QUADS = 500_000;
/** How much of its caches each of the first workers fills. The second mostly helps with scans by predicate. */
const CACHE_SHARES = [0.97, 0.4];

async function loadData(
  database: Database,
  files: string[],
  settings: Settings,
  log: Logger,
  signal: AbortSignal,
): Promise<void> {
  const sources = (settings.store?.sources ?? []).map(({ file, url, syntax, base_uri: baseIRI, graph }) => ({
    names: [(file ?? url) as string],
    args: {
      format: syntax,
      baseIRI: baseIRI ?? settings.base_uri,
      graph: graph === undefined ? undefined : iri(graph),
    },
  }));
  const given = files.length > 0 ? [{ names: files, args: { baseIRI: settings.base_uri } }] : [];
  const spool = database.spool();
  try {
    for (const { names, args } of [...sources, ...given]) {
      const inputs = [];
      for (const name of names) inputs.push(name === '-' ? await portableInput(name, spool, signal) : name);
      const { added } = await database.write(LOAD, { inputs, ...args }, { settings: taskSettingsOf(settings), signal });
      log.info(`Loaded ${countOf(added, 'quad')}.`);
    }
  } finally {
    await spool.close();
  }
}

/** Spends a few seconds so that the first queries on a large store are as quick as later ones. */
async function prepareWorkers(database: Database, settings: Settings, log: Logger, signal: AbortSignal): Promise<void> {
  log.info('Warming up.');
  const options = { settings: taskSettingsOf(settings), signal };
  // The last worker is kept for quick queries, and takes no long job such as this.
  const shares = CACHE_SHARES.slice(0, Math.max(1, (settings.workers ?? DEFAULT_WORKERS) - 1));
  // A page that cannot be read is left for the query that needs it to report.
  await Promise.allSettled(shares.map((share, i) => database.read(PREPARE, { share, full: i === 0 }, options)));
  await Promise.allSettled([prepareSite(database, settings, options)]);
}

/** Resolves once the server has stopped, which it does when the signal is aborted. */
export async function runServer(
  database: Database,
  files: string[],
  settings: Settings,
  signal: AbortSignal,
): Promise<void> {
  const log = createLog(settings.log_level);
  // A port in use shows before any data is loaded. By now a second server on the same database has been refused.
  await checkAddress(settings.host, settings.port);
  const { app, journal } = buildApp(database, settings, log);
  await Promise.all([settings.warm_up && database.pool.startAll(), loadData(database, files, settings, log, signal)]);
  const { size } = database.root.trees.spog;
  if (!settings.endpoint) log.info('/sparql and /store are off. To serve them, add "endpoint": {} to the settings.');
  else if (!settings.union_default_graph && hasOnlyNamedGraphs(database.root.trees)) log.info(EMPTY_DEFAULT_GRAPH);
  const server = await listen(app, settings.host, settings.port, async (unopened) => {
    if (!settings.warm_up || size < WORTH_WARMING_QUADS) return;
    await prepareWorkers(database, settings, log, signal);
    database.pool.practise();
    if (!settings.endpoint || signal.aborted) return;
    await journal.unrecorded(() => rehearse(unopened, { quads: size, token: settings.read_token }, signal));
  });
  const removeNote = leaveServerNote(database.writer.address.path, server.url);
  database.cluster?.announce(server.url);
  const mode = settings.writes_enabled ? 'writable' : 'read-only';
  const quads = countOf(size, 'quad');
  // The address is shown at any log level, since with --port 0 there is no other way to learn it.
  log.child({}, { level: 'info' }).info({ url: server.url }, `Listening on ${server.url} (${quads}, ${mode})`);
  log.flush();
  if (!signal.aborted) await once(signal, 'abort');
  log.info('Stopping.');
  await server.close(GRACE_MS);
  removeNote();
}
