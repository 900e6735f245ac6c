// Reads the address of a database in a cluster: nats://[user:password@]host:port[,host:port]/name[?option=value&…].
// No message quotes the address, because any part of a mistyped one may be a password.
import { TrefoilError } from '../../rdf/errors.js';
import { bytesOfSize } from '../../rdf/sizes.js';

export interface Credentials {
  readonly user?: string;
  readonly password?: string;
  readonly token?: string;
}

export interface ClusterUrl extends Credentials {
  readonly servers: readonly string[];
  readonly name: string;
  readonly options: Options;
}

const FORM = 'Write it as nats://host:port/name, or nats://user:password@host:port,host:port/name with % escapes.';
const PARTS = /^nats:\/\/(?:([^/?#]*)@)?([^/?#@]+)(?:\/([^/?#@]*)\/?)?(?:\?([^#@]*))?$/i;
const SERVER = /^(?:\[[\da-f:.]+\]|[\w.-]+)(?::(\d{1,5}))?$/i;
const NAME = /^[a-z\d][\w-]{0,47}$/i;

function invalid(problem: string): TrefoilError {
  return new TrefoilError('INVALID_ARGUMENT', `The nats:// address ${problem}`);
}

interface Kind<Value> {
  readonly expected: string;
  read(text: string): Value | undefined;
}

function between(least: number, most: number, what = 'a whole number'): Kind<number> {
  const read = (text: string): number | undefined =>
    /^\d+$/.test(text) && Number(text) >= least && Number(text) <= most ? Number(text) : undefined;
  return { expected: `${what} from ${least} to ${most}`, read };
}

const path: Kind<string> = { expected: 'a path', read: (text) => text || undefined };
const seconds = between(1, 3600, 'a number of seconds');

const OPTIONS = {
  buckets: between(1, 256),
  replicas: between(1, 5),
  timeout: seconds,
  lease: seconds,
  cache: path,
  cache_size: { expected: 'a size such as 512M or 20G', read: (text: string) => bytesOfSize(text) || undefined },
  tls: { expected: 'true', read: (text: string) => text === '' || text === 'true' || undefined },
  tls_name: { expected: 'a host name', read: path.read },
  ca: path,
  cert: path,
  key: path,
  creds: path,
  nkey: path,
} satisfies Record<string, Kind<unknown>>;

export type Options = { readonly [Name in keyof typeof OPTIONS]?: ReturnType<(typeof OPTIONS)[Name]['read']> };

function unescaped(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw invalid('has a % that starts no escape. Write it as %25.');
  }
}

function optionsOf(query: string): Options {
  const options: Record<string, unknown> = {};
  for (const pair of query.split('&').filter(Boolean)) {
    const [name, ...rest] = pair.split('=');
    if (!Object.hasOwn(OPTIONS, name)) {
      throw invalid(`has an unknown option. The options are ${Object.keys(OPTIONS).join(', ')}.`);
    }
    const { expected, read } = OPTIONS[name as keyof Options];
    options[name] = read(unescaped(rest.join('=')));
    if (options[name] === undefined) throw invalid(`must give ${expected} for "${name}".`);
  }
  if ('cert' in options !== 'key' in options) throw invalid('must give both "cert" and "key", or neither.');
  return options;
}

function credentialsOf(text: string | undefined, environment: NodeJS.ProcessEnv): Credentials {
  if (!text) {
    const { TREFOIL_NATS_USER: user, TREFOIL_NATS_PASSWORD: password, TREFOIL_NATS_TOKEN: token } = environment;
    return user ? { user, password } : { token: token || undefined };
  }
  const [user, ...password] = text.split(':').map(unescaped);
  return password.length > 0 ? { user, password: password.join(':') } : { token: user };
}

export function parseClusterUrl(url: string, environment: NodeJS.ProcessEnv = process.env): ClusterUrl {
  const parts = PARTS.exec(url);
  if (!parts) throw invalid(`cannot be read. ${FORM}`);
  const [, credentials, hosts, name = '', query = ''] = parts;
  const servers = hosts.split(',');
  for (const server of servers) {
    const match = SERVER.exec(server);
    if (!match || Number(match[1] ?? 1) > 65535) throw invalid(`has a host or a port that is not one. ${FORM}`);
  }
  if (!NAME.test(name)) {
    throw invalid(
      "must end in the database's name, of up to 48 letters, digits, - and _, as in nats://host:4222/data.",
    );
  }
  return { servers, name, options: optionsOf(query), ...credentialsOf(credentials, environment) };
}

/** What messages call the database. */
export function labelOf({ servers, name }: ClusterUrl): string {
  return `nats://${servers.join(',')}/${name}`;
}
