// Reads test manifests (https://w3c.github.io/rdf-tests/). It uses N3.js directly, not the parsers under test.
import { readFileSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { Parser, Store } from 'n3';

const NAMESPACES = {
  rdf: 'http://www.w3.org/1999/02/22-rdf-syntax-ns#',
  rdfs: 'http://www.w3.org/2000/01/rdf-schema#',
  rdft: 'http://www.w3.org/ns/rdftest#',
  mf: 'http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#',
  qt: 'http://www.w3.org/2001/sw/DataAccess/tests/test-query#',
  rs: 'http://www.w3.org/2001/sw/DataAccess/tests/result-set#',
  ut: 'http://www.w3.org/2009/sparql/tests/test-update#',
  ht: 'http://www.w3.org/2011/http#',
  cnt: 'http://www.w3.org/2011/content#',
};

/** Takes `mf:action` and the like, or a full IRI. */
function expand(name) {
  const [prefix, local] = name.split(':');
  return Object.hasOwn(NAMESPACES, prefix) ? NAMESPACES[prefix] + local : name;
}

/** A node of a graph, with the way to its neighbours. */
export class Resource {
  #graph;

  constructor(graph, term) {
    this.#graph = graph;
    /** An RDF/JS term. */
    this.term = term;
    this.value = term.value;
  }

  /** The resources of a class among some RDF/JS quads. */
  static ofType(quads, type) {
    const graph = new Store(quads);
    return graph.getSubjects(expand('rdf:type'), expand(type), null).map((term) => new Resource(graph, term));
  }

  all(property) {
    return this.#graph.getObjects(this.term, expand(property), null).map((term) => new Resource(this.#graph, term));
  }

  get(property) {
    return this.all(property)[0];
  }

  /** The members of the list that a property has as its value. */
  list(property) {
    const members = [];
    for (let cell = this.get(property); cell?.get('rdf:first'); cell = cell.get('rdf:rest')) {
      members.push(cell.get('rdf:first'));
    }
    return members;
  }

  /** The file that this names. */
  get path() {
    return fileURLToPath(this.value);
  }

  text() {
    return readFileSync(this.path, 'utf8');
  }
}

/**
 * The tests of a manifest and of those that it includes. Each is a Resource with a `type` (the local name of its class),
 * a `manifest` (a path), and `baseOf(file)`, which gives the IRI that one of its files is to be read as having.
 */
export function readManifest(path) {
  const baseIRI = pathToFileURL(path).href;
  const folder = new URL('.', baseIRI).href;
  const manifests = Resource.ofType(new Parser({ baseIRI }).parse(readFileSync(path, 'utf8')), 'mf:Manifest');
  return manifests.flatMap((manifest) => {
    const assumedBase = manifest.get('mf:assumedTestBase')?.value ?? folder;
    const baseOf = (file) => file.value.replace(folder, () => assumedBase);
    const tests = manifest.list('mf:entries').map((test) => {
      return Object.assign(test, { type: test.get('rdf:type')?.value.split('#').pop(), manifest: path, baseOf });
    });
    return [...tests, ...manifest.list('mf:include').flatMap((included) => readManifest(included.path))];
  });
}
