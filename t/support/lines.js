// Seeded random N-Quads, valid and not, with every spelling that the tokenising kernel treats specially.
import { Random } from '#lib/load/synth/random.js';

const XSD = 'http://www.w3.org/2001/XMLSchema#';
const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';

const IRI_PARTS = [
  'a',
  'b',
  '/',
  '#',
  '%20',
  'é',
  '日本',
  '😀',
  '\\u00E9',
  '\\U0001f600',
  '_~!$&()*+,;=@[]',
  'x'.repeat(15),
];
const TEXT_PARTS = [
  ..."ab <>#.\t'é日😀",
  'x'.repeat(15),
  ...String.raw`\n \r \t \b \f \" \' \\ \u0000 \u0061 \u07ff \u0800 \uFFFF \U0010FFFF`.split(' '),
];
const TAGS = ['en', 'EN', 'en-GB', 'zh-Hant-TW', 'de-1996', 'abcdefgh-12345678', 'ar--rtl', 'en-US--ltr'];
const LABELS = ['a', 'b', '0', '_', 'a.b', 'a-', 'a.b.c', 'x'.repeat(17)];
const VALUES = {
  integer: '0 -0 +1 007 7 -7 - 1e3 -33554432 -33554433 100663294 100663295 999999999 4294967303 \\u0031'.split(' '),
  date: [
    ...'0001-01-01 0000-12-31 9999-12-31 1900-02-29 2000-02-29 2024-02-29 2023-02-29 2023-04-31'.split(' '),
    ...'2023-13-01 2023-00-10 2023-01-00 2023-1-01 2023-01-01Z 2023-12-31 2023-12-32 1970-01-01'.split(' '),
  ],
  boolean: ['true', 'false', 'TRUE', '1', ''],
  string: ['', 'a', 'a\\n'],
  decimal: ['1.0', '7'],
};
/** Valid, but left to the general parser. */
const RARE_OBJECTS = ['_:é', '<a:\\u0041>', '<<( _:a <a:p> "1"@EN )>>'];
const DAMAGE = [
  ...' \t<>"{}|^`\\@#.:_-0aé\0\x7f\ufeff',
  ...String.raw`\u12 \uD800 \U00110000 \UFFFFFFFF \u0020 \u003E \x ^^ -- --LTR abcdefghi _:a <a> <a:b> <<( )>>`.split(
    ' ',
  ),
  `^^<${RDF}langString>`,
  `^^<${RDF}dirLangString>`,
  '-a'.repeat(127),
];

export class LineMaker {
  constructor(seed, { graphs = true, rare = false } = {}) {
    Object.assign(this, { random: new Random(seed), graphs, rare, last: [] });
  }

  oneIn(count) {
    return this.random.below(count) === 0;
  }

  some(parts, most) {
    return Array.from({ length: this.random.below(most + 1) }, () => this.random.pick(parts)).join('');
  }

  iri() {
    return `<${this.random.pick(['http://example.org/', 'a:', 'A1+.-:'])}${this.some(IRI_PARTS, 3)}>`;
  }

  resource() {
    return this.oneIn(4) ? `_:${this.random.pick(LABELS)}` : this.iri();
  }

  object() {
    if (this.rare && this.oneIn(20)) return this.random.pick(RARE_OBJECTS);
    if (this.oneIn(3)) return this.resource();
    if (this.oneIn(3)) {
      const type = this.random.pick(Object.keys(VALUES));
      return `"${this.random.pick(VALUES[type])}"^^<${XSD}${type}>`;
    }
    const suffix = this.random.pick(['', '', `@${this.random.pick(TAGS)}`, `^^${this.iri()}`]);
    return `"${this.some(TEXT_PARTS, 6)}"${suffix}`;
  }

  /** A valid line without its end. Terms often repeat those of the line before. */
  line() {
    if (this.oneIn(15)) return this.random.pick(['', ' \t', '# <a> "é', ' #']);
    const terms = [this.resource(), this.iri(), this.object()];
    if (this.graphs && this.oneIn(2)) terms.push(this.resource());
    this.last = terms.map((term, i) => (this.oneIn(2) && this.last[i]) || term);
    const spaced = this.last.map((term) => term + this.random.pick([' ', '\t', '  ', term.endsWith('>') ? '' : ' ']));
    return `${this.some([' ', '\t'], 1)}${spaced.join('')}.${this.random.pick(['', '', ' ', ' # é "'])}`;
  }

  /** A line with something put in, replaced or left out. It may still be valid. */
  damagedLine() {
    const characters = [...this.line()];
    const insertion = this.oneIn(3) ? '' : this.random.pick(DAMAGE);
    characters.splice(this.random.below(characters.length + 1), this.random.below(insertion ? 2 : 6), insertion);
    return characters.join('');
  }

  /** Joins lines with all three endings, so that none makes a CRLF with the next. */
  join(lines) {
    const ending = (i) => this.random.pick(lines[i + 1] === '' ? ['\n', '\r\n'] : ['\n', '\n', '\r\n', '\r']);
    return lines.map((line, i) => line + (i === lines.length - 1 && line && this.oneIn(2) ? '' : ending(i))).join('');
  }

  /** Cuts anywhere, even inside a character. */
  cut(text, longest) {
    const bytes = Buffer.from(text);
    const pieces = [];
    for (let at = 0; at < bytes.length;) pieces.push(bytes.subarray(at, (at += 1 + this.random.below(longest))));
    return pieces;
  }
}
