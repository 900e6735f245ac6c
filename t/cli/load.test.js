import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { openLevelPageStore } from '#lib/store/pages/level.js';
import { Store } from '#lib/store/store.js';
import { COMMAND, trefoil } from '../support/command.js';
import { lines } from '../support/formats.js';
import { quadsOf } from '../support/store.js';

const GOOD = '<a:s> <a:p> "1" .\n<a:s> <a:p> "2" .\n<a:s> <a:p> "1" .\n';
const BAD = '<a:s> <a:p> "3" .\n<a:s> <a:p> <no scheme> .\n<a:s> <a:p> "4" .\n';

describe('trefoil load', () => {
  let cwd;
  const load = (args, input) => trefoil(['load', ...args], { cwd, input });

  /** What the database holds once it has been opened and closed, and how many pages that takes. */
  async function inspect() {
    await (await Store.open(await openLevelPageStore(join(cwd, 'db')))).close();
    const pages = await openLevelPageStore(join(cwd, 'db'));
    const store = await Store.open(pages);
    const found = { quads: lines(quadsOf(store.snapshot())), pages: (await pages.list(0)).length };
    await store.close();
    return found;
  }

  beforeEach(() => {
    cwd = mkdtempSync(join(tmpdir(), 'trefoil-load-'));
    writeFileSync(join(cwd, 'good.nt'), GOOD);
    writeFileSync(join(cwd, 'bad.nt'), BAD);
  });
  afterEach(() => rmSync(cwd, { recursive: true }));

  it('makes a database, adds to it, and ends with the counts', async () => {
    const first = await load(['good.nt', '--db', 'db']);
    assert.deepEqual([first.status, first.stdout], [0, '']);
    assert.match(first.stderr, /^trefoil: Added 2 quads \(1 duplicate\) in [\d.]+ s, [\d,]+ quads?\/s\.\n$/);
    const flags = ['--graph', 'a:g', '--base', 'http://example.org/', '--format', 'turtle', '--memory', '64M'];
    assert.equal((await load(['-', '--db', 'db', ...flags], '<s> <a:p> "3".')).status, 0);
    const expected = ['<a:s> <a:p> "1"', '<a:s> <a:p> "2"', '<http://example.org/s> <a:p> "3" <a:g>'];
    assert.deepEqual((await inspect()).quads, expected);
  });

  it('names the place of an error, and leaves no new database behind', async () => {
    const failed = await load(['good.nt', 'bad.nt', '--db', 'new/db']);
    assert.equal(failed.status, 1);
    assert.match(failed.stderr, /^trefoil: bad\.nt, line 2, column 13: .*space.*\nNothing was loaded\.\n$/);
    assert.ok(!existsSync(join(cwd, 'new')));
    mkdirSync(join(cwd, 'empty'));
    assert.match((await load(['missing.nt', '--db', 'empty'])).stderr, /Cannot read missing\.nt/);
    assert.deepEqual(readdirSync(join(cwd, 'empty')), []);
  });

  it('reports and counts the lines that it skips', async () => {
    const { status, stderr } = await load(['bad.nt', '--db', 'db', '--skip-errors']);
    assert.equal(status, 0);
    assert.match(
      stderr,
      /^trefoil: Skipped bad\.nt, line 2, .*\ntrefoil: Added 2 quads \(0 duplicates, 1 bad line skipped\)/,
    );
  });

  it('leaves the old data and no litter after an error, an interruption or a kill', async () => {
    await load(['good.nt', '--db', 'db']);
    const before = await inspect();
    const filler = 'x'.repeat(400);
    const much = Array.from({ length: 25_000 }, (_, i) => `<a:s> <a:p> "${i}${filler}" .\n`).join('');
    for (const ending of ['error', 'SIGINT', 'SIGKILL']) {
      const child = spawn(process.execPath, [COMMAND, 'load', '-', '--db', 'db', '--memory', '8M'], { cwd });
      const ended = Promise.all([text(child.stderr), once(child, 'close')]);
      // Once the pipe has taken all this, pages and runs have been written. It stays open after a signal.
      await new Promise((resolve) => child.stdin.write(much, resolve));
      if (ending === 'error') child.stdin.end('oops');
      else child.kill(ending);
      const [stderr, [status]] = await ended;
      assert.equal(status, ending === 'SIGKILL' ? null : 1);
      assert.match(stderr, { error: /line 25001/, SIGINT: /Interrupted\.\nNothing was loaded/, SIGKILL: /^$/ }[ending]);
      assert.deepEqual(await inspect(), before);
      const known = /^(TREFOIL|ACKNOWLEDGED|writer-lock|CURRENT|LOCK|LOG.*|MANIFEST.*|\d+\.(log|ldb))$/;
      assert.deepEqual(
        readdirSync(join(cwd, 'db')).filter((name) => !known.test(name)),
        [],
      );
    }
  });
});
