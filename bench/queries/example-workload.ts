// The project's own workload, for synthetic data made from the example. Its right answers are worked out here from
// the file, with plain loops that share nothing with the engine.
import { createReadStream } from 'node:fs';
import { type Quad, StreamParser, type Term, termToId } from 'n3';
import { RDF, RDFS } from '../../lib/rdf/vocabulary.js';
import type { Workload, WorkloadQuery } from '../workload.js';

const SOL = 'https://solar-system.example/vocabulary#';
const PREFIXES = `PREFIX sol: <${SOL}> PREFIX rdfs: <${RDFS}> `;
const LOOK_UPS = 5;

/** The distinct objects of each subject, for one predicate. */
type Relation = Map<string, Term[]>;

class Graph {
  readonly relations = new Map<string, Relation>();

  add({ subject, predicate, object }: Quad): void {
    const relation = this.relations.get(predicate.value) ?? new Map<string, Term[]>();
    const objects = relation.get(subject.id) ?? [];
    if (!objects.some((known) => known.equals(object))) objects.push(object);
    this.relations.set(predicate.value, relation.set(subject.id, objects));
  }

  objects(subject: string, predicate: string): Term[] {
    return this.relations.get(predicate)?.get(subject) ?? [];
  }

  pairs(predicate: string): [subject: string, object: Term][] {
    return [...(this.relations.get(predicate) ?? [])].flatMap(([subject, objects]) =>
      objects.map((object): [string, Term] => [subject, object]),
    );
  }

  reachable(start: string, predicate: string): number {
    const seen = new Set(this.objects(start, predicate).map((object) => termToId(object)));
    for (const node of seen) for (const next of this.objects(node, predicate)) seen.add(next.id);
    return seen.size;
  }
}

function sum<T>(items: Iterable<T>, amount: (item: T) => number | boolean): number {
  let total = 0;
  for (const item of items) total += Number(amount(item));
  return total;
}

function select(group: string, query: string, rows: number, name = group): WorkloadQuery {
  return { name, group, query: PREFIXES + query, rows };
}

function count(group: string, pattern: string, value: number): WorkloadQuery {
  return { ...select(group, `SELECT (COUNT(*) AS ?n) { ${pattern} }`, 1), value };
}

function lookUps(graph: Graph): WorkloadQuery[] {
  const missions = [...(graph.relations.get(`${SOL}studied`)?.keys() ?? [])];
  return Array.from({ length: LOOK_UPS }, (_, index) => {
    const mission = missions[Math.floor((index * missions.length) / LOOK_UPS)];
    const bodies = graph.objects(mission, `${SOL}studied`);
    const queries: [string, string, number][] = [
      ['resource', `<${mission}> ?p ?o`, sum(graph.relations.keys(), (p) => graph.objects(mission, p).length)],
      [
        'neighbours',
        `<${mission}> sol:studied ?body . ?body rdfs:label ?name`,
        sum(bodies, (body) => graph.objects(body.id, `${RDFS}label`).length),
      ],
    ];
    if (bodies[0].termType === 'NamedNode') {
      const body = bodies[0].id;
      queries.push(['path', `<${body}> sol:orbits+ ?centre`, graph.reachable(body, `${SOL}orbits`)]);
    }
    return queries.map(([group, pattern, rows]) =>
      select(group, `SELECT * { ${pattern} }`, rows, `${group}-${index + 1}`),
    );
  }).flat();
}

function analytics(graph: Graph): WorkloadQuery[] {
  const values = (subject: string, name: string): number => graph.objects(subject, SOL + name).length;
  const studied = graph.pairs(`${SOL}studied`);
  const orbits = graph.pairs(`${SOL}orbits`);
  const labels = graph.pairs(`${RDFS}label`);
  const everStudied = new Set(studied.map(([, body]) => body.id));
  const classes = new Set(graph.pairs(`${RDF}type`).map(([, type]) => type.id));
  const counts: [string, string, number][] = [
    ['count-all', '?s ?p ?o', sum(graph.relations.keys(), (predicate) => graph.pairs(predicate).length)],
    [
      'star',
      '?body sol:orbits ?centre ; sol:radius ?radius ; sol:discoveredOn ?date',
      sum(orbits, ([body]) => values(body, 'radius') * values(body, 'discoveredOn')),
    ],
    [
      'chain',
      '?mission sol:studied ?body . ?body sol:discoveredBy ?astronomer',
      sum(studied, ([, body]) => values(body.id, 'discoveredBy')),
    ],
    [
      'optional',
      '?body sol:orbits ?centre OPTIONAL { ?body sol:discoveredBy ?astronomer }',
      sum(orbits, ([body]) => Math.max(1, values(body, 'discoveredBy'))),
    ],
    [
      'not-exists',
      '?body sol:orbits ?centre FILTER NOT EXISTS { ?mission sol:studied ?body }',
      sum(orbits, ([body]) => !everStudied.has(body)),
    ],
    [
      'number-range',
      '?body sol:radius ?radius FILTER (?radius >= 1000 && ?radius < 3000)',
      sum(graph.pairs(`${SOL}radius`), ([, { value }]) => Number(value) >= 1000 && Number(value) < 3000),
    ],
    [
      'year',
      '?body sol:discoveredOn ?date FILTER (YEAR(?date) < 1800)',
      sum(graph.pairs(`${SOL}discoveredOn`), ([, { value }]) => parseInt(value) < 1800),
    ],
    [
      'language',
      '?s rdfs:label ?name FILTER (LANG(?name) = "de")',
      sum(labels, ([, name]) => name.termType === 'Literal' && name.language === 'de'),
    ],
    [
      'substring',
      '?s rdfs:label ?name FILTER (CONTAINS(STR(?name), "ar"))',
      sum(labels, ([, name]) => name.value.includes('ar')),
    ],
  ];
  return [
    ...counts.map(([group, pattern, value]) => count(group, pattern, value)),
    select('group', 'SELECT ?class (COUNT(*) AS ?n) { ?s a ?class } GROUP BY ?class', classes.size),
    select('export', 'SELECT * { ?s rdfs:label ?name }', labels.length),
  ];
}

export async function exampleWorkload(nTriplesFile: string): Promise<Workload> {
  const graph = new Graph();
  for await (const quad of createReadStream(nTriplesFile).pipe(new StreamParser({ format: 'N-Triples' }))) {
    graph.add(quad as Quad);
  }
  return { name: 'solar-system', queries: [...lookUps(graph), ...analytics(graph)] };
}
