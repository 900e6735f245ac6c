import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { quad, quadsOf, rowsOf, term, useLibrary } from '../../support/library.js';
import { ENDLESS, FLOOD, PREFIX } from '../../support/server.js';

const COUNTER = `${PREFIX} SELECT ?n { :counter :is ?n }`;
const never = () => new Promise(() => undefined);

describe('a transaction of a program', () => {
  const context = useLibrary(':counter :is "0"');
  let db;
  before(() => ({ db } = context));
  const assertUnchanged = async () => assert.deepEqual(await quadsOf(db.match()), ['counter is "0']);

  it('sees its own writes, which others see only after its one commit', async () => {
    const { version } = db.versions().at(-1);
    const result = await db.transaction(async (tx) => {
      await tx.add(quad('a p _:b g'));
      await tx.update(`${PREFIX} DELETE WHERE { :counter :is ?n }`);
      await tx.load([`${PREFIX} :counter :is "1" .`], { format: 'turtle' });
      await tx.import(await tx.construct(`${PREFIX} CONSTRUCT { ?s :was ?n } { ?s :is ?n }`));
      assert.deepEqual(await rowsOf(tx.select(COUNTER)), ['"1']);
      assert.deepEqual(await rowsOf((await tx.plans(COUNTER))[0].open()), ['"1']);
      assert.equal((await tx.explain(COUNTER, { analyze: true })).plan.rows, 1);
      assert.deepEqual(await tx.graphs(), [term('g')]);
      await assertUnchanged();
      return tx.countQuads();
    });
    assert.deepEqual([result, db.versions().at(-1).version], [3, version + 1]);
    assert.deepEqual(await quadsOf(db.match()), ['a p _:b g', 'counter is "1', 'counter was "1']);
  });

  it('loses no update among concurrent ones', async () => {
    const increment = async (tx) => {
      const [{ value }] = await tx.objects(term('counter'), term('is'));
      await tx.removeMatches(term('counter'));
      await tx.add(quad(`counter is "${Number(value) + 1}`));
    };
    await Promise.all(Array.from({ length: 20 }, () => db.transaction(increment)));
    assert.deepEqual(await rowsOf(db.select(COUNTER)), ['"20']);
  });

  it('can write inside a loop, which goes on over the data that it began with', async () => {
    await db.transaction(async (tx) => {
      await tx.add(Array.from({ length: 6000 }, (_, n) => quad(`s${n} p "${n}`)));
      for (const results of [await tx.select(`${PREFIX} SELECT * { ?s :p ?o }`), tx.match(null, term('p'))]) {
        let count = 0;
        for await (const item of results) {
          if (count++ % 1000 === 0) await tx.add(quad(`new${count} p o`));
          assert.ok(item);
        }
        assert.equal(count, 6000);
      }
      await tx.select(FLOOD);
    });
    assert.equal(await db.countQuads(), 6007);
  });

  it('is undone by an error of its function, and gives that very error', async () => {
    const error = new Error('No.');
    const body = async (tx) => {
      await tx.add(quad('a p b'));
      throw error;
    };
    await assert.rejects(db.transaction(body), (thrown) => thrown === error);
    await assertUnchanged();
  });

  it('is undone by a failed write even if that is caught, but not by a failed read', async () => {
    const body = async (tx) => {
      await assert.rejects(tx.update('DROP ALL; DROP GRAPH <urn:none>'), { code: 'GRAPH_NOT_FOUND' });
      await assert.rejects(tx.countQuads(), { code: 'INVALID_STATE', message: /urn:none/ });
    };
    await assert.rejects(db.transaction(body), { code: 'GRAPH_NOT_FOUND' });
    await assertUnchanged();
    await db.transaction(async (tx) => {
      await tx.add(quad('a p b'));
      await assert.rejects(tx.select('SELECT {'), { code: 'SPARQL_SYNTAX', line: 1 });
      await assert.rejects(tx.select(ENDLESS, { timeout: 20 }), { code: 'TIMEOUT' });
      await assert.rejects(tx.explain(ENDLESS, { analyze: true, signal: AbortSignal.timeout(20) }), {
        code: 'CANCELLED',
      });
      await assert.rejects(tx.ask('ASK {}', { version: 1 }), { code: 'INVALID_ARGUMENT' });
    });
    assert.ok(await db.has(quad('a p b')));
  });

  it('waits for the writes that its function did not wait for', async () => {
    async function* slowly() {
      yield sleep(20, quad('a p b'));
    }
    await db.transaction((tx) => void tx.import(slowly()));
    assert.ok(await db.has(quad('a p b')));
  });

  it('is undone at its time limit or by its signal, whatever it is waiting for', async () => {
    for (const wait of [never, (tx) => tx.select(ENDLESS)]) {
      const body = (tx) => tx.add(quad('a p b')).then(() => wait(tx));
      await assert.rejects(db.transaction(body, { timeout: 50 }), { code: 'TIMEOUT' });
      await assert.rejects(db.transaction(body, { signal: AbortSignal.timeout(50) }), { code: 'CANCELLED' });
    }
    await assert.rejects(db.transaction(assert.fail, { signal: AbortSignal.abort() }), { code: 'CANCELLED' });
    await db.update('');
    await assertUnchanged();
  });

  it('refuses what would wait for itself, and nothing else', async () => {
    let later;
    const done = db.transaction(async () => {
      await sleep(1);
      for (const call of [
        () => db.update(''),
        () => db.removeMatches(),
        () => db.transaction(never),
        () => db.close(),
      ]) {
        await assert.rejects(call(), { code: 'INVALID_STATE' });
      }
      later = done.then(() => db.add(quad('a p later')));
    });
    await Promise.all([done, db.add(quad('a p outside'))]);
    await later;
    assert.equal(await db.countQuads(term('a')), 2);
  });

  it('cannot be used after its end', async () => {
    const [tx, rows, stream] = await db.transaction(async (tx) => [tx, await tx.select(COUNTER), tx.match()]);
    for (const call of [tx.add(quad('a p b')), tx.countQuads(), rows.next(), stream.toArray()].map((late) =>
      assert.rejects(late, { code: 'INVALID_STATE' }),
    )) {
      await call;
    }
    await assertUnchanged();
  });
});
