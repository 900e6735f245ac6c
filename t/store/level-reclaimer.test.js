import assert from 'node:assert/strict';
import { mock } from 'node:test';
import { setImmediate } from 'node:timers/promises';
import { Reclaimer } from '#lib/store/pages/level-reclaimer.js';

const MB = 1 << 20;
const PAGE = Buffer.alloc(8192);

/** A database of 100 MB, in which `replace` wastes space and compacting frees what was wasted before it began. */
function wasteful(trueSize = 100 * MB) {
  const disk = { waste: 0, compactions: 0, meanwhile: () => {} };
  const compact = async () => {
    disk.waste = 0;
    disk.compactions++;
    disk.meanwhile();
  };
  const reclaimer = new Reclaimer({ size: async () => trueSize + disk.waste, compact }, 100 * MB);
  const replace = (bytes) => {
    const pages = new Map(Array.from({ length: bytes / PAGE.length }, (_, id) => [id, PAGE]));
    disk.waste += bytes;
    reclaimer.record(pages, pages.size);
  };
  return { disk, reclaimer, replace };
}

describe('reclaiming space', () => {
  it('waits until a quarter of the live size is wasted', async () => {
    const { disk, reclaimer, replace } = wasteful();
    replace(20 * MB);
    await reclaimer.reclaim();
    assert.equal(disk.compactions, 0);
    replace(10 * MB);
    await reclaimer.reclaim();
    await reclaimer.reclaim();
    assert.equal(disk.compactions, 1);
  });

  it('does not wait for a pause once much is wasted', async () => {
    const { disk, replace } = wasteful();
    for (let written = 0; written < 400; written += 10) {
      replace(10 * MB);
      await setImmediate();
      assert.ok(disk.waste < 70 * MB);
    }
    assert.equal(disk.compactions, 5);
  });

  it('holds large writes back during a compaction, and for longer once it has fallen behind', async () => {
    let finish;
    const compact = () => new Promise((resolve) => (finish = resolve));
    const reclaimer = new Reclaimer({ size: async () => 170 * MB, compact }, 100 * MB);
    const write = (bytes) => reclaimer.record(new Map([[1, { length: bytes }]]), 1);
    assert.equal(write(10 * MB), undefined);
    await setImmediate();
    assert.equal(write(MB), undefined);
    const { mock: timers } = mock.method(globalThis, 'setTimeout');
    const waits = [write(10 * MB), write(20 * MB)];
    timers.restore();
    assert.deepEqual(
      timers.calls.map((call) => call.arguments[1]),
      [160, 1280],
    );
    finish();
    await Promise.all(waits);
  });

  it('sees the waste of a load whose pages take less room on disk', async () => {
    let compactions = 0;
    const reclaimer = new Reclaimer({ size: async () => 600 * MB, compact: async () => compactions++ }, 0);
    reclaimer.record(new Map(Array.from({ length: 1000 }, (_, id) => [id, { length: MB }])), 0);
    reclaimer.record(new Map(), 300);
    await reclaimer.reclaim();
    assert.equal(compactions, 1);
  });

  it('does not compact over and over when the live data has grown unseen', async () => {
    const { disk, replace } = wasteful(300 * MB);
    for (let written = 0; written < 100; written += 10) {
      replace(10 * MB);
      await setImmediate();
    }
    assert.equal(disk.compactions, 1);
  });

  it('does not take what was wasted during a compaction for live data', async () => {
    const { disk, reclaimer, replace } = wasteful();
    replace(30 * MB);
    disk.meanwhile = () => replace(60 * MB);
    await reclaimer.reclaim();
    disk.meanwhile = () => {};
    await reclaimer.reclaim();
    assert.equal(disk.waste, 0);
  });
});
