import assert from 'node:assert/strict';
import { Database } from '#lib/engine/database.js';
import { ASK, UPDATE } from '#lib/engine/tasks/names.js';
import { PREFIX } from '../support/server.js';

describe('a pool with idle workers', () => {
  it('lends one to a heavy aggregation, whose answer stays the same', async () => {
    const database = await Database.open({ workers: 3 });
    try {
      const data = Array.from({ length: 2000 }, (_, i) => `:s${i} :v ${i} .`).join(' ');
      await database.write(UPDATE, { text: `${PREFIX} INSERT DATA { ${data} }` }, { settings: {} });
      await database.pool.startAll();
      const calls = [];
      const help = database.pool.help.bind(database.pool);
      database.pool.help = (...args) => calls[calls.push(help(...args)) - 1];

      const text = `${PREFIX} ASK { { SELECT (COUNT(*) AS ?n) { ?a :v ?x . ?b :v ?y FILTER (?x * 1 < ?y) } } FILTER (?n = 1999000) }`;
      let partsHelped = 0;
      // A helper that starts after the last part is claimed has nothing to do.
      for (let tries = 0; tries < 20 && partsHelped === 0; tries++) {
        assert.equal(await database.read(ASK, { text, method: 'ask' }, { settings: {} }), true);
        partsHelped = (await Promise.all(calls)).flat().flatMap(({ parts }) => parts).length;
      }
      assert.ok(partsHelped > 0);
    } finally {
      await database.close();
    }
  });
});
