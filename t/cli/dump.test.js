import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openLevelPageStore } from '#lib/store/pages/level.js';
import { Store } from '#lib/store/store.js';
import { trefoil } from '../support/command.js';
import { parse } from '../support/formats.js';
import { insertQuads } from '../support/store.js';

describe('trefoil dump', () => {
  let db;
  before(async () => {
    db = mkdtempSync(join(tmpdir(), 'trefoil-'));
    const quads = await parse('trig', '<a:s> <a:p> "x" . <a:g> { <a:s> <a:p> "y" } <a:h> { <a:s> <a:p> "z" }');
    const store = await Store.open(await openLevelPageStore(db, { create: true }));
    await store.transact((tx) => {
      tx.addPrefixes({ e: 'a:' });
      return insertQuads(tx, quads);
    });
    await store.close();
  });
  after(() => rmSync(db, { recursive: true }));

  for (const [args, status, output] of [
    [[], 0, /^<a:s> <a:p> "x" \.\n<a:s> <a:p> "y" <a:g> \.\n<a:s> <a:p> "z" <a:h> \.\n$/],
    [['--graph', 'default'], 0, /^<a:s> <a:p> "x" \.\n$/],
    [['--graph', 'a:g', '--format', 'turtle'], 0, /^@prefix e: <a:> \.\n\ne:s e:p "y" \.\n$/],
    [['--format', 'ntriples'], 1, /^trefoil: N-Triples cannot express a named graph.*--graph/],
    [['--graph', 'a:s'], 1, /^trefoil: There is no graph <a:s>/],
  ]) {
    it(`ends with status ${status} given ${args.join(' ') || 'no options'}`, async () => {
      const result = await trefoil(['dump', '--db', db, ...args]);
      assert.match(result.stdout + result.stderr, output);
      assert.equal(result.status, status);
    });
  }
});
