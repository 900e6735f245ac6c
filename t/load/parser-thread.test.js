import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { load } from '#lib/load/load.js';
import { assertSameDataset, cut, lines, parse, serialize } from '../support/formats.js';
import { quadsOf, storeOf } from '../support/store.js';

describe('loading with a parser in its own thread', () => {
  const budget = { threads: 2, bytesWithoutThreads: 4, tableBytes: 64 };
  const turtle = `@prefix e: <a:> .\n${Array.from({ length: 30 }, (_, i) => `_:b e:p "é${i}" .\n`).join('')}<s> e:p (1) .`;
  let store;
  beforeEach(async () => (store = await storeOf()));
  afterEach(() => store.close());

  const loadFrom = (bytes, options) =>
    store.transact((tx) => load(tx, [{ bytes, name: 'data' }], { budget, ...options }));

  for (const format of ['turtle', 'rdfxml']) {
    it(`stores the quads and prefixes of ${format}`, async () => {
      const quads = await parse('turtle', turtle, { baseIRI: 'a:/' });
      const text = format === 'turtle' ? turtle : await serialize(format, quads, { prefixes: { e: 'a:' } });
      await loadFrom(cut(text, 25), { format, baseIRI: 'a:/' });
      assertSameDataset(quadsOf(store.snapshot()), quads);
      assert.equal(store.snapshot().prefixes.e, 'a:');
    });
  }

  it('reads a file by itself, past its byte-order mark and with characters that span two pieces', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'trefoil-parser-'));
    const numbers = Array.from({ length: 20_000 }, (_, i) => i);
    const text = `<a:s> <a:p> ${numbers.join()} .\n<a:s> <a:q> "${'€'.repeat(200_000)}" .\n`;
    try {
      writeFileSync(join(folder, 'data.ttl'), `\ufeff${text}`);
      await store.transact((tx) => load(tx, [join(folder, 'data.ttl')], { budget }));
    } finally {
      rmSync(folder, { recursive: true });
    }
    assert.deepEqual(lines(quadsOf(store.snapshot())), lines(await parse('turtle', text)));
  });

  it('fails with the place of a fault, and adds nothing', async () => {
    const loading = loadFrom(cut(turtle + '\n#'.repeat(20_000), 500), { format: 'turtle' });
    await assert.rejects(loading, { code: 'RDF_SYNTAX', file: 'data', line: 32, column: 1 });
    assert.equal(store.snapshot().indexes.spog.size, 0);
  });

  it('can be cancelled while its input is silent', async () => {
    const controller = new AbortController();
    async function* silent() {
      yield '#\n'.repeat(1000);
      controller.abort(new Error('Enough.'));
      await new Promise(() => {});
    }
    await assert.rejects(loadFrom(silent(), { format: 'turtle', signal: controller.signal }), /Enough/);
  });
});
