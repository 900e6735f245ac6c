import assert from 'node:assert/strict';
import { Model } from '#lib/engine/library/model.js';
import { transact } from '#lib/engine/library/transaction.js';
import { serveTransaction } from '#lib/engine/tasks/transaction.js';
import { Spool } from '#lib/engine/writer/spool.js';
import { fromRdfJsQuad } from '#lib/rdf/rdfjs.js';
import { MemoryPageStore } from '#lib/store/pages/memory.js';
import { Store } from '#lib/store/store.js';
import { quad, quadsOf } from '../../support/library.js';
import { insertQuads } from '../../support/store.js';

describe('a transaction of a program that loses a race', () => {
  it('calls its function again on the winner’s data, and keeps only that run', async () => {
    const pages = Object.assign(new MemoryPageStore(), { exclusive: false });
    const [own, rival] = [await Store.open(pages), await Store.open(pages)];
    // The writer's part runs in this thread, so that it can share its pages with the rival.
    const database = {
      spool: () => new Spool('.'),
      write: (_task, channel, { signal }) => own.transact((tx) => serveTransaction(tx, channel, { signal })),
    };
    const transaction = (body) => transact(database, {}, (backend) => body(new Model(backend)), {});
    const runs = [];
    const result = await transaction(async (tx) => {
      const count = await tx.countQuads();
      await tx.add(quad(`loser saw "${count}`));
      if (runs.push(tx) === 1) await rival.transact((other) => insertQuads(other, [fromRdfJsQuad(quad('winner p o'))]));
      else await assert.rejects(runs[0].add(quad('too late o')), { code: 'INVALID_STATE' });
      return count;
    });
    assert.deepEqual([result, runs.length], [1, 2]);
    assert.deepEqual(await transaction((tx) => quadsOf(tx.match())), ['loser saw "1', 'winner p o']);
    await Promise.all([own.close(), rival.close()]);
  });
});
