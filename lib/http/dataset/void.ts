// The dataset's description in VoID (https://www.w3.org/TR/void/): its settings, its counts, and the add_void file.
import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { readQuads } from '../../formats/input/input.js';
import { messageOf, TrefoilError } from '../../rdf/errors.js';
import { FIRST_BLANK } from '../../rdf/ids.js';
import { blank, iri, literal, type Quad, type Term, textOf } from '../../rdf/terms.js';
import { fragmentControls } from '../fragments/controls.js';
import { integer, statements, titlesOf } from '../publishing/statements.js';
import type { Visit } from '../publishing/visit.js';
import { named } from '../publishing/vocabulary.js';
import { type Graph, perVersion } from '../resources/graph.js';
import { summarise } from './summary.js';

// Each level of detail adds to those below it.
const SIZE_LEVEL = 1;
const COUNTS_LEVEL = 2;
const PARTITIONS_LEVEL = 3;

let added: { key: string; quads: Quad[] } | undefined;

/** The triples of the add_void file, read again whenever it has changed. */
async function addedVoid({ settings, addresses }: Visit): Promise<Quad[]> {
  const source = settings.void?.add_void ?? settings.add_void;
  if (!source) return [];
  const stats = await stat(source.file).catch(() => undefined);
  const key = JSON.stringify([source, addresses.site, stats?.mtimeMs, stats?.ctimeMs, stats?.size]);
  if (added?.key === key) return added.quads;
  const quads: Quad[] = [];
  const options = { format: source.syntax, baseIRI: addresses.site, blankPrefix: 'added_' };
  try {
    for await (const batch of readQuads([source.file], options)) {
      for (const { subject, predicate, object } of batch) quads.push({ subject, predicate, object });
    }
  } catch (cause) {
    // The fault is the server's, and the client need not learn where its files are.
    const problem = messageOf(cause).replaceAll(source.file, basename(source.file));
    throw new TrefoilError('IO', `The file of add_void cannot be read. ${problem}`, { cause });
  }
  added = { key, quads };
  return quads;
}

/** The namespaces of the classes and properties in use. VoID leaves out a final hash. */
function vocabulariesOf(graph: Graph): string[] {
  const { classes, properties } = summarise(graph);
  return [...properties.largest, ...classes.largest]
    .filter(({ term }) => term.startsWith('<'))
    .map(({ term }) => textOf(term))
    .map((text) => (text.includes('#') ? text.split('#')[0] : text.slice(0, text.lastIndexOf('/') + 1)))
    .filter((namespace) => namespace !== '');
}

const distinctCounts = perVersion((graph) => ({
  entities: graph.countGroups({ ...graph.range('spog'), end: graph.rowsBefore(FIRST_BLANK) }),
  objects: graph.countGroups(graph.range('opsg')),
}));

const partitionDetails = perVersion((graph) => {
  const { classes, properties } = summarise(graph);
  return {
    classes: classes.largest.map(({ term, count }, index) =>
      statements(blank(`class${index + 1}`), { 'void:class': term, 'void:entities': integer(count) }),
    ),
    properties: properties.largest.map(({ term, count }, index) =>
      statements(blank(`property${index + 1}`), {
        'void:property': term,
        'void:triples': integer(count),
        'void:distinctSubjects': integer(graph.countGroups(graph.range('psog', graph.id(term)))),
        'void:distinctObjects': integer(graph.countGroups(graph.range('posg', graph.id(term)))),
      }),
    ),
  };
});

function counts(graph: Graph, dataset: Term): Quad[] {
  const { subjects, classes, properties } = summarise(graph);
  const { entities, objects } = distinctCounts(graph);
  return statements(dataset, {
    'void:entities': integer(entities),
    'void:classes': integer(classes.total),
    'void:properties': integer(properties.total),
    'void:distinctSubjects': integer(subjects),
    'void:distinctObjects': integer(objects),
  });
}

function partitions(graph: Graph, dataset: Term): Quad[] {
  const { classes, properties } = partitionDetails(graph);
  const links = statements(dataset, {
    'void:classPartition': classes.map(([{ subject }]) => subject),
    'void:propertyPartition': properties.map(([{ subject }]) => subject),
  });
  return [...links, ...classes.flat(), ...properties.flat()];
}

/** Nothing if VoID is off. The outline leaves out what is dear to count, for the home page's RDFa. */
export async function describeDataset(visit: Visit, extent: 'outline' | 'whole'): Promise<Quad[]> {
  const { graph, addresses, settings } = visit;
  if (!settings.void) return [];
  const { dataset, home } = addresses;
  const { urispace = addresses.base, licenses, endpoints, vocabularies } = settings.void;
  const level = extent === 'whole' ? settings.void.level : Math.min(settings.void.level, SIZE_LEVEL);
  const distinct = (iris: string[]): Term[] => [...new Set(iris)].map(iri);
  return [
    ...statements(dataset, {
      'rdf:type': named('void:Dataset'),
      'dcterms:title': titlesOf(settings),
      'dcterms:license': distinct(licenses),
      'void:uriSpace': literal(urispace),
      'void:sparqlEndpoint': distinct([...(settings.endpoint ? [`${home}sparql`] : []), ...endpoints]),
      'void:uriLookupEndpoint': iri(`${home}describe?uri=`),
      'void:vocabulary': distinct([...vocabularies, ...(level >= SIZE_LEVEL ? vocabulariesOf(graph) : [])]),
      'void:triples': level >= SIZE_LEVEL ? integer(summarise(graph).triples) : [],
    }),
    ...(level >= COUNTS_LEVEL ? counts(graph, dataset) : []),
    ...(level >= PARTITIONS_LEVEL ? partitions(graph, dataset) : []),
    ...(settings.fragments && extent === 'whole' ? fragmentControls(visit, dataset) : []),
    ...(await addedVoid(visit)),
  ];
}
