// Queries on the made-up library that between them use most of the engine.
import { XSD } from '../../rdf/vocabulary.js';
import { BASE, TOPICS, TOWNS, WORDS, WRITERS } from './practice-data.js';

/** Takes a number that stands for its constants. */
export type Practice = (n: number) => string;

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
  (n) => `ASK { :writer${n} :admires/:town :town3 . :topic${n % TOPICS} :within* :topic1 }`,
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
  (n) =>
    `SELECT DISTINCT ?t ?k ?w { ?b :topic :topic${n % TOPICS} ; :by :writer${n} , ?w ; :title ?t ; :pages ?k OPTIONAL { ?b :topic :topic3 ; :weight ?x } FILTER (!BOUND(?x) && ?k < 900) } ORDER BY ?t LIMIT 3`,
  (n) =>
    `SELECT ?w (COUNT(?a) AS ?shared) { :writer${n} :admires ?a . ?w :admires ?b FILTER (?a = ?b && ?w != :writer${n}) } GROUP BY ?w ORDER BY DESC(?shared) ?w LIMIT 4`,
  (n) =>
    `SELECT ?b { ?b :by :writer${n} ; :lent ?d FILTER (?d < "2019-03-12T10:30:00.5Z"^^xsd:dateTime) FILTER EXISTS { ?b :by/:town ?t FILTER (?t != ?b) } }`,
];

/** For stores with named graphs. In the made-up one, each writer then has a graph of that writer's books. */
export const GRAPH_LOOKUPS: readonly Practice[] = [
  (n) => `SELECT * { GRAPH :writer${n} { ?s ?p ?o } }`,
  (n) => `SELECT * { GRAPH ?g { :book${n} :title ?t ; :topic ?topic OPTIONAL { :book${n} :weight ?x } } }`,
  (n) => `SELECT ?g (COUNT(*) AS ?count) { :writer${n} :admires ?g GRAPH ?g { ?b a :Book ; ?p ?o } } GROUP BY ?g`,
  (n) => `SELECT (COUNT(DISTINCT ?g) AS ?count) { GRAPH ?g { ?b :topic :topic${n % TOPICS} ; :pages ?k } }`,
  (n) => `SELECT * FROM :writer${n} FROM :writer7 { ?b :title ?t OPTIONAL { ?b :lent ?d } }`,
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
  () =>
    `SELECT ?w (AVG(xsd:float(STR(?p))) AS ?mean) (SUM(?x) AS ?sum) { ?b :by ?w ; :price ?p ; :weight ?x } GROUP BY ?w ORDER BY DESC(?mean) LIMIT 5`,
  () =>
    `SELECT (COUNT(*) AS ?count) { { SELECT ?w (AVG(xsd:float(?n)) AS ?mean) { ?b :by ?w ; :pages ?n } GROUP BY ?w } ?c :by ?w ; :price ?p FILTER (xsd:float(STR(?p)) * 3 < ?mean) }`,
  () =>
    `SELECT ?w (?a / ?c AS ?ratio) { { SELECT ?w (SUM(xsd:double(?n)) AS ?a) { ?b :by ?w ; :pages ?n } GROUP BY ?w } { SELECT ?w (COUNT(?f) AS ?c) { ?f :admires ?w } GROUP BY ?w HAVING (COUNT(?f) > 1) } } ORDER BY DESC(?a / ?c) ?w LIMIT 9`,
  (n) =>
    `SELECT ?t (MAX(?n) AS ?most) { { SELECT DISTINCT ?t { ?x :topic ?t ; :by :writer${n} } } ?w :town :town2 . ?b :by ?w ; :pages ?n FILTER NOT EXISTS { ?w :admires ?t } } GROUP BY ?t`,
  () =>
    `SELECT ?k (COUNT(*) AS ?count) { ?b :title ?t FILTER (CONTAINS(LCASE(?t), "e")) BIND (CONCAT(UCASE(SUBSTR(?t, 1, 3)), STRAFTER(?t, " z")) AS ?k) } GROUP BY ?k`,
  () =>
    `SELECT (COUNT(*) AS ?count) { { SELECT (AVG(?k) / 7 AS ?mean) { ?c :pages ?k } } ?b :pages ?n FILTER (?n > ?mean * 5) }`,
  (n) => `SELECT ?b { ?b :weight ?x ; :pages ?n FILTER (?x > 2) } ORDER BY (ABS(?x - ${n}) + ROUND(?x * ?n)) LIMIT 4`,
  () => `SELECT ?t (COUNT(*) AS ?count) { ?b :topic ?t } GROUP BY ?t`,
  () => `SELECT (MAX(?d) AS ?last) (SUM(COALESCE(?x, 0)) AS ?sum) { ?b :lent ?d OPTIONAL { ?b :weight ?x } }`,
  () => `SELECT (COUNT(*) AS ?count) { ?b :topic ?t . ?t :within+ ?wider }`,
  () => `SELECT (COUNT(*) AS ?count) { { ?b :weight ?x } UNION { ?b :lent ?x } }`,
  () => `SELECT (COUNT(DISTINCT ?s) AS ?count) { ?s ?p ?o FILTER (isLiteral(?o)) }`,
  () => `SELECT DISTINCT ?w ?t { ?b :by ?w ; :topic ?t } OFFSET 2000 LIMIT 3`,
  (n) =>
    `SELECT ?y (COUNT(*) AS ?count) { ?b :printed ?d FILTER (?d > "19${10 + (n % 9)}-01-01"^^xsd:date) } GROUP BY (YEAR(?d) AS ?y)`,
  () => `SELECT ?b { ?b :summary ?s FILTER (langMatches(LANG(?s), "sv") && REGEX(?s, "(birch|fjord) [a-e]")) }`,
];

/** The constants change with each turn. The variables and prefixes change with `shape`, which the parser sees anew. */
export function practiceQuery(practice: Practice, turn: number, shape: number): string {
  const text = practice((turn * 53) % WRITERS).replace(/\?\w+/g, `$&${shape}`);
  return `PREFIX : <${BASE}>\nPREFIX xsd: <${XSD}>\nPREFIX p${shape}: <${BASE}${shape}>\n${text}`;
}
