import assert from 'node:assert/strict';
import { parseLine } from '#lib/formats/line-parser.js';
import { quadToLine, termFromText, termToText } from '#lib/formats/term-text.js';
import { blank } from '#lib/rdf/terms.js';

describe('the line parser', () => {
  for (const [line, canonical = line] of [
    ['<a:s> <a:p> "007"^^<a:t> <a:g> .'],
    ['_:a.b<a:p>_:c.# note', '_:a.b <a:p> _:c .'],
    ['<a:s><a:p>"x" @EN-gb--rtl_:g.', '<a:s> <a:p> "x"@en-gb--rtl _:g .'],
    ['\t<a:\\u00e9> <a:p> "\\U0001F600\\\'\t\\u0000" . ', '<a:é> <a:p> "😀\'\\t\\u0000" .'],
    ['<a:s> <a:p> <<(_:s<a:p><<(<a:s><a:p>"")>>)>>.', '<a:s> <a:p> <<( _:s <a:p> <<( <a:s> <a:p> "" )>> )>> .'],
  ]) {
    it(`reads ${line}`, () => assert.equal(quadToLine(parseLine(line, true)), `${canonical}\n`));
  }

  it('finds no quad in blank lines, comments and versions', () => {
    for (const line of ['', ' \t', ' # <a:s>', 'VERSION "1.2"']) assert.equal(parseLine(line, false), undefined);
  });

  for (const [line, column, message] of [
    ['<a:😀> <p> <a:o> .', 7, /relative/],
    ['<a:s> <a:p> <a:o o> .', 13, /a space/],
    ['<a:s> <a:p> <a:\\u0020> .', 13, /a space/],
    ['<a:s> <a:p> "x .', 13, /closing quote/],
    ['<a:s> <a:p> "\\x" .', 14, /Unknown escape/],
    ['<a:s> <a:p> "\\uD800" .', 14, /surrogate/],
    ['<a:s> <a:p> "x"@en_US .', 17, /"en_US" is not a language tag/],
    ['<a:s> <a:p> "x"@en-- .', 17, /not a language tag/],
    ['<a:s> <a:p> "x"@en--LTR .', 17, /ltr or rtl/],
    ['<a:s> <a:p> <a:o>', 18, /the end of the line/],
    ['<a:s> <a:p> <a:o> <a:g> .', 19, /N-Quads/],
    ['@prefix a: <a:> .', 1, /Turtle/],
  ]) {
    it(`refuses ${line}`, () => {
      const expected = { code: 'RDF_SYNTAX', file: 'x.nt', line: 4, column, message };
      assert.throws(() => parseLine(line, false, { file: 'x.nt', line: 4 }), expected);
    });
  }

  it('limits the nesting of triple terms', () => {
    const nested = (depth) => `${'<<( <a:s> <a:p> '.repeat(depth)}<a:o>${' )>>'.repeat(depth)}`;
    assert.equal(termToText(termFromText(nested(1000))), nested(1000));
    assert.throws(() => termFromText(nested(1001)), { code: 'LIMIT_EXCEEDED' });
  });

  it('writes any blank node label validly, and keeps labels apart', () => {
    const labels = ['b1', '-1', 'gen-1', 'gen-_gen-1', 'a b', 'a_0020_b', 'gen-_a_0020_b', 'a.', ':', '😀'];
    assert.equal(new Set(labels.map((label) => termFromText(termToText(blank(label))))).size, labels.length);
  });
});
