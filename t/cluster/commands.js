import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { connect } from '@nats-io/transport-node';
import { Level } from 'level';
import { freePorts } from '#bench/cluster/nats-servers.js';
import { openPageStore } from '#lib/store/pages/open.js';
import { COMMAND, trefoil } from '../support/command.js';
import { assertTidy, newFolder, oneServer, run, threeServers, triples } from './support.js';

const linesOf = ({ stdout }) => stdout.trim().split('\n').sort();

async function assertFails(args, message) {
  const { status, stderr } = await trefoil(args);
  assert.equal(status, 1, stderr);
  assert.match(stderr, message);
}

describe('the commands on a cluster', () => {
  const folder = newFolder();
  const [file, backup] = [join(folder, 'data.nt'), join(folder, 'backup')];
  let nats;
  let db;
  let dump;
  before(async () => {
    nats = await threeServers();
    db = nats.url('commands?buckets=2');
    writeFileSync(file, `${triples(3000)}<urn:long> <urn:p> "${'above the limit of a message '.repeat(80_000)}" .\n`);
    await run(['load', file, '--db', db]);
  });

  it('update, query, diff, compact and verify it', async () => {
    await run(['update', 'DELETE WHERE { <urn:s1> ?p ?o }', '--db', db, '--keep-versions', '1']);
    const count = ['query', 'SELECT (COUNT(*) AS ?n) (MAX(STRLEN(?o)) AS ?most) { ?s ?p ?o }', '--format', 'csv'];
    const [now, before, diff] = await Promise.all([
      run([...count, '--db', db]),
      run([...count, '--db', db, '--at', '1']),
      run(['diff', '--db', db, '--from', '1']),
    ]);
    assert.match(now.stdout, /^3000,2320000/m);
    assert.match(before.stdout, /^3001,2320000/m);
    assert.equal(diff.stdout, '- <urn:s1> <urn:p> "text 1" .\n');
    assert.match((await run(['compact', '--db', db, '--keep-versions', '0'])).stderr, /Dropped 2 unused terms/);
    assert.match((await run(['verify', '--db', db])).stdout, /^OK: version 3, 3,000 quads/);
    await assertTidy(db, 0);
  });

  it('run rules on it', async () => {
    await run([
      'update',
      'INSERT DATA { <urn:q> <http://www.w3.org/2000/01/rdf-schema#domain> <urn:C> . <urn:x> <urn:q> 1 }',
      '--db',
      db,
    ]);
    await run(['infer', '--rules', 'rdfs-noresource', '--graph', 'urn:inferred', '--additions-only', '--db', db]);
    assert.match((await run(['dump', '--graph', 'urn:inferred', '--db', db])).stdout, /^<urn:x> <\S+#type> <urn:C>/m);
  });

  it('move it out to a folder and back in, also after a restore that failed', async () => {
    const [local, copy] = [join(folder, 'db'), nats.url('copy?buckets=2')];
    [dump] = await Promise.all([run(['dump', '--db', db]), run(['backup', backup, '--db', db])]);
    await run(['restore', backup, '--db', local]);
    await run(['backup', backup, '--db', local]);
    writeFileSync(`${backup}.cut`, readFileSync(backup).subarray(0, -100));
    await assertFails(['restore', `${backup}.cut`, '--db', copy], /cut short/);
    await run(['restore', backup, '--db', copy]);
    assert.deepEqual(linesOf(await run(['dump', '--db', copy])), linesOf(dump));
    await assertFails(['restore', backup, '--db', copy], /holds a database already. Restore to a new name/);
    await run(['update', 'DELETE WHERE { <urn:long> ?p ?o }', '--db', copy]);
    await assertTidy(copy, 0);
  });

  it('remove the temporary cache of a process that was killed, but not that of one that runs', async () => {
    const env = { TMPDIR: newFolder() };
    const [dead, live] = ['trefoil-cache-1-aaaaaa', 'trefoil-cache-1-bbbbbb'].map((name) =>
      join(env.TMPDIR, name, 'lock'),
    );
    const locks = [new Level(dead), new Level(live)];
    await Promise.all(locks.map((lock) => lock.open()));
    await locks[0].close();
    for (const lock of [dead, live]) utimesSync(dirname(lock), 1, 1);
    await run(['stats', '--db', db], { env });
    await locks[1].close();
    assert.deepEqual(readdirSync(env.TMPDIR), ['trefoil-cache-1-bbbbbb']);
  });

  it('leave a lasting cache to the program that has it, even if that has opened the database twice', async () => {
    const cached = `${db}&cache=${newFolder()}`;
    const opened = [await openPageStore(cached), await openPageStore(cached)];
    assert.match((await run(['stats', '--db', cached])).stdout, /quads/i);
    await Promise.all(opened.map((pages) => pages.close()));
  });

  it('say what to install if the optional package is missing', async () => {
    const [project, copy] = [join(dirname(COMMAND), '..'), newFolder()];
    for (const part of ['bin', 'dist/bundle', 'package.json'])
      cpSync(join(project, part), join(copy, part), { recursive: true });
    mkdirSync(join(copy, 'node_modules'));
    for (const name of readdirSync(join(project, 'node_modules')).filter((name) => name !== '@nats-io')) {
      symlinkSync(join(project, 'node_modules', name), join(copy, 'node_modules', name));
    }
    const { status, stderr } = spawnSync(process.execPath, [join(copy, 'bin/trefoil.js'), 'stats', '--db', db]);
    assert.equal(status, 1);
    assert.match(
      String(stderr),
      /^trefoil: A nats:\/\/ database needs the optional package @nats-io\/transport-node.*\n$/,
    );
  });

  it('say what is wrong with an address', async () => {
    const single = await oneServer();
    const client = await connect({ servers: `127.0.0.1:${single.servers[0].port}` });
    await client.request('$JS.API.STREAM.CREATE.trefoil_other', JSON.stringify({ name: 'trefoil_other' }));
    await client.close();
    const [port] = await freePorts(1);
    await Promise.all([
      assertFails(['stats', '--db', nats.url('absent')], /There is no database at nats:.*\/absent\./),
      assertFails(['stats', '--db', `nats://127.0.0.1:${port}/x`], /Could not connect.*nats-server is running/),
      assertFails(['load', file, '--db', single.url('other')], /is not a Trefoil database/),
      assertFails(['load', file, '--db', single.url('three?replicas=3')], /refused a request: replicas > 1/),
    ]);
  });
});
