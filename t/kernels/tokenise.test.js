import assert from 'node:assert/strict';
import { scopeQuad } from '#lib/formats/blank-scope.js';
import { parseLine } from '#lib/formats/line-parser.js';
import { PortableTokeniser } from '#lib/kernels/tokenise/portable.js';
import { MAX_CHUNK_BYTES } from '#lib/kernels/tokenise/tokeniser.js';
import { WasmTokeniser } from '#lib/kernels/tokenise/wasm.js';
import { FIRST_INLINE, inlineId, inlineTerm } from '#lib/rdf/ids.js';
import { iri, literal, termFromBody } from '#lib/rdf/terms.js';
import { XSD_DATE } from '#lib/rdf/vocabulary.js';
import { LineMaker } from '../support/lines.js';

const ROUNDS = Number(process.env.TREFOIL_FUZZ_ROUNDS ?? 1);
const SCOPE = 'b7_';

describe('the tokenising kernel', () => {
  const kernel = new WasmTokeniser();
  const twin = new PortableTokeniser();

  beforeEach(() => [kernel, twin].forEach((tokeniser) => tokeniser.clear()));

  /** Scans with both, which must agree on everything. */
  function scan(text, allowGraphs = true) {
    const bytes = Buffer.from(text);
    const [actual, expected] = [kernel, twin].map((tokeniser) => {
      tokeniser.setScope(SCOPE);
      tokeniser.input(bytes.length).set(bytes);
      const stop = tokeniser.scan(0, bytes.length, allowGraphs);
      return { taken: stop === bytes.length, stop, lines: tokeniser.scannedLines, ...tokeniser.take() };
    });
    assert.deepEqual(actual, expected, `The twins differ on ${JSON.stringify(text.slice(0, 500))}`);
    return expected;
  }

  /** `known` gathers the terms by number. */
  function quadsOf({ rows, terms: { count, kinds, offsets, bytes }, firstNumber }, known = []) {
    for (let i = 0; i < count; i++) {
      known[firstNumber + i] = termFromBody(
        kinds[i],
        Buffer.from(bytes.subarray(offsets[i], offsets[i + 1])).toString(),
      );
      assert.equal(inlineId(known[firstNumber + i]), 0);
    }
    const terms = Array.from(rows, (id) => (id >= FIRST_INLINE ? inlineTerm(id) : known[id]));
    return Array.from({ length: rows.length / 4 }, (_, row) => {
      const [subject, predicate, object, graph] = terms.slice(4 * row, 4 * row + 4);
      return { subject, predicate, object, graph };
    });
  }

  function strictly(lines, allowGraphs = true) {
    return lines.flatMap((line) => parseLine(line, allowGraphs) ?? []).map((quad) => scopeQuad(quad, SCOPE));
  }

  it('takes all common syntax itself, reads it as the strict parser does, and numbers each term once', () => {
    const known = [];
    for (let seed = 0; seed < 30 * ROUNDS; seed++) {
      const maker = new LineMaker(seed);
      const lines = Array.from({ length: 200 }, () => maker.line());
      const tokens = scan(maker.join(lines));
      assert.deepEqual([tokens.taken, tokens.lines], [true, lines.length]);
      assert.deepEqual(quadsOf(tokens, known), strictly(lines));
    }
    assert.equal(new Set(known.slice(1)).size, kernel.termCount);
  });

  it('takes no damaged line that the strict parser refuses or reads otherwise, and keeps nothing of one', () => {
    const maker = new LineMaker(1);
    const known = [];
    const outcomes = { taken: 0, left: 0 };
    for (let round = 0; round < 10_000 * ROUNDS; round++) {
      const line = maker.damagedLine();
      const allowGraphs = round % 8 > 0;
      const tokens = scan(line, allowGraphs);
      outcomes[tokens.taken ? 'taken' : 'left']++;
      if (tokens.taken) assert.deepEqual(quadsOf(tokens, known), strictly([line], allowGraphs));
      else assert.deepEqual([tokens.stop, tokens.rows.length, tokens.terms.count], [0, 0, 0]);
    }
    assert.ok(outcomes.taken > 1000 && outcomes.left > 1000);
  });

  it('judges every ASCII character in each part of a line as the strict parser does', () => {
    const patterns = [
      '<a:?>',
      '<?a:>',
      '<a?:>',
      '"?"',
      '"\\?"',
      '"\\u00e?"',
      '_:?a',
      '_:a?a',
      '""@?',
      '""@a-?',
      '""^^<a:?>',
    ];
    for (const pattern of patterns) {
      for (let code = 0; code < 128; code++) {
        const line = `<a:s> <a:p> ${pattern.replace('?', () => String.fromCharCode(code))} .`;
        let valid = code !== 0x0a && code !== 0x0d;
        try {
          parseLine(line, false);
        } catch {
          valid = false;
        }
        const { taken } = scan(line, false);
        // A space before the '@' or after it is rare enough to be left to the general parser.
        if (pattern !== '""@?' || taken) assert.equal(taken, valid, JSON.stringify(line));
      }
    }
  });

  it('stops at the start of a bad line, and keeps the lines before it', () => {
    const good = '<a:s> <a:p> "1" .\r\n# note\n';
    const tokens = scan(`${good}<a:new> <a:p> "2" <a:g> .\n<a:s> <a:p> "3" .`, false);
    assert.deepEqual([tokens.stop, tokens.lines, tokens.terms.count], [good.length, 2, 3]);
  });

  it('gives every day its inline id, and no other date one', () => {
    const pad = (value, length) => String(value).padStart(length, '0');
    const texts = [0, 1, 4, 100, 400, 1900, 1970, 2000, 2023, 2024, 9999].flatMap((year) =>
      Array.from({ length: 14 * 33 }, (_, i) => `${pad(year, 4)}-${pad(Math.floor(i / 33), 2)}-${pad(i % 33, 2)}`),
    );
    const { rows } = scan(texts.map((text) => `<a:s> <a:p> "${text}"^^<${XSD_DATE}> .\n`).join(''));
    texts.forEach((text, i) => {
      assert.equal(rows[4 * i + 2] >= FIRST_INLINE ? rows[4 * i + 2] : 0, inlineId(literal(text, XSD_DATE)), text);
    });
  });

  it('has room for a chunk of the shortest statements, and for one of a single string', () => {
    const shortest = '_:a<a:>"".\n';
    const count = Math.floor(MAX_CHUNK_BYTES / shortest.length);
    assert.equal(scan(shortest.repeat(count)).rows.length, 4 * count);
    const text = 'x'.repeat(MAX_CHUNK_BYTES - 20);
    assert.equal(quadsOf(scan(`_:a<b:>"${text}\\n"@en.`))[0].object, `@en\0${text}\n`);
  });

  it('shares one table between the terms that it reads and those that it is given', () => {
    const huge = literal('é'.repeat(3_000_000));
    for (const tokeniser of [kernel, twin]) {
      tokeniser.addRow(...[iri('a:s'), iri('a:p'), huge].map((term) => tokeniser.addTerm(term)), 0);
    }
    const tokens = scan('<a:p> <a:s> "a:s" .');
    assert.deepEqual([...tokens.rows], [1, 2, 3, 0, 2, 1, 4, 0]);
    assert.ok(quadsOf(tokens)[0].object === huge);
  });
});
