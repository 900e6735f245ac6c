import assert from 'node:assert/strict';
import { NOBODY, RUNNING } from '#lib/engine/pool/protocol.js';
import { RunningJob } from '#lib/engine/pool/running-job.js';

describe('a job in its worker', () => {
  it('shows that it computes again after another job has come and gone', () => {
    const cells = new Int32Array(new SharedArrayBuffer(4 * (RUNNING + 1)));
    const channel = { port: { postMessage() {} }, cells, buffers: Buffer.alloc(0) };
    const owner = new RunningJob(channel, 3);
    new RunningJob(channel, 5).finish(undefined);
    assert.equal(cells[RUNNING], NOBODY);
    owner.checkpoint();
    assert.equal(cells[RUNNING], 3);
  });
});
