import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { COMMAND, trefoil } from '../support/command.js';
import { send, until } from '../support/server.js';

const COUNT = 'SELECT (COUNT(*) AS ?n) { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }';

describe('trefoil serve, query and update', () => {
  let cwd, child;
  before(async () => {
    cwd = await mkdtemp(join(tmpdir(), 'trefoil-test-'));
    await writeFile(join(cwd, 'a.ttl'), '<urn:a> <urn:p> "é" .');
    await writeFile(join(cwd, 'bad.rq'), Buffer.from('\ufeffSELECT *\r\n{ ?s }', 'utf16le'));
    const latin1 = `<?xml version="1.0" encoding="ISO-8859-1"?><r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><r:Description r:about="urn:b" r:value="ö"/></r:RDF>`;
    await writeFile(join(cwd, 'b.rdf'), Buffer.from(latin1, 'latin1'));
  });
  after(() => (child?.kill('SIGKILL'), rm(cwd, { recursive: true })));
  const run = (args, env) => trefoil(args, { cwd, env });

  it('queries files, and names the cause of a mistake', async () => {
    const [answer, syntax, format, missing, open] = await Promise.all([
      run(['query', '--format', 'tsv', '--data', 'a.ttl', 'SELECT ?o { ?s ?p ?o }']),
      run(['query', '--file', 'bad.rq', '--data', 'a.ttl']),
      run(['query', 'ASK {}', '--data', 'a.ttl', '--format', 'turtle']),
      run(['serve', '--db', 'typo']),
      run(['serve', '--writes', '--host', '0.0.0.0']),
    ]);
    assert.deepEqual(answer, { status: 0, stdout: '?o\n"é"\n', stderr: '' });
    assert.deepEqual(
      [syntax, format, missing, open].map(({ status }) => status),
      [1, 2, 1, 2],
    );
    assert.match(syntax.stderr, /^trefoil: bad.rq: .*line 2/);
    assert.match(format.stderr, /ASK can be had as one of: json/);
    assert.match(missing.stderr, /no database at typo/);
    assert.equal(existsSync(join(cwd, 'typo')), false);
    assert.match(open.stderr, /need a token/);
  });

  it('works on a running server, which finishes its writes when it is stopped', async () => {
    const env = { TREFOIL_TOKEN: 'hush' };
    const args = [COMMAND, 'serve', 'a.ttl', '--db', 'db', '--port', '0', '--writes', '--workers', '1'];
    child = spawn(process.execPath, args, { cwd, env: { ...process.env, ...env } });
    let log = '';
    child.stderr.on('data', (chunk) => (log += chunk));
    await until(() => log.includes('Listening') || child.exitCode !== null);
    const { url } = JSON.parse(log.split('\n').find((line) => line.includes('Listening')));

    const [locked, refused, loaded, updated] = await Promise.all([
      run(['query', 'ASK {}', '--db', 'db']),
      run(['update', 'DROP ALL', '--server', url]),
      run(['load', 'b.rdf', '--graph', 'urn:g', '--server', url], env),
      run(['update', 'INSERT DATA { <urn:c> <urn:p> 1 }', '--server', `${url}sparql`], env),
    ]);
    assert.ok(locked.stderr.includes(`Use --server ${url} in place of --db`));
    assert.match(refused.stderr, /TREFOIL_TOKEN/);
    assert.match(loaded.stderr, /Added 1 quad /);
    assert.match(updated.stderr, /Inserted 1 quad and deleted 0/);
    const [dump, count] = await Promise.all([
      run(['dump', '--graph', 'urn:g', '--server', url]),
      run(['query', COUNT, '--format', 'csv', '--server', url]),
    ]);
    assert.match(dump.stdout, /^<urn:b> <\S+> "ö" <urn:g> .\n$/);
    assert.equal(count.stdout, 'n\r\n3\r\n');

    const headers = { authorization: 'Bearer hush', 'content-type': 'application/sparql-update' };
    const digits = [...'abcde'].map((name) => `VALUES ?${name} { 0 1 2 3 4 5 6 7 8 9 }`).join(' ');
    let answered = false;
    const write = send(`${url}sparql`, { headers, body: `INSERT { [] <urn:p> ?a } WHERE { ${digits} }` }).finally(
      () => (answered = true),
    );
    await until(async () => answered || (await send(`${url}-/queries`, { headers })).json.length > 0);
    child.kill('SIGTERM');
    assert.deepEqual([(await write).status, (await once(child, 'close'))[0]], [200, 0]);
    assert.doesNotMatch(log, /hush/);
    assert.equal((await run(['update', 'DROP GRAPH <urn:g>', '--db', 'db'])).status, 0);
    assert.equal((await run(['query', COUNT, '--format', 'csv', '--db', 'db'])).stdout, 'n\r\n100002\r\n');
  });
});
