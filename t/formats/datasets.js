// Random datasets full of what serializers get wrong, and which of them each format must be able to hold.
import fc from 'fast-check';
import { blank, iri, langString, literal, tripleTerm } from '#lib/rdf/terms.js';
import { RDF, XSD } from '#lib/rdf/vocabulary.js';

export const PREFIXES = {
  ex: 'http://e.org/',
  '': 'http://e.org/ns#',
  urn: 'urn:x:',
  ns1: 'http://e.org/GO_',
  bad: 'a b',
};

const pieces = (...units) => fc.array(fc.constantFrom(...units), { maxLength: 4 }).map((parts) => parts.join(''));
const namespace = fc.constantFrom(
  'http://e.org/',
  'http://e.org/ns#',
  'http://e.org/GO_',
  'urn:x:',
  'ex:',
  'Tag:a/../',
);
const local = pieces(
  'a',
  'Z',
  '1',
  '.',
  '-',
  '_',
  '%20',
  'é',
  '😀',
  '&',
  "'",
  '@en',
  ':',
  '/',
  '~',
  '·',
  '\u3000',
  '[',
  '#',
);
const iriText = fc.tuple(namespace, local).map((parts) => parts.join(''));
const text = fc.oneof(
  pieces(
    '"',
    "'",
    '\\',
    '\n',
    '\r',
    '\t',
    ' ',
    '<',
    '>',
    '&',
    ']]>',
    '@',
    '@en',
    '^',
    'xsd_int',
    'a:b',
    '_:b',
    '\u0085',
    '\u2028',
    '\ufeff',
  ),
  pieces('0', '1', '+', '-', '.', 'e', 'E', 'true', 'INF'),
  fc.string({ unit: 'grapheme', maxLength: 4 }),
);
const datatype = fc.oneof(
  fc.constantFrom(
    ...['integer', 'decimal', 'double', 'boolean'].map((name) => XSD + name),
    `${RDF}JSON`,
    `${RDF}XMLLiteral`,
  ),
  iriText,
);
const label = fc.constantFrom('a', 'b', '1', '_1', '-1', '--1', 'gen-1', 'z', 'a b', 'a.', 'é');
const resource = fc.oneof(label.map(blank), label.map(blank), iriText.map(iri), fc.constant(iri(`${RDF}nil`)));
const predicate = fc.oneof(
  fc.constantFrom('type', 'first', 'rest').map((name) => iri(RDF + name)),
  iriText.map((start) => iri(`${start.replace(/\s/g, '')}p`)),
);

/** What each format holds beyond plain triples. */
export const ABILITIES = {
  ntriples: { tripleTerms: true, directions: true, controls: true },
  nquads: { graphs: true, tripleTerms: true, directions: true, controls: true },
  turtle: { tripleTerms: true, directions: true, controls: true },
  trig: { graphs: true, tripleTerms: true, directions: true, controls: true },
  rdfxml: { tripleTerms: true, directions: true },
  jsonld: { graphs: true, directions: true, controls: true },
  rdfjson: { controls: true },
  aref: { controls: true },
};

export function datasets({ graphs, tripleTerms, directions, controls }) {
  const lexical = controls ? fc.oneof(text, text, pieces('\0', '\b', '\x1f', '\uffff', 'a')) : text;
  const direction = directions ? fc.constantFrom(undefined, 'ltr', 'rtl') : fc.constant(undefined);
  const simple = fc.oneof(
    resource,
    resource,
    lexical.map((value) => literal(value)),
    fc.tuple(lexical, datatype).map((parts) => literal(...parts)),
    fc.tuple(lexical, fc.constantFrom('en', 'zh-hant-tw', 'version'), direction).map((parts) => langString(...parts)),
  );
  const nest = (inner) => fc.tuple(resource, predicate, inner).map((parts) => tripleTerm(...parts));
  const object = tripleTerms ? fc.oneof({ weight: 6, arbitrary: simple }, nest(simple), nest(nest(simple))) : simple;
  const graph = graphs
    ? fc.constantFrom(undefined, undefined, iri('http://e.org/g'), blank('a'))
    : fc.constant(undefined);
  const quad = fc.record({ subject: resource, predicate, object, graph }, { noNullPrototype: true });
  // The other quads use the same labels, and so spoil some of these lists.
  const list = fc
    .tuple(fc.uniqueArray(label, { minLength: 1, maxLength: 3 }), object, graph)
    .map(([cells, member, where]) =>
      cells.flatMap((cell, i) => [
        { subject: blank(cell), predicate: iri(`${RDF}first`), object: member, graph: where },
        {
          subject: blank(cell),
          predicate: iri(`${RDF}rest`),
          object: cells[i + 1] ? blank(cells[i + 1]) : iri(`${RDF}nil`),
          graph: where,
        },
      ]),
    );
  return fc.tuple(fc.array(quad, { maxLength: 8 }), fc.oneof(fc.constant([]), list)).map((parts) => parts.flat());
}
