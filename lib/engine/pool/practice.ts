// A made-up library of books and writers, and queries on it that between them use most of the engine.
import { iri, langString, literal, type Term } from '../../rdf/terms.js';
import { RDF, XSD } from '../../rdf/vocabulary.js';

const BASE = 'http://example.org/library/';
const WRITERS = 600;
const TOPICS = 40;
const TOWNS = 12;
const WORDS = ['amber', 'birch', 'cloud', 'delta', 'ember', 'fjord', 'grove', 'heath', 'islet', 'jetty', 'knoll'];

type Triple = [Term, Term, Term];

const node = (name: string): Term => iri(BASE + name);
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
      shelf: literal(String((n * 7919) % 100_003)),
      lent: n % 5 > 0 && typed(`20${10 + (n % 15)}-0${1 + (n % 9)}-1${n % 10}T10:00:00`, 'dateTime'),
    });
  }
}

/** Takes a number that stands for its constants. */
type Practice = (n: number) => string;

/** Those with an answer from a few rows. */
export const LOOKUPS: readonly Practice[] = [
  (n) => `SELECT * { :book${n} ?property ?value }`,
  (n) => `SELECT ?s ?p ?o { { :writer${n} ?p ?o } UNION { ?s ?p :writer${n} } }`,
  (n) => `SELECT * { :book${n} :title ?t ; :by ?w ; :pages ?n ; :topic/:name ?about . ?w :name ?name ; :town ?town }`,
  (n) => `SELECT * { ?b :by :writer${n} ; :title ?t OPTIONAL { ?b :weight ?w } OPTIONAL { ?b :lent ?when } }`,
  (n) =>
    `SELECT DISTINCT ?t { ?b a :Book ; :topic :topic${n % TOPICS} ; :title ?t ; :pages ?n FILTER (?n > ${n}) } ORDER BY ?t LIMIT 5`,
  (n) =>
    `SELECT ?b ?s { ?b :by :writer${n} ; :summary ?s ; :lent ?d FILTER langMatches(LANG(?s), "en") } ORDER BY DESC(?d)`,
  (n) =>
    `SELECT ?w { ?w :town :town${n % TOWNS} OPTIONAL { ?w :born ?d FILTER (?d < "1950-01-01"^^xsd:date) } FILTER (!BOUND(?d)) }`,
  (n) =>
    `SELECT ?c { :book${n} :topic ?t ; :pages ?m . ?c :topic ?t ; :pages ?k FILTER (?c != :book${n} && ?k < ?m + 20 && ?k > ?m - 20) } LIMIT 8`,
  (n) =>
    `SELECT * { :writer${n} :admires ?a . ?b :by ?a ; :title ?t OPTIONAL { ?a :admires ?c . ?c :born ?d } } OFFSET 2`,
  (n) =>
    `SELECT * { VALUES ?w { :writer${n} :writer1 } ?w :name ?name BIND (CONCAT(UCASE(?name), STR(?w)) AS ?label) }`,
  (n) =>
    `SELECT * { ?b :by :writer${n} ; :title ?t { ?b :topic :unknown } UNION { ?b :topic :topic1 } OPTIONAL { ?b :unknown ?x } }`,
  (n) =>
    `SELECT ?f { :writer${n} :admires ?a . ?f :admires ?b FILTER (?a = ?b) FILTER NOT EXISTS { ?f :town ?t FILTER (?t = :town2) } }`,
  (n) => `ASK { :writer${n} :admires/:town :town3 }`,
  (n) => `DESCRIBE ?w { :book${n} :by ?w }`,
  (n) => `CONSTRUCT { ?w :wrote :book${n} ; :called ?name } { :book${n} :by ?w . ?w :name ?name }`,
  (n) => `SELECT ?b { ?b :topic/:within* :topic${8 + (n % 8)} }`,
  (n) => `SELECT (COUNT(*) AS ?count) { :writer${n} :admires+ ?w }`,
  (n) =>
    `SELECT * { ?b :topic :topic${n % TOPICS} ; :by ?w ; :summary ?s ; :weight ?x ; a ?kind . ?w :town :town${n % TOWNS} ; :born ?d . ?fan :admires ?w }`,
  (n) =>
    `SELECT DISTINCT ?t { { ?b :by :writer${n} ; :title ?t ; :pages ?k FILTER (?k <= 700) } UNION { ?b :by :writer2 ; :title ?t } } ORDER BY ?t OFFSET 1 LIMIT 4`,
  (n) =>
    `SELECT ?b { :writer${n} :name ?x OPTIONAL { ?b :by :writer${n} ; :price ?p ; :lent ?d FILTER (?d > "2012-01-01T00:00:00"^^xsd:dateTime) } } ORDER BY xsd:double(STR(?p)) LIMIT 9`,
];

/** Those that read a good part of the data. */
export const SURVEYS: readonly Practice[] = [
  (n) => `SELECT (COUNT(*) AS ?count) { ?b :summary ?s FILTER (LANG(?s) = "${n % 2 ? 'en' : 'sv'}") }`,
  (n) => `SELECT (SUM(?n * 3 - ${n}) AS ?sum) (SUM(STRLEN(?t)) AS ?letters) { ?b :pages ?n ; :title ?t }`,
  (n) => `SELECT (COUNT(*) AS ?count) { ?b :pages ?n FILTER (?n > ${n} && ?n <= 800) }`,
  (n) => `SELECT (COUNT(*) AS ?count) { ?b :shelf ?s FILTER (xsd:integer(?s) < ${n}00) }`,
  (n) =>
    `SELECT (COUNT(*) AS ?count) { ?b :title ?t FILTER (${['CONTAINS', 'STRSTARTS', 'REGEX'][n % 3]}(?t, "cloud")) }`,
  () => `SELECT (COUNT(*) AS ?count) { ?b :topic ?t FILTER (?b != ?t && STRENDS(STR(?b), "1")) }`,
  () => `SELECT (COUNT(*) AS ?count) { ?a :admires ?b FILTER NOT EXISTS { ?b :admires ?a } }`,
  () =>
    `SELECT (COUNT(*) AS ?count) { { ?x :by ?w } UNION { ?x :admires ?w } ?w :town :town1 FILTER EXISTS { ?w :born ?d } }`,
  () => `SELECT (COUNT(*) AS ?count) { SELECT DISTINCT ?b ?other { ?b :by/:admires ?other } }`,
  () => `SELECT (COUNT(?d) AS ?count) { ?b :by ?w OPTIONAL { ?b :weight ?x } OPTIONAL { ?w :born ?d } }`,
  () => `SELECT ?y (COUNT(*) AS ?count) { ?w :born ?d } GROUP BY (YEAR(?d) AS ?y)`,
  () => `SELECT ?t ?town (COUNT(*) AS ?count) { ?b :topic ?t ; :by ?w . ?w :town ?town } GROUP BY ?t ?town`,
  () => `SELECT ?w (AVG(?n) AS ?mean) (MIN(?n) AS ?least) { ?b :by ?w ; :pages ?n } GROUP BY ?w`,
  () => `SELECT ?w (AVG(xsd:integer(?s)) AS ?mean) { ?b :by ?w ; :shelf ?s } GROUP BY ?w ORDER BY ?mean ?w LIMIT 7`,
  (n) =>
    `SELECT (COUNT(*) AS ?count) { ?w :born ?d FILTER (?d >= "19${10 + (n % 70)}-02-01"^^xsd:date && ?d < "1985-01-01"^^xsd:date) }`,
  () => `SELECT ?y (COUNT(*) AS ?count) { ?b :by/:born ?d } GROUP BY (MONTH(?d) AS ?y) ORDER BY DESC(?count) LIMIT 3`,
  () => `SELECT ?w (COUNT(*) AS ?count) { ?b :by ?w } GROUP BY ?w ORDER BY DESC(?count) ?w LIMIT 3`,
  () => `SELECT ?b ?d { ?b :lent ?d } ORDER BY DESC(?d) ?b LIMIT 12`,
  (
    n,
  ) => `SELECT ?t (COUNT(?b) / ?usual AS ?ratio) { ?b :topic ?t ; :by ?w ; :price ?p FILTER (xsd:float(xsd:string(?p)) > ?usual)
    { SELECT ?t (AVG(xsd:float(xsd:string(?p))) AS ?usual) { ?b :topic ?t ; :price ?p ; :by/:town :town${n % TOWNS} } GROUP BY ?t } }
    GROUP BY ?t ?usual HAVING (AVG(xsd:float(?usual)) > MIN(?usual) * 0.5) ORDER BY DESC(?ratio) ?t LIMIT 6`,
  () => `SELECT ?b ?t ?w { ?b :title ?t ; :by ?w ; :topic ?topic }`,
  () => `SELECT (COUNT(*) AS ?count) { ?a :admires ?b . ?b :admires ?c . ?c :admires ?a }`,
  () => `SELECT (COUNT(DISTINCT ?c) AS ?count) { ?book :by ?a . ?a :admires ?b . ?b :town ?c }`,
  () => `SELECT ?p (COUNT(*) AS ?count) { ?s ?p ?o } GROUP BY ?p`,
  () =>
    `SELECT ?town (AVG(?n) AS ?mean) (MAX(?n) AS ?most) { ?b :pages ?n ; :by/:town ?town } GROUP BY ?town ORDER BY DESC(?mean)`,
  () => `SELECT ?y (SUM(?w) AS ?sum) { ?b :lent ?d ; :weight ?w } GROUP BY (YEAR(?d) AS ?y) HAVING (COUNT(?b) > 2)`,
  () =>
    `SELECT ?t (COUNT(DISTINCT ?w) AS ?count) { ?b :topic ?t ; :by ?w } GROUP BY ?t ORDER BY DESC(?count) ?t LIMIT 10`,
  () => `SELECT (SUM(xsd:integer(?age)) AS ?sum) { ?w :age ?age MINUS { ?w :born ?d } }`,
  (n) => `SELECT ?b { ?b :title ?t FILTER (CONTAINS(?t, "r ${n}") || REGEX(?t, "^${WORDS[n % 5]}.*9$", "i")) }`,
  (n) =>
    `SELECT (COUNT(?b) AS ?count) { ?b :lent ?d FILTER (?d >= "201${n % 10}-01-01T00:00:00"^^xsd:dateTime) FILTER NOT EXISTS { ?b :summary ?s } }`,
  (n) => `SELECT ?b ?t { ?b :title ?t } ORDER BY DESC(?t) OFFSET ${n} LIMIT 10`,
  () =>
    `SELECT ?w (xsd:float(?own) / ?all AS ?share) { { SELECT (COUNT(*) AS ?all) { ?b a :Book } } { SELECT ?w (COUNT(?b) AS ?own) { ?b :by ?w } GROUP BY ?w } } ORDER BY ?share LIMIT 3`,
];

/** The constants change with each round, and now and then the variables, so that the parser sees new shapes too. */
export function practiceQuery(practice: Practice, round: number, turn: number): string {
  const text = practice((round * 53 + turn * 17) % WRITERS).replace(/\?\w+/g, `$&${round >> 1}`);
  return `PREFIX : <${BASE}> PREFIX xsd: <${XSD}> ${text}`;
}
