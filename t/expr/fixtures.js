// Terms of every kind, a dictionary with tiny pages to hold them, and generators of expressions over them.
import fc from 'fast-check';
import { DICTIONARY_RANGES, FIRST_INLINE, inlineId, inlineTerm, kindOfId, UNBOUND } from '#lib/rdf/ids.js';
import { blank, bodyOf, iri, kindOf, langString, literal, tripleTerm } from '#lib/rdf/terms.js';
import { XSD } from '#lib/rdf/vocabulary.js';
import { QueryTerms } from '#lib/store/query-terms.js';

/** Set FUZZ_FACTOR for a longer run. */
export const runs = (count) => ({ numRuns: count * Number(process.env.FUZZ_FACTOR ?? 1) });

export const xsd = (type, text) => literal(String(text), XSD + type);
export const term = (value) => ({ type: 'term', term: value });
export const variable = (name) => ({ type: 'variable', variable: name });
export const call = (name, ...args) => ({ type: 'call', name, args });

const each = (type, texts) => texts.split(' ').map((text) => xsd(type, text));
const EXAMPLE = iri('http://example.org/a');

export const NUMBERS = [
  ...each('integer', '0 1 -1 2 3 7 007 +1 -0 400 16777217 -33554432 -33554433 100663294 100663295 94906267'),
  ...each('integer', '9007199254740991 9007199254740993 -9007199254740991 123456789012345678901234567890'),
  ...each(
    'decimal',
    '0.0 1.0 0.1 0.2 0.30 2.5 -2.5 -0.4 -2.51 7. 0.000000000000000001 0.0000000000000000001 900719925474099.1',
  ),
  ...each('decimal', '16777217.0 16777217.00000001 1.00000005960464478 0.1000000000000000055511151231257827'),
  ...each('double', '0 -0 1 0.1 2.5e0 1e308 9007199254740992 INF -INF NaN'),
  ...each('decimal', '-0.0 5 -.25'),
  ...each('float', '0 -0.0 1 -0.1 0.1 16777216 3e38 NaN INF'),
  ...each('byte', '7 -128'),
  ...each('double', '-12.345678901234567 1.5E-3 +2'),
  ...[xsd('float', '0.30000001192092896'), xsd('long', '9223372036854775807'), xsd('nonNegativeInteger', '400')],
];
export const STRINGS = [
  ...[
    '',
    'a',
    'ab',
    'abc',
    'b',
    'Abc',
    'water',
    'underwater 7',
    'wat',
    'er',
    'x'.repeat(300) + 'water',
    'é',
    'ｚ',
    '𝄞',
    'a𝄞b',
    'a\0b',
    'en',
  ],
  ...['7', '007', '2.5', '.5', '5.', '.', '1.2.3', ' 7 ', '-3', '1e3', '16777217', '999999999999999', 'true'],
  ...['-0', '-0.0', '-.5', '-', '--1', '-16777217.5', '0.00000000001'],
].map((text) => literal(text));
export const TERMS = [
  ...NUMBERS,
  ...STRINGS,
  ...[EXAMPLE, iri('http://example.org/ab'), iri('http://example.org/water7'), blank('a'), blank('b')],
  ...[langString('a', 'en'), langString('a', 'de'), langString('', 'en'), langString('7', 'en-GB')],
  ...[langString('water', 'en'), langString('a', 'en', 'rtl'), langString('b\0a', 'de')],
  ...each('boolean', 'true false 1 0 maybe'),
  ...each('date', '2008-03-01 2008-03-02 0001-01-01 9999-12-31 2008-03-01Z 2008-03-02+14:00 12008-01-01 2008-02-30'),
  ...each('dateTime', '2008-03-01T00:00:00 2008-03-01T01:00:00+01:00 2008-02-29T24:00:00Z 2008-03-01T00:00:00.5Z'),
  ...each(
    'dateTime',
    '2008-03-01T00:00:00.5004Z 2008-03-01T00:00:00.50 2008-02-29T23:30:00-00:30 0000-01-01T00:00:00.001+14:00',
  ),
  ...each(
    'dateTime',
    '2007-02-29T00:00:00 2008-03-01T00:00:00. 2008-03-01T00:00:00+14:01 2008-03-01T00:00 12008-03-01T00:00:00',
  ),
  ...[xsd('positiveInteger', 0), xsd('unsignedByte', -1), xsd('double', '1e'), xsd('long', '9223372036854775808')],
  ...[xsd('time', '12:00:00'), xsd('gYear', '2008'), xsd('byte', '128'), xsd('integer', 'abc'), xsd('integer', '1.5')],
  ...[xsd('dayTimeDuration', 'P1D'), xsd('dayTimeDuration', 'PT24H'), xsd('yearMonthDuration', 'P1M')],
  ...['7', '7683.53', 'water', 'x\x007'].map((text) => literal(text, 'http://example.org/USD')),
  ...[xsd('integer', 1), xsd('integer', '01'), EXAMPLE].map((object) => tripleTerm(EXAMPLE, EXAMPLE, object)),
];

/** A query's context over a dictionary of these terms. `decoded` counts the terms that were made into strings. */
export function contextOver(storedTerms, pageSize = 5) {
  const ids = new Map();
  const byKind = Object.keys(DICTIONARY_RANGES).map(() => []);
  for (const stored of storedTerms) {
    if (ids.has(stored) || inlineId(stored) !== UNBOUND) continue;
    ids.set(stored, DICTIONARY_RANGES[kindOf(stored)][0] + byKind[kindOf(stored)].push(stored) - 1);
  }
  const pages = new Map();
  const dictionary = {
    identity: {},
    lookup: (wanted) => inlineId(wanted) || (ids.get(wanted) ?? UNBOUND),
    term(id) {
      context.decoded++;
      return id >= FIRST_INLINE ? inlineTerm(id) : byKind[kindOfId(id)][id - DICTIONARY_RANGES[kindOfId(id)][0]];
    },
    page(id) {
      const [first] = DICTIONARY_RANGES[kindOfId(id)];
      const firstId = id - ((id - first) % pageSize);
      if (!pages.has(firstId)) {
        const start = firstId - first;
        const bodies = byKind[kindOfId(id)].slice(start, start + pageSize).map((t) => Buffer.from(bodyOf(t)));
        const offsets = new Int32Array(bodies.length + 1);
        bodies.forEach((body, i) => (offsets[i + 1] = offsets[i] + body.length));
        pages.set(firstId, { firstId, count: bodies.length, offsets, bytes: Buffer.concat(bodies) });
      }
      return pages.get(firstId);
    },
  };
  const memory = {
    used: 0,
    charge: (bytes) => (memory.used += bytes),
    release: (bytes) => (memory.used -= bytes),
    ids: (length) => new Int32Array(length),
  };
  const terms = new QueryTerms(dictionary, memory);
  const context = { terms, memory, now: 1_204_329_600_250, checkpoint() {}, decoded: 0 };
  return context;
}

export const idOf = (value, { terms }) => (value === undefined ? UNBOUND : terms.id(value));
export const termOf = (id, { terms }) => (id === UNBOUND ? undefined : terms.term(id));

/** Rows are arrays of terms, with undefined for unbound. The columns are longer than the batch, as they may be. */
export function batchOf(rows, width, context) {
  const column = (c) => Int32Array.from([...rows.map((row) => idOf(row[c], context)), 1]);
  return { length: rows.length, columns: Array.from({ length: width }, (_, c) => column(c)) };
}

export const anyTerm = fc.oneof(fc.constantFrom(...TERMS), fc.constantFrom(...NUMBERS), fc.constantFrom(...STRINGS));
export const anyCell = fc.option(anyTerm, { nil: undefined, freq: 12 });
/** Stores all of the terms or some, so that the others are made up. */
export const anyStored = fc.constantFrom(1, 1, 2, 3).map((step) => TERMS.filter((_, i) => i % step === 0));

const CASTS = ['integer', 'decimal', 'float', 'double', 'string', 'boolean', 'byte'].map((name) => XSD + name);
const UNARY = [
  '!',
  'u-',
  'abs',
  'round',
  'floor',
  'isiri',
  'isblank',
  'isliteral',
  'isnumeric',
  'str',
  'lang',
  'datatype',
  'strlen',
];
const COMPARISONS = ['=', '!=', '<', '<=', '>', '>='];
const PATTERNS = ['a', '^a', 'wat(er)?', 'ab|7', 'a.b', 'er$', '(', 'abc*', ''].map((text) => term(literal(text)));

export function anyExpression(names) {
  const calls = (functions, ...args) => fc.tuple(fc.constantFrom(...functions), ...args).map((all) => call(...all));
  const anyVariable = fc.constantFrom(...names).map(variable);
  const constant = anyTerm.map(term);
  const string = fc.constantFrom(...STRINGS).map(term);
  const text = fc.oneof(anyVariable, calls(['str', XSD + 'string'], anyVariable));
  const leaf = fc.oneof(anyVariable, anyVariable, constant);
  const simple = fc.oneof(
    leaf,
    calls([...COMPARISONS, 'sameterm'], leaf, leaf),
    calls(['+', '-', '*', '/'], leaf, leaf),
    calls([...UNARY, 'bound', 'year', 'hours'], anyVariable),
    calls([...CASTS, 'strlen'], text),
    calls(['contains', 'strstarts', 'strends'], text, fc.oneof(string, constant)),
    calls(['regex'], text, fc.constantFrom(...PATTERNS)),
    calls(['regex'], text, fc.constantFrom(...PATTERNS), fc.constantFrom(term(literal('i')), variable(names[0]))),
    calls(['in', 'notin'], anyVariable, string, constant),
    calls(['in', 'notin', 'coalesce'], anyVariable, leaf, constant),
    calls(['=', 'langmatches'], calls(['lang'], anyVariable), fc.constant(term(literal('en')))),
  );
  const over = (inner) =>
    fc.oneof(
      inner,
      calls(COMPARISONS, inner, inner),
      calls(['+', '-', '*', '/'], inner, inner),
      calls(['&&', '||', 'coalesce'], inner, inner),
      calls(['&&', '||', 'if'], inner, inner, inner),
      calls([...UNARY, '!', '!', ...CASTS], inner),
    );
  return fc.oneof(simple, over(simple), over(over(simple)));
}
