import assert from 'node:assert/strict';
import fc from 'fast-check';
import { dumpSnapshot } from '#lib/engine/dump.js';
import { HELD_QUADS } from '#lib/formats/grouping.js';
import { requireFormat, WRITABLE_FORMATS } from '#lib/formats/registry.js';
import { load } from '#lib/load/load.js';
import { blank, iri, langString, literal, tripleTerm } from '#lib/rdf/terms.js';
import { RDF } from '#lib/rdf/vocabulary.js';
import { assertSameDataset, cut, lines, parse, read, serialize } from '../support/formats.js';
import { quadsOf, storeOf, TINY_PAGES } from '../support/store.js';
import { ABILITIES, datasets, PREFIXES } from './datasets.js';

const seed = Number(process.env.TREFOIL_SEED ?? 1);
const numRuns = Number(process.env.TREFOIL_RUNS ?? 40);
const quad = (changes) => ({
  subject: iri('a:s'),
  predicate: iri('a:p'),
  object: iri('a:o'),
  graph: undefined,
  ...changes,
});

describe('writing and reading back', () => {
  for (const { name } of WRITABLE_FORMATS) {
    it(`keeps any dataset that ${name} can hold, with the format found from the content`, () =>
      fc.assert(
        fc.asyncProperty(datasets(ABILITIES[name]), fc.integer({ min: 1, max: 200 }), async (quads, chunkSize) => {
          const text = await serialize(name, quads, { prefixes: PREFIXES });
          assertSameDataset(await parse(name, text, { chunkSize }), quads);
          assertSameDataset(await read({ bytes: cut(text) }), quads);
        }),
        { seed, numRuns },
      ));

    it(`keeps any store that ${name} can hold through a dump and a load`, () =>
      fc.assert(
        fc.asyncProperty(datasets(ABILITIES[name]), async (quads) => {
          const [original, copy] = [await storeOf(quads, TINY_PAGES), await storeOf()];
          await original.transact((tx) => tx.addPrefixes(PREFIXES));
          const bytes = dumpSnapshot(original.snapshot(), requireFormat(name));
          await copy.transact((tx) => load(tx, [{ bytes }]));
          assertSameDataset(quadsOf(copy.snapshot()), quads);
          await Promise.all([original.close(), copy.close()]);
        }),
        { seed, numRuns: Math.ceil(numRuns / 4) },
      ));

    for (const [ability, beyond] of Object.entries({
      graphs: quad({ graph: iri('a:g') }),
      tripleTerms: quad({ object: tripleTerm(iri('a:s'), iri('a:p'), iri('a:o')) }),
      directions: quad({ object: langString('x', 'ar', 'rtl') }),
      controls: quad({ object: literal('\0') }),
    })) {
      if (ABILITIES[name][ability]) continue;
      it(`refuses ${ability} in ${name}`, () => assert.rejects(serialize(name, [beyond]), { code: 'NOT_EXPRESSIBLE' }));
    }
  }

  for (const [name, changes] of [
    ['rdfxml', { predicate: iri('http://e.org/1') }],
    ['rdfxml', { predicate: iri(`${RDF}li`) }],
    ['aref', { object: langString('x', 'x-own') }],
  ]) {
    it(`refuses ${JSON.stringify(changes)} in ${name}`, () =>
      assert.rejects(serialize(name, [quad(changes)]), { code: 'NOT_EXPRESSIBLE' }));
  }

  describe('with more than is held whole', () => {
    const first = quad({ object: blank('far') });
    const last = quad({ subject: blank('far'), predicate: iri('http://e.org/late') });
    const repeats = Array.from({ length: HELD_QUADS + 4000 }, (_, i) => quad({ subject: iri(`a:s${i >> 10}`) }));
    const quads = [first, ...repeats, last];
    const expected = lines(quads);

    for (const name of ['turtle', 'trig', 'rdfxml', 'jsonld', 'rdfjson']) {
      it(`keeps blank nodes and late namespaces in ${name}`, async () => {
        const text = await serialize(name, quads, { prefixes: PREFIXES, bySubject: true });
        assert.deepEqual(lines(await parse(name, text)), expected);
      });
    }
  });
});
