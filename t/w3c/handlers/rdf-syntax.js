// The suites of the RDF syntaxes. Each file goes through the loader into a store, and is judged by what the store holds.
import assert from 'node:assert/strict';
import { text } from 'node:stream/consumers';
import { Parser } from 'n3';
import { dumpSnapshot } from '#lib/engine/dump.js';
import { requireFormat } from '#lib/formats/registry.js';
import { load } from '#lib/load/load.js';
import { fromRdfJsQuad } from '#lib/rdf/rdfjs.js';
import { assertSameDataset } from '../../support/formats.js';
import { quadsOf, storeOf } from '../../support/store.js';

/** By the word that the types of their tests have: the format, and the suite's folder. */
const SYNTAXES = {
  NTriples: ['ntriples', 'rdf-n-triples'],
  NQuads: ['nquads', 'rdf-n-quads'],
  Turtle: ['turtle', 'rdf-turtle'],
  Trig: ['trig', 'rdf-trig'],
  XML: ['rdfxml', 'rdf-xml'],
};

export const suites = Object.values(SYNTAXES).map(([format, folder]) => ({
  name: `RDF 1.2 ${requireFormat(format).title}`,
  manifest: `rdf/rdf12/${folder}/manifest.ttl`,
}));

async function withLoaded(test, format, check) {
  const action = test.get('mf:action');
  const store = await storeOf();
  try {
    await store.transact((tx) => load(tx, [action.path], { format, baseIRI: test.baseOf(action) }));
    await check?.(store.snapshot());
  } finally {
    await store.close();
  }
}

/** Read with N3.js itself, and not with the parsers under test. */
function expectedQuads(test) {
  return new Parser({ format: 'N-Quads' }).parse(test.get('mf:result').text()).map(fromRdfJsQuad);
}

/** A store keeps neither the order of lines nor the labels of blank nodes. */
function comparableLines(document) {
  return document
    .replace(/_:[\w-]+/g, '_:')
    .split('\n')
    .sort();
}

function handlersOf(format) {
  return {
    PositiveSyntax: (test) => withLoaded(test, format),
    NegativeSyntax: (test) => assert.rejects(withLoaded(test, format), { code: 'RDF_SYNTAX' }),
    Eval: (test) => withLoaded(test, format, (snapshot) => assertSameDataset(quadsOf(snapshot), expectedQuads(test))),
    PositiveC14N: (test) =>
      withLoaded(test, format, async (snapshot) => {
        const written = await text(dumpSnapshot(snapshot, requireFormat(format)));
        assert.deepEqual(comparableLines(written), comparableLines(test.get('mf:result').text()));
      }),
  };
}

export const handlers = Object.fromEntries(
  Object.entries(SYNTAXES).flatMap(([word, [format]]) =>
    Object.entries(handlersOf(format)).map(([kind, handler]) => [`Test${word}${kind}`, handler]),
  ),
);
