import assert from 'node:assert/strict';
import * as nats from '@nats-io/transport-node';
import { JetStream } from '#lib/store/cluster/nats/jetstream.js';

/** `answer` gets each request and its timeout, and gives the reply or throws. */
function jetStreamOf(answer) {
  const request = async (_subject, data, { timeout }) => {
    const reply = answer(JSON.parse(data), timeout);
    return { json: () => reply };
  };
  return new JetStream({ nats, server: {}, client: { status: () => [], request } }, 'here', 2000);
}

describe('requests to JetStream', () => {
  it('list all subjects, in several replies, from a server that takes long over each', async () => {
    const jetStream = jetStreamOf(({ offset }, timeout) => {
      if (timeout < 4000) throw new nats.TimeoutError();
      return { total: 3, state: { subjects: offset === 0 ? { a: 1, b: 1 } : { c: 1 } } };
    });
    assert.deepEqual(await jetStream.subjects('stream', '*'), ['a', 'b', 'c']);
  });

  it('are not repeated if there is no room, and say so', async () => {
    const error = { code: 503, err_code: 10023, description: 'insufficient resources' };
    await assert.rejects(jetStreamOf(() => ({ error })).publish('page', '{}'), {
      code: 'IO',
      message: /insufficient resources\. Give JetStream more room/,
    });
  });
});
