// Runs rules on a few triples. Rules and data may use the prefixes `:`, `rdf:`, `rdfs:`, `owl:`, `xsd:` and `daml:`.
import assert from 'node:assert/strict';
import { inferClosure } from '#lib/engine/tasks/infer.js';
import { quadToLine } from '#lib/formats/term-text.js';
import { quadsOf } from '#lib/reason/closure.js';
import { loadRules } from '#lib/reason/rule-sets.js';
import { SCHEMAS } from '#lib/reason/schemas.js';
import { assertSameAnswer, parseQuads } from '../support/answers.js';
import { withSnapshot } from '../support/query.js';
import { storeOf } from '../support/store.js';

const PREFIXES = ['rdfs', 'owl', 'daml'].map((name) => `PREFIX ${name}: <${SCHEMAS[name][0]}> `).join('');

export function quadsFrom(trig) {
  return parseQuads(PREFIXES + trig);
}

/** Takes the name of a set, or the text of rules. */
export async function rulesFrom(rules) {
  return (await loadRules(/^[\w-]+$/.test(rules) ? rules : { text: `@prefix : <http://example.org/>.\n${rules}` }))
    .rules;
}

/** Gives the report, with the additions as `quads` and what was printed as `printed`. `data` is TriG or quads. */
export async function inferFrom(rules, data, { batchSize, unionDefaultGraph, checkpoint, ...request } = {}) {
  const store = await storeOf(typeof data === 'string' ? quadsFrom(data) : data);
  const printed = [];
  const options = { batchSize, unionDefaultGraph, checkpoint, print: (line) => printed.push(line) };
  try {
    return await withSnapshot(store, async (snapshot) => {
      const closure = await inferClosure(
        snapshot,
        { rules: await rulesFrom(rules), additionsOnly: true, ...request },
        options,
      );
      const quads = [...quadsOf(closure)].flat();
      await closure.triples.close();
      return { ...closure.report, quads, printed };
    });
  } finally {
    await store.close();
  }
}

/** The additions must be exactly these. */
export async function assertInfers(rules, data, expected, options) {
  assertSameAnswer((await inferFrom(rules, data, options)).quads, quadsFrom(expected));
}

/** The additions must have all of `present` and none of `absent`, neither of which has blank nodes. */
export function assertAmong(quads, present, absent = '') {
  const lines = new Set(quads.map(quadToLine));
  const [wanted, unwanted] = [present, absent].map((trig) => quadsFrom(trig).map(quadToLine));
  assert.deepEqual(
    wanted.filter((line) => !lines.has(line)),
    [],
    'These are missing.',
  );
  assert.deepEqual(
    unwanted.filter((line) => lines.has(line)),
    [],
    'These do not follow.',
  );
}
