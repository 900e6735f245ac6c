import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { nkeys } from '@nats-io/transport-node';
import { NatsServers } from '#bench/cluster/nats-servers.js';
import { trefoil } from '../support/command.js';
import { newFolder, oneServer, startNode } from './support.js';

const PASSWORD = 'open@sesame/42';
const INSERT = 'INSERT DATA { <urn:a> <urn:b> <urn:c> }';

/** Runs a command, whose words must show no password. */
async function outcome(args, env) {
  const { status, stdout, stderr } = await trefoil(args, { env });
  assert.doesNotMatch(stdout + stderr, /sesame/);
  return `${status} ${stderr}${stdout}`;
}

/** A token in the form that NATS signs: its claims, and a signature by the issuer's key. */
function jwtOf(issuer, subject, nats) {
  const encode = (value) => Buffer.from(JSON.stringify(value)).toString('base64url');
  const claims = {
    iat: Math.floor(Date.now() / 1000),
    iss: issuer.getPublicKey(),
    sub: subject.getPublicKey(),
    nats: { ...nats, version: 2 },
  };
  const signed = `${encode({ typ: 'JWT', alg: 'ed25519-nkey' })}.${encode(claims)}`;
  return `${signed}.${Buffer.from(issuer.sign(Buffer.from(signed))).toString('base64url')}`;
}

describe('credentials and TLS', () => {
  const folder = newFolder();
  const path = (name) => join(folder, name);
  const user = nkeys.createUser();
  const seed = Buffer.from(user.getSeed()).toString();
  const login = `alice:${encodeURIComponent(PASSWORD)}`;
  const tls = `ca=${path('cert.pem')}&cert=${path('cert.pem')}&key=${path('key.pem')}`;
  let nats;
  before(async () => {
    const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 1 -subj /CN=nats.test';
    const files = ['-keyout', path('key.pem'), '-out', path('cert.pem')];
    execFileSync('openssl', [...request.split(' '), '-addext', 'subjectAltName=DNS:nats.test', ...files], {
      stdio: 'pipe',
    });
    const subjects = '["trefoil.safe.>", "$JS.API.STREAM.>", "$JS.API.DIRECT.GET.>", "_INBOX.>"]';
    nats = await NatsServers.start(
      folder,
      1,
      `tls { cert_file: "${path('cert.pem')}", key_file: "${path('key.pem')}", ca_file: "${path('cert.pem')}", verify: true }
      authorization { users: [
        { user: alice, password: "${PASSWORD}", permissions: { publish: ${subjects}, subscribe: ["trefoil.safe.>", "_INBOX.>"] } }
        { nkey: ${user.getPublicKey()} }
      ] }`,
    );
  });
  after(() => nats.stop());
  const db = (credentials, options = `${tls}&tls_name=nats.test`) => nats.url(`safe?buckets=1&${options}`, credentials);

  it('let a node and the commands in, and show the password nowhere', async () => {
    const node = await startNode(db(login));
    await node.update(INSERT);
    writeFileSync(path('seed'), `\ufeff${seed}\r\n`, 'utf16le');
    const outcomes = await Promise.all([
      outcome(['stats', '--db', db(login)]),
      outcome(['stats', '--db', db()], { TREFOIL_NATS_USER: 'alice', TREFOIL_NATS_PASSWORD: PASSWORD }),
      outcome(['stats', '--db', `${db()}&nkey=${path('seed')}`]),
    ]);
    for (const text of outcomes) assert.match(text, /^0 Quads +1\n/);
    assert.match(await outcome(['backup', path('backup'), '--db', db(login)]), /^0/);
    assert.match(await outcome(['restore', path('backup'), '--db', db(login)]), /^1 .*nats:\/\/127.* holds a database/);
    await node.stop();
    assert.doesNotMatch(node.output, /sesame/);
  });

  it('name what is wrong with them', async () => {
    const plain = (await oneServer()).url('x?tls=true', login);
    const cases = [
      [db('alice:sesame'), /Authorization Violation. Check the credentials/],
      [db(login, tls), /altnames.*"tls_name"/],
      [db(login, 'tls=true'), /self.signed certificate/],
      [db(login, `ca=${path('cert.pem')}&tls_name=nats.test`), /"cert" and "key"/],
      [db(login, 'nkey=sesame'), /the file that "nkey" names.*ENOENT/],
      [db(`alice:${PASSWORD}`), /cannot be read.*% escapes/],
      [db(login).replace('/safe', '/unsafe'), /no database/],
      [plain, /does not support 'tls'/],
    ];
    const outcomes = await Promise.all(cases.map(([address]) => outcome(['stats', '--db', address])));
    cases.forEach(([, message], i) => assert.match(outcomes[i], message));
    assert.match(
      await outcome(['update', INSERT, '--db', db(login).replace('/safe', '/unsafe')]),
      /^1 .*Permissions Violation/,
    );
    assert.match(await outcome(['dump', '--server', db(login)]), /^2 /);
  });

  it('can be a token, or a file with a JWT', async () => {
    const [operator, system, account] = [nkeys.createOperator(), nkeys.createAccount(), nkeys.createAccount()];
    const unlimited = { subs: -1, data: -1, payload: -1 };
    const accountOf = (key, limits) =>
      `${key.getPublicKey()}: "${jwtOf(operator, key, { type: 'account', limits: { ...unlimited, conn: -1, ...limits } })}"`;
    const trust = `operator: "${jwtOf(operator, operator, { type: 'operator' })}"
      system_account: ${system.getPublicKey()}
      resolver: MEMORY
      resolver_preload { ${accountOf(system)}, ${accountOf(account, { disk_storage: -1, streams: -1 })} }`;
    const block = (name, content) => `-----BEGIN ${name}-----\r\n${content}\r\n------END ${name}------\r\n`;
    const jwt = jwtOf(account, user, { type: 'user', ...unlimited });
    writeFileSync(path('creds'), block('NATS USER JWT', jwt) + block('USER NKEY SEED', seed));
    const [signed, token] = await Promise.all(
      [trust, 'authorization { token: sesame }'].map((text) => NatsServers.start(newFolder(), 1, text)),
    );
    const addresses = [signed.url(`a?buckets=1&creds=${path('creds')}`), token.url('a?buckets=1', 'sesame')];
    for (const text of await Promise.all(addresses.map((address) => outcome(['update', INSERT, '--db', address])))) {
      assert.match(text, /^0 .*Inserted 1 quad/);
    }
    await Promise.all([signed.stop(), token.stop()]);
  });
});
