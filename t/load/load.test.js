import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { Parser } from 'n3';
import { scopeQuad } from '#lib/formats/blank-scope.js';
import { parseLine } from '#lib/formats/line-parser.js';
import { load } from '#lib/load/load.js';
import { fromRdfJsQuad } from '#lib/rdf/rdfjs.js';
import { iri, literal } from '#lib/rdf/terms.js';
import { MemoryPageStore } from '#lib/store/pages/memory.js';
import { Store } from '#lib/store/store.js';
import { lines } from '../support/formats.js';
import { LineMaker } from '../support/lines.js';
import { quadsOf, rowsOf, storeOf, TINY_PAGES } from '../support/store.js';

const ROUNDS = Number(process.env.TREFOIL_FUZZ_ROUNDS ?? 1);
/** A few lines fill a chunk, a table, a batch and a run, and every run is spilled. */
const TINY = { threads: 0, chunkBytes: 200, tableBytes: 3000, batchBytes: 2000, runQuads: 20, sortedBytes: 0 };
const THREADED = { ...TINY, threads: 3, bytesWithoutThreads: 1000, quadsWithoutThreads: 30 };

const text = (content, format = 'ntriples') => ({ bytes: [content], format, name: 'data' });
const loadInto = (store, inputs, options) => store.transact((tx) => load(tx, [inputs].flat(), options));
const contentOf = (store) => lines(quadsOf(store.snapshot()));
/** As the first load of a store holds them. */
const scoped = (quads) => lines(quads.map((quad) => scopeQuad(quad, 't0_')));
const numbered = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join('');

describe('load', () => {
  let folder;
  before(() => (folder = mkdtempSync(join(tmpdir(), 'trefoil-load-'))));
  after(() => rmSync(folder, { recursive: true }));

  function file(name, content) {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  }

  it('reads random N-Quads as n3 does, however the input is cut and however little memory there is', async () => {
    for (let seed = 0; seed < 14 * ROUNDS; seed++) {
      const maker = new LineMaker(seed, { rare: true });
      const source = Array.from({ length: 150 }, () => maker.line());
      const content = maker.join(source);
      const parsed = new Parser({ format: 'N-Quads', blankNodePrefix: '' }).parse(content);
      const expected = scoped(parsed.map((quad) => fromRdfJsQuad(quad)));
      const store = await storeOf([], TINY_PAGES);
      const input = seed % 2 ? { bytes: maker.cut(content, 300), format: 'nquads' } : file('random.nq', content);
      const budget = seed < 2 ? THREADED : seed < 6 ? {} : { ...TINY, chunkBytes: 40 + maker.random.below(400) };
      const counts = await loadInto(store, input, { budget });
      assert.deepEqual(contentOf(store), expected, `seed ${seed}`);
      assert.deepEqual(counts, { added: expected.length, duplicates: parsed.length - expected.length, skipped: 0 });
      const { indexes } = store.snapshot();
      for (const name of ['psog', 'posg', 'opsg', 'gspo']) {
        const rows = rowsOf(indexes[name]).map((row) => [...'spog'].map((column) => row[name.indexOf(column)]).join());
        const held = rowsOf(indexes.spog).filter(([, , , graph]) => name !== 'gspo' || graph !== 0);
        assert.deepEqual(rows.sort(), held.map(String).sort());
      }
    }
  });

  it('skips exactly the lines that the strict parser refuses, with their places, and stores nothing of them', async () => {
    for (let seed = 0; seed < 12 * ROUNDS; seed++) {
      const maker = new LineMaker(seed, { rare: true });
      const source = [
        '# start',
        ...Array.from({ length: 150 }, () => (maker.oneIn(3) ? maker.damagedLine() : maker.line())),
      ];
      const path = file('damaged.nq', maker.join(source));
      const [good, bad, reported] = [[], [], []];
      source.forEach((line, i) => {
        try {
          good.push(parseLine(line, true, { file: path, line: i + 1 }) ?? []);
        } catch (error) {
          bad.push(error.message);
        }
      });
      const options = { format: 'nquads', budget: seed === 0 ? THREADED : seed % 2 ? TINY : {} };
      const store = await storeOf();
      await assert.rejects(loadInto(store, path, options), { message: bad[0], file: path });
      const onBadLine = (error) => reported.push(error.message);
      const { skipped } = await loadInto(store, path, { ...options, skipErrors: true, onBadLine });
      assert.deepEqual([reported, skipped], [bad, bad.length]);
      assert.deepEqual(contentOf(store), scoped(good.flat()));
    }
    const store = await storeOf();
    await loadInto(store, text('<a:bad> <a:p> "x" ,\n<a:s> <a:p> "y" .'), { skipErrors: true });
    assert.equal(store.snapshot().dictionary.lookup(iri('a:bad')), 0);
  });

  it('numbers terms in order of first appearance, with threads too', async () => {
    const store = await storeOf();
    await loadInto(store, text(numbered(400, (i) => `<a:0> <a:1> <a:${i + 2}> .\n`)), { budget: THREADED });
    const { dictionary } = store.snapshot();
    for (let i = 0; i < 402; i++) assert.equal(dictionary.lookup(iri(`a:${i}`)), i + 1);
  });

  it('names the line of a byte that is not UTF-8, and can skip it', async () => {
    const input = text(Buffer.from('<a:s> <a:p> "a" .\r\n<a:s> <a:p> "caf\xe9" .\r\n<a:s> <a:p> "b" .', 'latin1'));
    const store = await storeOf();
    await assert.rejects(loadInto(store, input), {
      code: 'ENCODING',
      line: 2,
      message: /^data, line 2: The byte 0xE9/,
    });
    assert.deepEqual(await loadInto(store, input, { skipErrors: true }), { added: 2, duplicates: 0, skipped: 1 });
  });

  it('reads a file alike with a byte-order mark, in UTF-16, compressed, and with a line of megabytes', async () => {
    const long = 'é'.repeat(1_100_000);
    const content = `<a:s> <a:p> "1" .\n<a:s> <a:p> "${long}" .\r\n<a:s> <a:p> "2" .`;
    const variants = [content, `\ufeff${content}`, Buffer.from(`\ufeff${content}`, 'utf16le'), gzipSync(content)];
    for (const variant of variants) {
      const store = await storeOf();
      await loadInto(store, file('saved.nt', variant));
      assert.ok(
        quadsOf(store.snapshot())
          .map(({ object }) => object.slice(1))
          .join() === `1,${long},2`,
      );
    }
    await assert.rejects(loadInto(await storeOf(), file('saved.nt', `${content}\noops`)), { line: 4, column: 1 });
  });

  it('keeps the blank nodes of each file and each load apart, inside triple terms too', async () => {
    const content = '_:x <a:p> <<( _:x <a:p> _:x )>> .\n_:x <a:q> _:x .\n';
    const store = await storeOf();
    await loadInto(store, [text(content), text(content, 'turtle')]);
    await loadInto(store, text(content));
    const labels = contentOf(store).map((line) => new Set(line.match(/_:\S+/g)));
    assert.deepEqual(
      labels.map(({ size }) => size),
      [1, 1, 1, 1, 1, 1],
    );
    assert.equal(new Set(labels.flatMap((set) => [...set])).size, 3);
  });

  it('puts statements without a graph into the one that it is given', async () => {
    const store = await storeOf();
    const quads = [[{ subject: iri('a:s'), predicate: iri('a:p'), object: literal('3') }]];
    const inputs = [
      text('<a:s> <a:p> "1" .\n<a:s> <a:p> "1" <a:own> .', 'nquads'),
      text('<a:s> <a:p> "2" .', 'turtle'),
    ];
    await loadInto(store, [...inputs, { quads }], { graph: iri('a:g') });
    const expected = ['"1" <a:g>', '"1" <a:own>', '"2" <a:g>', '"3" <a:g>'].map((rest) => `<a:s> <a:p> ${rest}`);
    assert.deepEqual(contentOf(store), expected);
    assert.equal(store.snapshot().graphs().length, 2);
  });

  it('gives a term the same id from any format, and remembers prefixes', async () => {
    const store = await storeOf([], TINY_PAGES);
    const turtle = `@prefix ex: <a:> .\n${numbered(200, (i) => `ex:s${i} ex:p ${i}, "é${i}"@EN .\n`)}`;
    assert.equal((await loadInto(store, text(turtle, 'turtle'), { budget: THREADED })).added, 400);
    const again = await loadInto(store, text(contentOf(store).join(' .\n') + ' .'), { budget: TINY });
    assert.deepEqual(again, { added: 0, duplicates: 400, skipped: 0 });
    assert.deepEqual({ ...store.snapshot().prefixes }, { ex: 'a:' });
  });

  it('loads a folder of small files with one batch of terms and one run', async () => {
    mkdirSync(join(folder, 'many'));
    for (let i = 0; i < 40; i++) file(`many/${i}.${i % 2 ? 'nt' : 'ttl'}`, `<a:s${i}> <a:p> "${i}" .\n`);
    const notes = file('many/notes.md', 'Not RDF');
    const store = await storeOf();
    const calls = [];
    const logged = (target, name) => {
      const original = target[name].bind(target);
      target[name] = (...args) => (calls.push(name), original(...args));
      return target;
    };
    const { added } = await store.transact((tx) => {
      const change = logged(tx.change(), 'insertSorted');
      logged(tx, 'internBatch').change = () => change;
      return load(tx, [join(folder, 'many')], { onSkippedFile: (path) => calls.push(path) });
    });
    assert.deepEqual([added, calls], [40, [notes, 'internBatch', 'insertSorted']]);
  });

  it('touches about as many pages for a small file in a large store as in a small one', async () => {
    async function pagesTouched(size) {
      const pages = new MemoryPageStore();
      const options = { leafRows: 32, fanout: 16, termPageBytes: 256 };
      const statement = (i) => `<a:s${i}> <a:p${i % 7}> "${i}" .\n`;
      await loadInto(await Store.open(pages, options), text(numbered(size, statement)));
      const store = await Store.open(pages, options);
      let written = 0;
      const swapRoot = pages.swapRoot.bind(pages);
      pages.swapRoot = (swap) => ((written += swap.pages.size), swapRoot(swap));
      assert.equal((await loadInto(store, text(numbered(6, (i) => statement(size - 3 + i))))).added, 3);
      return written + store.pagesRead;
    }
    const [small, large] = [await pagesTouched(1000), await pagesTouched(30_000)];
    assert.ok(small > 10 && large < 2 * small, `${small} and ${large} pages`);
  });

  it('adds nothing if any input fails, even if the transaction goes on', async () => {
    const store = await storeOf();
    const inputs = [text(numbered(100, (i) => `<a:s> <a:p> "${i}" .\n`)), text('@prefix : <a:> . :s :p', 'turtle')];
    await store.transact((tx) => assert.rejects(load(tx, inputs, { budget: TINY }), { code: 'RDF_SYNTAX' }));
    await assert.rejects(loadInto(store, [inputs[0], join(folder, 'missing.nt')]), { code: 'IO' });
    assert.deepEqual([contentOf(store), { ...store.snapshot().prefixes }], [[], {}]);
  });

  it('reports its progress, and can be cancelled in either phase', async () => {
    const path = file(
      'progress.nt',
      numbered(300, (i) => `<a:s${i}> <a:p> "${i}" .\n`),
    );
    for (const phase of ['reading', 'indexing']) {
      const store = await storeOf([], TINY_PAGES);
      const controller = new AbortController();
      const seen = [];
      const onProgress = (progress) => {
        seen.push(progress);
        if (progress.phase === phase && progress.fraction > 0.5) controller.abort(new Error('Enough'));
      };
      const budget = phase === 'reading' ? THREADED : TINY;
      await assert.rejects(loadInto(store, path, { budget, signal: controller.signal, onProgress }), /Enough/);
      assert.ok(seen.at(-1).fraction < 0.9 && seen.at(-1).quads > 140);
      assert.deepEqual(contentOf(store), []);
    }
  });

  it('can be cancelled while its input is silent', async () => {
    const store = await storeOf();
    for (const start of ['', numbered(10_000, (i) => `<a:s> <a:p> "${i}" .\n`)]) {
      const controller = new AbortController();
      async function* bytes() {
        yield start;
        setImmediate(() => controller.abort(new Error('Enough')));
        await new Promise(() => {});
      }
      await assert.rejects(
        loadInto(store, { bytes: bytes(), format: 'ntriples' }, { signal: controller.signal }),
        /Enough/,
      );
    }
  });

  it('keeps loads that run at the same time apart', async () => {
    const stores = [await storeOf(), await storeOf()];
    const contents = ['a', 'b'].map((name) => numbered(100, (i) => `<${name}:s> <${name}:p> "${i}" .\n`));
    await Promise.all(stores.map((store, i) => loadInto(store, text(contents[i]), { budget: TINY })));
    stores.forEach((store, i) => assert.deepEqual(contentOf(store), contents[i].split(' .\n').slice(0, -1).sort()));
  });
});
