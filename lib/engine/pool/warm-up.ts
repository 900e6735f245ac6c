// Has a new worker run made-up queries on made-up data, so that its code is compiled before real queries need it. It
// takes one short step at a time, and a job that arrives goes before the next.
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { MemoryPageStore } from '../../store/pages/memory.js';
import { Store } from '../../store/store.js';
import { writeAnswer } from '../tasks/query.js';
import { practiceQuads, practiceQuery, QUERY_KINDS } from './practice.js';

const ROUNDS = 20;
const QUIET_MS = 50;
const STORE_OPTIONS = { runQuads: 1 << 15, leafRows: 512, fanout: 8 };

const nowhere = { write: () => undefined };

/** With `activity`, it steps only while that count stands still, and so takes no core from another worker. */
export async function warmUp(activity?: Int32Array): Promise<void> {
  let seen = -1;
  async function pause(): Promise<void> {
    await nextTurn();
    while (activity && seen !== (seen = Atomics.load(activity, 0))) await sleep(QUIET_MS);
  }

  const store = await Store.open(new MemoryPageStore(), STORE_OPTIONS);
  await store.transact(async (tx) => {
    const change = tx.change();
    for (const triples of practiceQuads()) {
      await pause();
      for (const [s, p, o] of triples) change.insert(tx.intern(s), tx.intern(p), tx.intern(o), 0);
    }
    await change.apply();
  });
  const snapshot = store.snapshot();
  const options = { checkpoint: () => undefined };
  for (let round = 0; round < ROUNDS; round++) {
    for (let kind = 0; kind < QUERY_KINDS; kind++) {
      await pause();
      const args = { text: practiceQuery(kind, round), resultFormat: 'json', graphFormat: 'ntriples' };
      await writeAnswer(snapshot, args, options, nowhere);
    }
  }
  await store.close();
}
