// Every release must read these files as they are. Never make them again: add others for a new format.
import assert from 'node:assert/strict';
import { cpSync, createReadStream, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readQuads } from '#lib/formats/input/input.js';
import { quadToLine } from '#lib/formats/term-text.js';
import { iri } from '#lib/rdf/terms.js';
import { differences } from '#lib/store/operations/diff.js';
import { verify } from '#lib/store/operations/verify.js';
import { journalFiles } from '#lib/store/pages/journal-file.js';
import { openLevelPageStore } from '#lib/store/pages/level.js';
import { MemoryPageStore } from '#lib/store/pages/memory.js';
import { Store } from '#lib/store/store.js';
import { assertHoldsContents, assertTakesWrites } from '../fixtures/check.js';
import { insertQuads, quadsOf } from '../support/store.js';
import { assertNoLeaks } from './model.js';

const fixture = (name) => fileURLToPath(new URL(`../fixtures/${name}`, import.meta.url));
const integer = (value) => `"${value}"^^<http://www.w3.org/2001/XMLSchema#integer>`;
/** Blank nodes keep their labels behind a prefix. */
const lineOf = (quad) => quadToLine(quad).replace(/_:\w*?(blank|inner|graph)\b/g, '_:$1');

async function expectedLines() {
  const lines = [`<urn:long> <urn:p> "${'long '.repeat(14_000)}" .\n`];
  for await (const quads of readQuads([fixture('format-1.trig')], {})) lines.push(...quads.map(lineOf));
  for (let i = 0; i < 2000; i++) {
    const object = [integer(i * i), `"text ${i % 50}"`, `<urn:row:${i % 97}>`, integer(7)][i % 4];
    lines.push(`<urn:row:${i >> 2}> <urn:column:${i % 4}> ${object} <urn:rows> .\n`);
  }
  return lines.sort();
}

async function assertIsFixture(store) {
  const snapshot = store.snapshot();
  assert.equal(snapshot.version, 3);
  assert.deepEqual(quadsOf(snapshot).map(lineOf).sort(), await expectedLines());
  assert.equal(snapshot.prefixes[''], 'http://example.org/');
  assert.ok(snapshot.graphs().includes(snapshot.dictionary.lookup(iri('urn:empty'))));
  assert.deepEqual(verify(snapshot.reader, store.versions()).faults, []);
  const quads = [...quadsOf(snapshot), { subject: iri('urn:new'), predicate: iri('urn:p'), object: iri('urn:x') }];
  assert.deepEqual(await store.transact((tx) => insertQuads(tx, quads)), { inserted: 1, deleted: 0 });
}

describe('format 1', () => {
  it('opens as a database, with its history, and takes writes', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'trefoil-fixture-'));
    cpSync(fixture('format-1'), folder, { recursive: true });
    const store = await Store.open(await openLevelPageStore(folder));
    try {
      const [{ added, quad }, ...others] = differences(store.snapshot(2), store.snapshot(3));
      assert.deepEqual([added, lineOf(quad), others], [false, '<urn:gone> <urn:p> "gone" .\n', []]);
      await assertIsFixture(store);
    } finally {
      await store.close();
      rmSync(folder, { recursive: true });
    }
  });

  it('opens as a crash left it, with a journal, a log, trash and unused pages', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'trefoil-fixture-'));
    cpSync(fixture('format-1-crashed'), folder, { recursive: true });
    assert.equal(journalFiles(folder).length, 2);
    const pages = await openLevelPageStore(folder);
    const store = await Store.open(pages);
    try {
      assertHoldsContents(store, [8, 9, 10]);
      await assertNoLeaks(store, pages);
      await pages.shrink();
      await assertNoLeaks(store, pages);
      await assertTakesWrites(store);
    } finally {
      await store.close();
      rmSync(folder, { recursive: true });
    }
  });

  it('is restored from a backup with large page ids, inferred data and several trees of hashes', async () => {
    const store = await Store.open(new MemoryPageStore());
    await store.restore(createReadStream(fixture('format-1-deep.backup')));
    assertHoldsContents(store, [8]);
    await assertTakesWrites(store);
  });

  it('is restored from a backup, and takes writes', async () => {
    const store = await Store.open(new MemoryPageStore());
    await store.restore(createReadStream(fixture('format-1.backup')));
    await assertIsFixture(store);
  });
});
