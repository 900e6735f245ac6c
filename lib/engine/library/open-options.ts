// The options with which a program opens a database.
import { isClusterUrl } from '../../store/cluster/location.js';
import { checkAmount, checkOptions, invalid } from './arguments.js';

export interface OpenOptions {
  /** The database's folder or nats:// URL. It is made if need be. Without it the database is temporary. */
  path?: string;
  /** Makes the default graph of queries the merge of all graphs. */
  unionDefaultGraph?: boolean;
  /** The most bytes that one query may hold. */
  queryMemory?: number;
  /** The most threads for queries. They start when they are needed. */
  workers?: number;
  /** The hosts that SERVICE, LOAD and JSON-LD contexts may reach: `host`, `host:port`, `*.domain` or `*`. */
  allowedHosts?: readonly string[];
  /** How many versions before the latest stay readable. The next write records it, and it holds until it is changed. */
  keepVersions?: number;
}

const OPEN_OPTIONS = Object.keys({
  path: true,
  unionDefaultGraph: true,
  queryMemory: true,
  workers: true,
  allowedHosts: true,
  keepVersions: true,
} satisfies Record<keyof OpenOptions, true>);

export function checkOpenOptions(options: OpenOptions): void {
  if (typeof options !== 'object' || options instanceof URL)
    invalid("open() takes options, such as { path: './data' }.");
  checkOptions(options, OPEN_OPTIONS);
  const { path, unionDefaultGraph = false, queryMemory, workers, keepVersions, allowedHosts = [] } = options;
  if (path !== undefined && (typeof path !== 'string' || path === '')) invalid('path must be the name of a folder.');
  if (path && /^[a-z][a-z0-9+]+:\/\//i.test(path) && !isClusterUrl(path))
    invalid('path must be the name of a folder, or a nats:// address. No other URL can be opened.');
  if (typeof unionDefaultGraph !== 'boolean') invalid('unionDefaultGraph must be true or false.');
  if (!Array.isArray(allowedHosts) || allowedHosts.some((host) => typeof host !== 'string' || /[\s/]/.test(host)))
    invalid("allowedHosts must be a list of hosts, such as ['example.org', 'localhost:8080'].");
  checkAmount('workers', workers, 1);
  if (workers !== undefined && !Number.isInteger(workers)) invalid('workers must be a whole number.');
  checkAmount('queryMemory', queryMemory, 1);
  checkAmount('keepVersions', keepVersions, 0);
}
