import assert from 'node:assert/strict';
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { trefoil } from '../support/command.js';

const FIXTURE = fileURLToPath(new URL('../fixtures/format-1', import.meta.url));
const GONE = '<urn:gone> <urn:p> "gone" .\n';

describe('the commands that look after a database', function () {
  this.timeout(60_000);
  let cwd;
  beforeEach(() => {
    cwd = mkdtempSync(join(tmpdir(), 'trefoil-operations-'));
    cpSync(FIXTURE, join(cwd, 'db'), { recursive: true });
  });
  afterEach(() => rmSync(cwd, { recursive: true }));

  const run = async (line, ...more) => {
    const { status, stdout, stderr } = await trefoil([...line.split(' '), ...more], { cwd });
    assert.equal(status, 0, stderr);
    return stdout + stderr;
  };
  const assertFails = async (line, message) => {
    const { status, stdout, stderr } = await trefoil(line.split(' '), { cwd });
    assert.match(stdout + stderr, message);
    assert.equal(status, 1);
  };

  it('never make a database at a mistyped path', async () => {
    for (const command of ['stats', 'verify', 'compact', 'backup file', 'diff --from 0']) {
      await assertFails(`${command} --db typo`, /no database at typo/);
    }
    assert.deepEqual(readdirSync(cwd), ['db']);
  });

  it('read kept versions, also across a compaction', async () => {
    assert.equal(await run('diff --db db --from 2'), `- ${GONE}`);
    assert.match(await run('compact --db db'), /Dropped 2 unused terms.*\n.*2 earlier versions/);
    assert.equal(await run('diff --db db --from 4 --to 2'), `+ ${GONE}`);
    assert.ok((await run('dump --db db --at 2')).includes(GONE));
    assert.match(await run('query --db db --at 2 --format csv', 'SELECT ?o { <urn:gone> ?p ?o }'), /gone/);
    await assertFails('dump --db db --at 1', /Version 1 is gone: the database has versions 2 to 4/);
    const { quads, graphs, keepVersions, versions } = JSON.parse(await run('stats --db db --format json'));
    assert.deepEqual([graphs, keepVersions, versions.map((kept) => kept.quads - quads)], [4, 2, [1, 0, 0]]);
  });

  it('back up and restore, and overwrite nothing but a backup', async () => {
    writeFileSync(join(cwd, 'notes'), 'my only copy');
    await assertFails('backup notes --db db', /notes exists and is not a backup/);
    await assertFails('restore notes --db new/db', /notes: The file is not a Trefoil backup/);
    await run('backup file --db db --at 1');
    await run('backup file --db db');
    await assertFails('restore file --db db', /db holds a database already/);
    assert.deepEqual(readdirSync(cwd).sort(), ['db', 'file', 'notes']);
    assert.match(await run('restore file --db copy'), /Restored version 3/);
    assert.equal(await run('dump --db copy'), await run('dump --db db'));
    assert.ok(!existsSync(join(cwd, 'new')));
  });

  it('report damage', async () => {
    assert.match(await run('verify --db db'), /^OK: version 3/);
    for (const name of readdirSync(join(cwd, 'db')).filter((file) => file.endsWith('.ldb'))) {
      const bytes = readFileSync(join(cwd, 'db', name));
      if (bytes.includes('long ')) bytes[bytes.indexOf('long ')] ^= 1;
      writeFileSync(join(cwd, 'db', name), bytes);
    }
    await assertFails('verify --db db', /Damage in the dictionary: page \d+ fails its checksum/);
    await assertFails('backup file --db db', /damaged/);
    assert.deepEqual(readdirSync(cwd), ['db']);
  });
});
