import assert from 'node:assert/strict';
import { compileRegex } from '#lib/rdf/xsd/regex.js';

const raw = String.raw;

// A pattern, its flags, texts that match, and texts that do not.
const CASES = [
  ['^.$', '', ['𝄞', '\u2028'], ['\n', '\r', 'ab']],
  ['^.$', 's', ['\n'], ['']],
  ['^b$', '', ['b'], ['b\n', 'a\nb']],
  ['^b$', 'm', ['a\nb\nc', 'b\n'], ['a\rb', 'b\u2028']],
  ['^$', 'm', ['a\n\nb', ''], ['a\n']],
  [raw`^\d\w\s$`, '', ['٣é\t', '1+ '], ['1_ ', '1a\u00a0', '1a\f']],
  [raw`^\D\W\S$`, '', ['a_\u00a0'], ['aaa']],
  [raw`^\i\c*$`, '', ['xs:a-1.é'], ['1a', 'a b']],
  [raw`^[\I\d][^\C]$`, '', ['-a'], ['aa', '- ']],
  ['^[a-z-[aeiou-[u]]]+$', '', ['kuk'], ['kak']],
  ['^[^a-c-[x]]$', '', ['d'], ['a', 'x']],
  [raw`^[-a\]^.$(-]+$`, '', ['-a]^.$('], ['b']],
  [raw`^\p{Lu}\P{L}\p{IsGreek}\P{IsBasicLatin}$`, '', ['É1λé'], ['é1λé', 'É1aé', 'É1λa']],
  [raw`^\p{Lu}[a-c]é$`, 'i', ['ABÉ', 'Abé'], ['abé']],
  [raw`^[^q]$`, 'i', ['a'], ['Q']],
  [raw`^(a|b)\1(?:c)\11$`, 'i', ['aAca1'], ['abca1']],
  ['^a{2}b{1,}?c{0,1}$', '', ['aabb'], ['ab', 'aabcc']],
  ['^ a\n[ ]b {2} $', 'x', ['a bb'], ['abb']],
  [raw`a\ sb`, 'x', ['a b'], ['asb']],
  ['a.(b', 'qi', ['A.(B'], ['ax(b']],
  ['^*a|', '', ['', 'b'], []],
];

describe('XPath regular expressions', () => {
  for (const [pattern, flags, matching, others] of CASES) {
    it(`matches ${JSON.stringify(pattern)} with flags "${flags}"`, () => {
      const { matcher, required } = compileRegex(pattern, flags);
      assert.deepEqual(
        [...matching, ...others].filter((text) => text.search(matcher) >= 0),
        matching,
      );
      assert.ok(matching.every((text) => text.includes(required)));
    });
  }

  it('rejects what XPath does not allow', () => {
    const invalid = raw`( ) [ ] [] [^] { a{2,1} a{,2} a** + \ \b \1 (a\1) (?=a) (?i)a \u0041 [b-a] [a-\d] [[a]] \p{Foo} \p{IsFoo} \pL`;
    assert.deepEqual(
      invalid.split(' ').filter((pattern) => compileRegex(pattern, '')),
      [],
    );
  });

  it('finds the text that every match contains', () => {
    const patterns = ['inter[a-z]*ing', 'abcd?e', raw`^a\.b(c|longer)`, 'abc|d', '(abc)?d', 'a𝄞+'];
    assert.deepEqual(
      patterns.map((pattern) => compileRegex(pattern, '').required),
      ['inter', 'abc', 'a.b', '', 'd', 'a'],
    );
  });

  it('refuses deep nesting', () => {
    assert.throws(() => compileRegex('('.repeat(100_000), ''), { code: 'LIMIT_EXCEEDED' });
  });
});
