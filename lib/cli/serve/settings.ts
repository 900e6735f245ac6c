// The settings of a server: those of its file, overridden by its flags and its environment.
import { isLoopback } from '../../http/access.js';
import { readSettingsFile } from '../../http/settings-file.js';
import { checkSettings, defaultSettings, type Settings } from '../../http/settings.js';
import type { ContextFlags } from '../format-options.js';
import { UsageError } from '../options.js';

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

export async function settingsOf(flags: ServeFlags): Promise<Settings> {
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
