// A made-up library of books and writers, for workers to practise on.
import { iri, langString, literal, type Term } from '../../rdf/terms.js';
import { RDF, XSD } from '../../rdf/vocabulary.js';

export const BASE = 'http://example.org/library/';
export const WRITERS = 600;
export const TOPICS = 40;
export const TOWNS = 12;
export const WORDS = [
  'amber',
  'birch',
  'cloud',
  'delta',
  'ember',
  'fjord',
  'grove',
  'heath',
  'islet',
  'jetty',
  'knoll',
];
const MS_PER_DAY = 86_400_000;

type Triple = [Term, Term, Term];

const node = (name: string): Term => iri(BASE + name);
export const BY = node('by');
const typed = (value: string | number, type: string): Term => literal(String(value), XSD + type);
const words = (seed: number, count: number): string =>
  Array.from({ length: count }, (_, i) => WORDS[(seed * (i + 3) + (seed >> (i % 7))) % WORDS.length]).join(' ');

function about(subject: string, type: string, values: Record<string, Term | Term[] | false>): Triple[] {
  const triples = Object.entries(values).flatMap(([name, objects]) =>
    [objects || []].flat().map((object): Triple => [node(subject), node(name), object]),
  );
  return [[node(subject), iri(`${RDF}type`), node(type)], ...triples];
}

/** One resource at a time. */
export function* practiceQuads(books: number): Generator<Triple[]> {
  for (let n = 0; n < TOPICS; n++) {
    yield about(`topic${n}`, 'Topic', { name: literal(words(n, 1)), within: n > 0 && node(`topic${n >> 1}`) });
  }
  for (let n = 0; n < WRITERS; n++) {
    yield about(`writer${n}`, 'Writer', {
      name: literal(`${words(n, 2)} ${n}`),
      town: node(`town${n % TOWNS}`),
      born: n % 4 > 0 && typed(`${1900 + (n % 90)}-0${1 + (n % 9)}-1${n % 10}`, 'date'),
      age: literal(String(20 + (n % 60))),
      admires: [1, 7, 31, 90].map((step) => node(`writer${(n * step + step) % WRITERS}`)),
    });
  }
  for (let n = 0; n < books; n++) {
    yield about(`book${n}`, 'Book', {
      title: literal(`${words(n, 4)} ${n}`),
      summary: n % 2 === 0 && langString(words(n, 12), n % 3 ? 'en' : 'sv'),
      by: node(`writer${(n * 7) % WRITERS}`),
      topic: [node(`topic${n % TOPICS}`), node(`topic${(n * 3) % 7}`)],
      pages: typed(50 + ((n * 37) % 900), 'integer'),
      weight: n % 3 > 0 && typed(`${n % 9}.${n % 97}`, n % 2 ? 'decimal' : 'double'),
      price: literal(`${5 + (n % 300)}.${n % 89}`, `${BASE}euros`),
      printed: typed(new Date(n * 7 * MS_PER_DAY - 2e12).toISOString().slice(0, 10), 'date'),
      shelf: literal(String((n * 7919) % 100_003)),
      lent: n % 5 > 0 && typed(`20${10 + (n % 15)}-0${1 + (n % 9)}-1${n % 10}T10:${10 + (n % 47)}:00`, 'dateTime'),
    });
  }
}
