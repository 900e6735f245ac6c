import assert from 'node:assert/strict';
import { practiceQuads } from '#lib/engine/pool/practice-data.js';
import { GRAPH_LOOKUPS, LOOKUPS, practiceQuery, SURVEYS } from '#lib/engine/pool/practice.js';
import { writeAnswer } from '#lib/engine/tasks/query.js';
import { MemoryPageStore } from '#lib/store/pages/memory.js';
import { Store } from '#lib/store/store.js';

describe('the practice queries', () => {
  // A server starts even if its warm-up fails, so nothing else would show that one of them is broken.
  it('all run, and most find something', async () => {
    const store = await Store.open(new MemoryPageStore());
    await store.transact(async (tx) => {
      const change = tx.change();
      for (const [s, p, o] of [...practiceQuads(1200)].flat())
        change.insert(tx.intern(s), tx.intern(p), tx.intern(o), 0);
      await change.apply();
    });
    const snapshot = store.snapshot();
    const all = [...LOOKUPS, ...GRAPH_LOOKUPS, ...SURVEYS];
    let answered = 0;
    for (const practice of all) {
      let text = '';
      const args = { text: practiceQuery(practice, 2, 0), resultFormat: 'json', graphFormat: 'ntriples' };
      await writeAnswer(snapshot, args, {}, { write: (chunk) => void (text += Buffer.from(chunk)) });
      if (text !== '' && !text.includes('"bindings":[]')) answered++;
    }
    assert.ok(answered > 0.8 * all.length, `${answered} of ${all.length}`);
    await store.close();
  });
});
