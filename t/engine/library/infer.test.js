import assert from 'node:assert/strict';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PassThrough, Writable } from 'node:stream';
import { example, factory, quad, quadsOf, show, useLibrary } from '../../support/library.js';

const rules = (text) => ({ text: `@prefix : <http://example.org/>. ${text}` });
const INVERSE = rules('[(?x :p ?y) -> (?y :q ?x)]');
const ENDLESS = rules('[(?x :p ?y) makeTemp(?t) -> (?y :p ?t)]');
/** 129 × 129 triples, which is several parts. */
const MANY = rules(
  '-> (:a :n 0). [(:a :n ?n) lessThan(?n 128) addOne(?n ?m) -> (:a :n ?m)] [(:a :n ?n) (:a :n ?m) makeSkolem(?s ?n) -> (?s :m ?m)]',
);

describe('infer()', () => {
  const context = useLibrary(':a :p :b');
  let folder;
  before(() => (folder = mkdtempSync(join(tmpdir(), 'trefoil-infer-'))));
  after(() => rmSync(folder, { recursive: true }));

  it('gives the result as quads, and leaves the database as it is', async () => {
    const { inferred, quads } = await context.db.infer(INVERSE);
    assert.deepEqual([inferred, quads.map(show).sort()], [1, ['a p b', 'b q a']]);
    assert.equal(await context.db.countQuads(), 1);
    assert.equal((await context.db.infer(MANY, { additionsOnly: true })).quads.length, 129 * 130);
  });

  it('fills and refreshes a graph, or adds to the default graph', async () => {
    const { db } = context;
    await db.infer(INVERSE, { graph: example('g') });
    await db.infer(INVERSE, { graph: 'http://example.org/g', additionsOnly: true });
    await db.infer(INVERSE, { graph: factory.defaultGraph() });
    assert.deepEqual(await quadsOf(db.match()), ['a p b', 'b q a', 'b q a g']);
  });

  it('sees the writes of its transaction, and is undone with it', async () => {
    const failing = context.db.transaction(async (tx) => {
      await tx.add(quad('c p d'));
      assert.equal((await tx.infer(INVERSE)).inferred, 2);
      await tx.infer(INVERSE, { graph: example('g') });
      assert.equal(await tx.countQuads(), 6);
      throw new Error('Undo');
    });
    await assert.rejects(failing, /Undo/);
    assert.equal(await context.db.countQuads(), 1);
  });

  it('replaces a file only with a whole result', async () => {
    const output = join(folder, 'out.ttl');
    writeFileSync(output, 'old');
    await assert.rejects(context.db.infer(ENDLESS, { to: output, limit: 5 }), { code: 'LIMIT_EXCEEDED', line: 1 });
    assert.deepEqual([readdirSync(folder), readFileSync(output, 'utf8')], [['out.ttl'], 'old']);
    await context.db.infer(INVERSE, { to: output, additionsOnly: true });
    assert.match(readFileSync(output, 'utf8'), /^:b :q :a \.$/m);
    await assert.rejects(context.db.infer(INVERSE, { to: join(folder, 'no/out.nt') }), {
      code: 'IO',
      message: /Cannot write/,
    });
  });

  it('writes to a stream and leaves it open, or fails with it', async () => {
    const output = new PassThrough();
    await context.db.infer(INVERSE, { to: output, additionsOnly: true });
    assert.equal(String(output.read()), '<http://example.org/b> <http://example.org/q> <http://example.org/a> .\n');
    await assert.rejects(context.db.infer(ENDLESS, { to: output, limit: 5 }), { code: 'LIMIT_EXCEEDED' });
    assert.ok(output.writable);
    const full = new Writable({ write: (_chunk, _encoding, done) => done(new Error('Full')) });
    await assert.rejects(context.db.infer(MANY, { to: full }), /Full/);
  });

  it('gives inconsistencies with their terms', async () => {
    const { inconsistencies } = await context.db.infer(rules("[odd: (?x :p ?y) -> inconsistency(?x, 'has a p')]"));
    assert.deepEqual(inconsistencies, [
      { rule: 'odd', message: '<http://example.org/a> has a p', terms: [example('a')] },
    ]);
  });

  it('can be stopped', async () => {
    const { db } = context;
    const graph = example('g');
    await assert.rejects(db.infer(ENDLESS, { graph, limit: Infinity, timeout: 50 }), { code: 'TIMEOUT' });
    await assert.rejects(db.infer(ENDLESS, { limit: Infinity, signal: AbortSignal.timeout(50) }), {
      code: 'CANCELLED',
    });
    assert.deepEqual(await quadsOf(db.match()), ['a p b']);
  });

  it('refuses wrong arguments', async () => {
    for (const [source, options, message] of [
      [{ rules: 'rdfs' }, {}, /takes the name of a rule set/],
      [INVERSE.text, {}, /write infer\(\{ text \}\)/],
      ['rdfs', { additions_only: true }, /no option "additions_only"/],
      ['rdfs', { graph: 'urn:g', to: 'x' }, /either "graph" or "to"/],
      ['rdfs', { graph: factory.blankNode() }, /must be an IRI/],
      ['rdfs', { to: 5 }, /path of a file, or a writable stream/],
      ['rdfs', { purgeSchemas: true }, /purgeSchemas must be/],
      ['rdfs', { limit: 0 }, /limit must be/],
    ]) {
      await assert.rejects(context.db.infer(source, options), { code: 'INVALID_ARGUMENT', message });
    }
  });
});
