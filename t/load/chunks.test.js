import assert from 'node:assert/strict';
import { closeSync, mkdtempSync, openSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { cutFile, cutStream } from '#lib/load/chunks.js';
import { collect } from '../support/formats.js';
import { LineMaker } from '../support/lines.js';

function linesOf(text) {
  return text.match(/[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g)?.map((line) => line.trimEnd()) ?? [];
}

function sample(seed) {
  const maker = new LineMaker(seed);
  const text = maker.some(['a', 'bcd', 'efghijk', '\n', '\r', '\r\n'], 60);
  return { maker, text, chunkBytes: 1 + maker.random.below(24) };
}

describe('cutting into chunks', () => {
  it('keeps the lines of a stream, wherever its pieces and the limit fall', async () => {
    for (let seed = 0; seed < 1000; seed++) {
      const { maker, text, chunkBytes } = sample(seed);
      const chunks = await collect(cutStream(maker.cut(text, 20), chunkBytes));
      const lines = chunks.flatMap(({ kind, bytes }) => {
        assert.ok(kind === 'line' ? bytes.length >= chunkBytes : bytes.length <= chunkBytes);
        return kind === 'line' ? Buffer.from(bytes).toString() : linesOf(Buffer.from(bytes).toString());
      });
      assert.deepEqual(lines, linesOf(text), `seed ${seed}`);
    }
  });

  it('keeps the lines of a file, and stops only at one that is too long', () => {
    const folder = mkdtempSync(join(tmpdir(), 'trefoil-chunks-'));
    try {
      for (let seed = 0; seed < 100; seed++) {
        const { text, chunkBytes } = sample(seed);
        writeFileSync(join(folder, 'data'), text);
        const descriptor = openSync(join(folder, 'data'));
        const ranges = [...cutFile(descriptor, 0, text.length, chunkBytes)];
        closeSync(descriptor);
        const parts = ranges.map(({ position, length }) => text.slice(position, position + length));
        const rest = linesOf(text.slice(parts.join('').length));
        assert.deepEqual([...parts.flatMap(linesOf), ...rest], linesOf(text), `seed ${seed}`);
        assert.ok(parts.every((part) => part.length <= chunkBytes));
        assert.ok(rest.length === 0 || rest[0].length >= chunkBytes - 1);
      }
    } finally {
      rmSync(folder, { recursive: true });
    }
  });

  it('gives up on an endless line as soon as it is past the limit, and goes on after it', async () => {
    const piece = Buffer.alloc(1 << 24, 'x');
    let given = 0;
    function* pieces() {
      for (; given < 20; given++) yield piece;
      yield Buffer.from('\r\nnext');
    }
    const chunks = cutStream(pieces(), 1024);
    assert.deepEqual((await chunks.next()).value, { kind: 'line', bytes: undefined });
    assert.equal(given, 16);
    assert.deepEqual(await collect(chunks), [{ kind: 'bytes', bytes: new TextEncoder().encode('next') }]);
  });
});
