// Writes a whole store, or one graph of it, in an RDF format.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { type Format, notExpressible } from '../formats/format.js';
import { TrefoilError } from '../rdf/errors.js';
import { DEFAULT_GRAPH } from '../rdf/ids.js';
import { iri, type Quad, type Term } from '../rdf/terms.js';
import type { Cursor, Snapshot } from '../store/snapshot.js';

const BATCH_ROWS = 1024;
/** Graphs and predicates repeat, and so do the subjects and objects of neighbouring rows. A power of two. */
const CACHED_TERMS = 4096;

/** The columns of some rows at a time. They are overwritten by the next. */
async function* readRows(cursor: Cursor, start: number, end: number): AsyncGenerator<Int32Array[]> {
  const columns = [0, 1, 2, 3].map(() => new Int32Array(BATCH_ROWS));
  for (let from = start; from < end; from += BATCH_ROWS) {
    const to = Math.min(end, from + BATCH_ROWS);
    columns.forEach((ids, column) => cursor.read(column, from, to, ids, 0));
    yield columns.map((ids) => ids.subarray(0, to - from));
    await nextTurn();
  }
}

function cachedTerms({ dictionary }: Snapshot): (id: number) => Term {
  const ids = new Int32Array(CACHED_TERMS);
  const terms = new Array<Term>(CACHED_TERMS);
  return (id) => {
    const slot = id & (CACHED_TERMS - 1);
    if (ids[slot] !== id) {
      terms[slot] = dictionary.term(id);
      ids[slot] = id;
    }
    return terms[slot];
  };
}

async function* defaultGraph(snapshot: Snapshot): AsyncGenerator<Quad[]> {
  const { spog, gspo } = snapshot.indexes;
  if (spog.size === gspo.size) return;
  const term = cachedTerms(snapshot);
  for await (const [s, p, o, g] of readRows(spog.cursor(), 0, spog.size)) {
    const quads: Quad[] = [];
    for (let i = 0; i < s.length; i++) {
      if (g[i] === DEFAULT_GRAPH)
        quads.push({ subject: term(s[i]), predicate: term(p[i]), object: term(o[i]), graph: undefined });
    }
    if (quads.length > 0) yield quads;
  }
}

/** The graph whose id is in `key`, or all of them if it is empty. */
async function* namedGraphs(snapshot: Snapshot, key: Int32Array, withNames: boolean): AsyncGenerator<Quad[]> {
  const { gspo } = snapshot.indexes;
  const cursor = gspo.cursor();
  const [start, end] = key.length === 0 ? [0, gspo.size] : [cursor.lowerBound(key, 1), cursor.upperBound(key, 1)];
  const term = cachedTerms(snapshot);
  for await (const [g, s, p, o] of readRows(cursor, start, end)) {
    const quads: Quad[] = [];
    for (let i = 0; i < g.length; i++) {
      quads.push({
        subject: term(s[i]),
        predicate: term(p[i]),
        object: term(o[i]),
        graph: withNames ? term(g[i]) : undefined,
      });
    }
    yield quads;
  }
}

async function* allGraphs(snapshot: Snapshot): AsyncGenerator<Quad[]> {
  yield* defaultGraph(snapshot);
  yield* namedGraphs(snapshot, Int32Array.of(), true);
}

function chooseQuads(snapshot: Snapshot, format: Format, graph?: string): AsyncIterable<Quad[]> {
  const { dictionary, indexes } = snapshot;
  if (graph === 'default') return defaultGraph(snapshot);
  if (graph !== undefined) {
    const id = dictionary.lookup(iri(graph));
    if (!snapshot.graphs().includes(id)) throw new TrefoilError('GRAPH_NOT_FOUND', `There is no graph <${graph}>.`);
    return namedGraphs(snapshot, Int32Array.of(id), format.graphs);
  }
  if (format.graphs || indexes.gspo.size === 0) return allGraphs(snapshot);
  const { code, message } = notExpressible(
    format.title,
    'a named graph',
    dictionary.term(indexes.gspo.cursor().at(0, 0)),
  );
  throw new TrefoilError(code, `${message} Or choose one graph (--graph).`);
}

/**
 * `graph` is an IRI or `default`; it keeps its name in a format that has graphs. A missing graph, and named graphs in
 * a format without them, throw at once. The snapshot must be held until the text has been read.
 */
export function dumpSnapshot(snapshot: Snapshot, format: Format, graph?: string): AsyncIterable<string> {
  return format.serialize(chooseQuads(snapshot, format, graph), { prefixes: snapshot.prefixes, bySubject: true });
}
