// Connects to NATS with the credentials and certificates of an address. Only this file loads the optional package.
import { readFile } from 'node:fs/promises';
import type * as Nats from '@nats-io/transport-node';
import { messageOf, TrefoilError } from '../../../rdf/errors.js';
import { type ClusterUrl, labelOf } from '../url.js';

export type { Msg as Message } from '@nats-io/transport-node';

export interface Connection {
  readonly client: Nats.NatsConnection;
  readonly nats: typeof Nats;
  /** What the first server said of itself. */
  readonly server: Nats.ServerInfo;
}

const PACKAGE = '@nats-io/transport-node';

/** The client's own defaults take minutes to leave a server that has stopped answering, and then give up for good. */
const RECONNECTING: Nats.ConnectionOptions = {
  timeout: 3000,
  pingInterval: 1000,
  maxPingOut: 3,
  maxReconnectAttempts: -1,
  reconnectTimeWait: 500,
  reconnectJitterTLS: 100,
  ignoreAuthErrorAbort: true,
};

async function loadClient(): Promise<typeof Nats> {
  try {
    return await import('@nats-io/transport-node');
  } catch (cause) {
    if (!(cause as NodeJS.ErrnoException).code?.endsWith('MODULE_NOT_FOUND')) throw cause;
    const remedy = 'Install Trefoil again without --omit=optional.';
    throw new TrefoilError('UNSUPPORTED', `A nats:// database needs the optional package ${PACKAGE}. ${remedy}`);
  }
}

async function fileOf(
  { options }: ClusterUrl,
  name: 'ca' | 'cert' | 'key' | 'creds' | 'nkey',
): Promise<string | undefined> {
  const path = options[name];
  if (path === undefined) return undefined;
  try {
    const bytes = await readFile(path);
    const encoding = bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8';
    return new TextDecoder(encoding).decode(bytes).replaceAll('\r\n', '\n');
  } catch (error) {
    // A secret given in place of its file's name must not be shown, and the system's message would show it.
    const { code } = error as NodeJS.ErrnoException;
    throw new TrefoilError('IO', `Could not read the file that "${name}" names in the nats:// address (${code}).`);
  }
}

async function authenticatorsOf(nats: typeof Nats, url: ClusterUrl): Promise<Nats.Authenticator[]> {
  const authenticators: Nats.Authenticator[] = [];
  for (const name of ['creds', 'nkey'] as const) {
    const text = await fileOf(url, name);
    if (text === undefined) continue;
    const authenticator =
      name === 'creds'
        ? nats.credsAuthenticator(Buffer.from(text))
        : nats.nkeyAuthenticator(Buffer.from(/\bSU[A-Z2-7]{56}\b/.exec(text)?.[0] ?? 'none'));
    try {
      authenticator('trial');
    } catch {
      const content = name === 'creds' ? "a user's JWT and seed" : "a user's seed";
      throw new TrefoilError('INVALID_ARGUMENT', `The file that "${name}" names does not hold ${content}.`);
    }
    authenticators.push(authenticator);
  }
  return authenticators;
}

/** Without any of these options, TLS is used if the server offers it. With one, it is required. */
async function tlsOf(url: ClusterUrl): Promise<(Nats.TlsOptions & { servername?: string }) | undefined> {
  const [ca, cert, key] = await Promise.all((['ca', 'cert', 'key'] as const).map((name) => fileOf(url, name)));
  const { tls, tls_name: servername } = url.options;
  if (!tls && !servername && ca === undefined && cert === undefined) return undefined;
  return { ca, cert, key, ...(servername && { servername }) };
}

function remedyFor(reason: string): string {
  if (/authoriz|authentic/i.test(reason)) return 'Check the credentials.';
  if (/altnames/i.test(reason)) return 'Use the name in the certificate as the host, or give it as "tls_name".';
  if (/certificate|tls|ssl|pem/i.test(reason)) return 'Check the options "tls", "ca", "cert" and "key".';
  // The client does not report that a server has refused it for want of a certificate.
  if (reason === 'timeout')
    return 'Check the address. If the server wants a client certificate, give "cert" and "key".';
  return 'Check the address, and that nats-server is running.';
}

export async function connect(url: ClusterUrl): Promise<Connection> {
  const nats = await loadClient();
  const { servers, user, password, token } = url;
  const [authenticator, tls] = await Promise.all([authenticatorsOf(nats, url), tlsOf(url)]);
  try {
    const client = await nats.connect({
      ...RECONNECTING,
      servers: [...servers],
      name: 'trefoil',
      noEcho: true,
      noAsyncTraces: true,
      user,
      pass: password,
      token,
      authenticator,
      tls,
    });
    return { client, nats, server: client.info as Nats.ServerInfo };
  } catch (error) {
    const reason = messageOf(error).trim().split('\n')[0];
    throw new TrefoilError('UNAVAILABLE', `Could not connect to ${labelOf(url)}: ${reason}. ${remedyFor(reason)}`);
  }
}
