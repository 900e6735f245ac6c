// The life of a server: its settings, the data that it starts with, and its end.
import { once } from 'node:events';
import { setFlagsFromString } from 'node:v8';
import type { Logger } from 'pino';
import { Database, DEFAULT_WORKERS } from '../engine/database.js';
import { portableInput } from '../engine/library/sources.js';
import { LOAD, PREPARE } from '../engine/tasks/names.js';
import { isLoopback } from '../http/access.js';
import { buildApp } from '../http/app.js';
import { Journal } from '../http/journal.js';
import { createLog } from '../http/log.js';
import { Metrics } from '../http/metrics.js';
import { rehearse } from '../http/rehearsal.js';
import { checkAddress, listen } from '../http/server.js';
import { prepareSite } from '../http/site/router.js';
import { readSettingsFile } from '../http/settings-file.js';
import { checkSettings, defaultSettings, type Settings, taskSettingsOf } from '../http/settings.js';
import { iri } from '../rdf/terms.js';
import { hasOnlyNamedGraphs } from '../store/root.js';
import type { ContextFlags } from './format-options.js';
import { interruptible } from './interrupt.js';
import { UsageError } from './options.js';
import { countOf } from './progress.js';
import { leaveServerNote } from './server-note.js';
import { EMPTY_DEFAULT_GRAPH } from './stored.js';

/** How long the requests in progress get at the end. A commit gets as long as it needs. */
const GRACE_MS = 5000;

const V8_FLAGS = [
  // V8 otherwise forgets code and object shapes that a few collections have not seen in use, as between two queries.
  '--no-flush-bytecode',
  '--retain-maps-for-n-gc=1000000',
  // An inlined `map` makes another kind of array than the plain one, which throws away the code of whatever reads it.
  '--no-turbo-inline-array-builtins',
  // Compiling one of the planner's functions otherwise takes a core for up to 100 ms, while queries need it.
  '--max-inlined-bytecode-size-cumulative=250',
  // V8 otherwise lets the garbage in each thread's heap grow to three times what is live before it collects any.
  '--heap-growing-percent=30',
];
const WORTH_WARMING_QUADS = 500_000;
/** How much of its caches each of the first workers fills. The second mostly helps with scans by predicate. */
const CACHE_SHARES = [0.97, 0.4];

export interface ServeFlags extends ContextFlags {
  db?: string;
  config?: string;
  host?: string;
  port?: number;
  baseUri?: string;
  writes?: boolean;
  timeout?: number;
  workers?: number;
  keepVersions?: number;
  unionDefaultGraph?: boolean;
}

async function settingsOf(flags: ServeFlags): Promise<Settings> {
  const { TREFOIL_CONFIG, RDF_LINKEDDATA_CONFIG, TREFOIL_TOKEN } = process.env;
  const file = flags.config ?? (TREFOIL_CONFIG || RDF_LINKEDDATA_CONFIG);
  const settings = file ? await readSettingsFile(file) : checkSettings(defaultSettings());
  const { outbound } = settings;
  const overrides = Object.entries({
    db: flags.db,
    host: flags.host,
    port: flags.port,
    base_uri: flags.baseUri,
    writes_enabled: flags.writes,
    write_token: TREFOIL_TOKEN || undefined,
    timeout: flags.timeout,
    workers: flags.workers,
    keep_versions: flags.keepVersions,
    union_default_graph: flags.unionDefaultGraph,
    outbound: {
      ...outbound,
      hosts: flags.allowHost ?? outbound.hosts,
      contexts: { ...outbound.contexts, ...flags.context },
    },
  }).filter(([, value]) => value !== undefined);
  const merged = checkSettings({ ...settings, ...Object.fromEntries(overrides) }, 'The flags and the environment');
  if (
    merged.writes_enabled &&
    !merged.write_token &&
    (!isLoopback(merged.host) || merged.public_url || merged.trust_proxy)
  ) {
    throw new UsageError(
      'Writes on a server that other machines can reach need a token. Set TREFOIL_TOKEN to a long secret.',
    );
  }
  if (merged.db !== undefined && merged.store?.sources.length) {
    throw new UsageError('A Memory store and a database exclude each other. Leave out either "store" or the database.');
  }
  return merged;
}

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

async function run(database: Database, files: string[], settings: Settings, signal: AbortSignal): Promise<void> {
  const log = createLog(settings.log_level);
  // A port in use shows before any data is loaded. By now a second server on the same database has been refused.
  await checkAddress(settings.host, settings.port);
  const journal = new Journal(log, new Metrics(database));
  const app = buildApp(database, settings, log, journal);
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

export async function serve(files: string[], flags: ServeFlags): Promise<void> {
  const settings = await settingsOf(flags);
  for (const flag of V8_FLAGS) setFlagsFromString(flag);
  await interruptible(async (signal) => {
    const database = await Database.open({
      path: settings.db,
      create: settings.writes_enabled || files.length > 0,
      workers: settings.workers,
      keepVersions: settings.keep_versions,
      maxQueue: settings.max_queue,
      cacheSize: settings.cache_size,
    });
    try {
      await run(database, files, settings, signal);
    } finally {
      await database.close();
    }
  });
}
