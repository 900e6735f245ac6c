import assert from 'node:assert/strict';
import { randomFillSync } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Level } from 'level';
import { bytesIn } from '#bench/folders.js';
import { CacheReader, LocalCache } from '#lib/store/cluster/local-cache.js';
import { ReadAhead } from '#lib/store/cluster/read-ahead.js';
import { blankPage, LEAF_PAGE, sealPage } from '#lib/store/pages/format.js';

const SIZE = 1 << 20;

function pageOf(id) {
  const page = randomFillSync(blankPage(8000));
  sealPage(page, LEAF_PAGE, id);
  return page;
}

describe("the local cache of a cluster's pages", () => {
  let path;
  let cells;
  const take = (trusted) => {
    cells = new Int32Array(2);
    return LocalCache.take(
      { path, cells, size: SIZE },
      () => 'here',
      async (origin) => origin === trusted,
    );
  };
  beforeEach(() => (path = mkdtempSync(join(tmpdir(), 'trefoil-test-'))));
  afterEach(() => rmSync(path, { recursive: true }));

  it('keeps the newest pages within its size, on disk too', async () => {
    const ids = Array.from({ length: 600 }, (_, i) => 2 ** 40 + i);
    const cache = await take();
    for (const id of ids) cache.add(id, pageOf(id));
    await cache.close();
    assert.ok(bytesIn(path) < 1.1 * SIZE, `${bytesIn(path)} bytes`);
    const reader = await CacheReader.open(path, cells);
    const kept = ids.filter((id) => reader.read(id));
    await reader.close();
    assert.deepEqual(kept, ids.slice(-kept.length));
    assert.ok(kept.length * 8016 > 0.7 * SIZE && kept.length * 8016 <= SIZE, `${kept.length} pages`);
  });

  it('outlasts its process only if its origin is trusted, and gives no damaged page', async () => {
    const page = pageOf(1);
    let cache = await take();
    cache.add(1, page);
    cache.add(2, pageOf(2).fill(7, 100, 200));
    cache.add(3, page);
    await cache.close();
    cache = await take('here');
    assert.deepEqual(
      [1, 2, 3].map((id) => cache.read(id)),
      [page, undefined, undefined],
    );
    await cache.close();
    cache = await take('elsewhere');
    assert.equal(cache.read(1), undefined);
    await cache.close();
  });

  it('is emptied if its note of its origin is damaged', async () => {
    let cache = await take();
    cache.add(1, pageOf(1));
    await cache.close();
    const level = new Level(path, { keyEncoding: 'buffer' });
    await level.put(Buffer.of(0xff), '{"orig');
    await level.close();
    cache = await take('here');
    assert.equal(cache.read(1), undefined);
    await cache.close();
  });
});

describe('reading ahead', () => {
  it('fetches nothing for scattered reads, and ever more for a scan, in the order that the tree gives', () => {
    const policy = new ReadAhead();
    assert.deepEqual(
      [500, 100, 900].flatMap((id) => policy.after(id)),
      [],
    );
    const leaves = Array.from({ length: 100 }, (_, i) => 7000 - 13 * i);
    const windows = [];
    for (let at = 0; at < leaves.length; at += 1 + windows.at(-1)) {
      policy.expect(leaves[at], () => leaves.slice(at + 1));
      const ahead = policy.after(leaves[at]);
      assert.deepEqual(ahead, leaves.slice(at + 1, at + 1 + ahead.length));
      windows.push(ahead.length);
    }
    assert.deepEqual(windows, [0, 4, 16, 64, 11]);
  });
});
