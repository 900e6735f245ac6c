import assert from 'node:assert/strict';
import { Offers } from '#lib/engine/cluster/offers.js';
import { NEXT_PART, PARTS } from '#lib/exec/map-task.js';

describe('a map step that is offered to other nodes', () => {
  const run = { job: { options: { settings: {} } }, root: { version: 7 }, stopped: false };
  const newTask = () => ({ plan: 'plan', now: 1, progress: new Int32Array(new SharedArrayBuffer(8)) });

  it('takes the rows of those that deliver their own parts in time, and no others', async () => {
    let offers;
    const offered = new Promise(
      (resolve) => (offers = new Offers({ tell: (...args) => resolve(args[2]) }, 'all', 'me')),
    );
    const task = newTask();
    const results = offers.share(run, task, Promise.resolve([]));
    const { step, root } = await offered;
    assert.equal(root, run.root);
    const claim = (helper) => offers.answer({ type: 'claim', step, helper });
    const deliver = (helper, parts) => offers.answer({ type: 'rows', step, helper, results: [{ parts }] });
    assert.deepEqual(['quick', 'slow', 'quick', 'confused'].map(claim), [0, 1, 2, 3]);
    deliver('quick', [0, 2]);
    deliver('quick', [0, 2]);
    deliver('confused', [1, 3]);
    Atomics.store(task.progress, NEXT_PART, PARTS);
    assert.equal(claim('late'), undefined);
    assert.deepEqual(await results, [{ parts: [0, 2] }]);
    deliver('slow', [1]);
    assert.deepEqual(await results, [{ parts: [0, 2] }]);
    assert.equal(offers.answer({ type: 'wanted', step, helper: 'slow' }), undefined);
  });

  it('is not offered if the workers here are nearly done', async () => {
    const offers = new Offers({ tell: () => assert.fail('It was offered.') }, 'all', 'me');
    const task = newTask();
    task.progress[NEXT_PART] = PARTS - 10;
    assert.deepEqual(await offers.share(run, task, Promise.resolve(['local'])), ['local']);
  });
});
