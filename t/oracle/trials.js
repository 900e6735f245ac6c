// Runs numbered random trials, and makes a failing one as small as it will go. A seed and a number give one trial.
import { termToText } from '#lib/formats/term-text.js';
import { parseSparql } from '#lib/sparql/parse.js';
import { storeOf, TINY_PAGES } from '../support/store.js';
import { check, expectedOf } from './check.js';
import { PROLOGUE, randomData } from './random-data.js';
import { QueryWriter } from './random-query.js';
import { Random } from './random.js';
import { render, smallerTrees } from './text-tree.js';
import { NoVerdict } from './values.js';

const TRIALS_PER_STORE = 50;
/** How many of the requests without solutions are run. Another is drawn in place of the rest. */
const EMPTY_SHARE = 0.15;

async function openStore(data) {
  const store = await storeOf(data.quads, data.tiny ? TINY_PAGES : {});
  await store.transact((tx) => data.graphs.forEach((graph) => tx.createGraph(tx.intern(graph))));
  const snapshot = store.snapshot();
  const close = async () => {
    snapshot.release();
    await store.close();
  };
  return { store, snapshot, close };
}

/** Undefined if the text is not valid, as shrinking may leave it, or has no single right answer. */
function prepare({ tree, data, unionDefaultGraph }) {
  try {
    const request = parseSparql(PROLOGUE + render(tree));
    return { request, expected: expectedOf(request, data, { unionDefaultGraph }) };
  } catch (error) {
    if (error instanceof NoVerdict || error.code === 'SPARQL_SYNTAX') return undefined;
    throw error;
  }
}

function draw(seed, number, data) {
  const random = new Random(seed, number, 1);
  for (;;) {
    const writer = new QueryWriter(random, data.graphs.length > 0);
    const tree = random.chance(0.04) ? writer.update() : writer.query();
    const trial = { seed, number, data, tree, unionDefaultGraph: random.chance(data.graphs.length > 0 ? 0.3 : 0.05) };
    const prepared = prepare(trial);
    if (prepared && (!prepared.expected.isEmpty || random.chance(EMPTY_SHARE))) return [trial, prepared];
  }
}

function checkTrial({ seed, number, unionDefaultGraph }, { request, expected }, opened, eachRule) {
  return check(opened, request, expected, { unionDefaultGraph, eachRule, random: new Random(seed, number, 2) });
}

function* smallerTrials(trial) {
  const { tree, data } = trial;
  for (const smaller of smallerTrees(tree)) if (render(smaller) !== render(tree)) yield { ...trial, tree: smaller };
  for (let size = data.quads.length; size > 0; size >>= 1) {
    for (let start = 0; start < data.quads.length; start += size) {
      yield { ...trial, data: { ...data, quads: data.quads.toSpliced(start, size) } };
    }
  }
}

async function shrink(trial, outcome, eachRule) {
  const opened = await openStore(trial.data);
  let found;
  for (const smaller of smallerTrials(trial)) {
    const prepared = render(smaller.tree) && prepare(smaller);
    if (!prepared) continue;
    const own = smaller.data === trial.data ? opened : await openStore(smaller.data);
    const result = await checkTrial(smaller, prepared, own, eachRule);
    if (own !== opened) await own.close();
    if (result.failure) found = [smaller, result];
    if (found) break;
  }
  await opened.close();
  return found ? shrink(...found, eachRule) : [trial, outcome];
}

function report({ seed, number, data, tree }, { failure, how }) {
  const quads = data.quads.map(({ subject, predicate, object, graph }) => {
    const triple = [subject, predicate, object].map(termToText).join(' ');
    return graph ? `${termToText(graph)} { ${triple} }` : `${triple} .`;
  });
  const lines = [
    `Trial ${number} of seed ${seed} fails. To repeat it: npm run test:random -- --seed ${seed} --first ${number} --count 1`,
    `Data (${data.tiny ? 'tiny' : 'usual'} pages; named graphs: ${data.graphs.map(termToText).join(' ') || 'none'}): ${quads.join(' ')}`,
    `Request: ${render(tree)}`,
    `Run with: ${how}`,
    failure.code === 'ERR_ASSERTION' ? failure.message : failure.stack,
  ];
  return lines
    .join('\n')
    .replace(/<http:\/\/e\/(\w*)>/g, ':$1')
    .replace(/<(?:xsd:|http:[^>]*XMLSchema#)(\w*)>/g, 'xsd:$1');
}

/** Yields for each trial its `text`, whether it `isEmpty`, the number of `runs`, and a `failure` to print, if any. */
export async function* runTrials({ seed, first = 0, count, eachRule = false }) {
  for (let number = first; number < first + count;) {
    const storeNumber = Math.floor(number / TRIALS_PER_STORE);
    const random = new Random(seed, storeNumber, 0);
    const data = { ...randomData(random), tiny: random.chance(0.6) };
    const opened = await openStore(data);
    try {
      for (; number < Math.min(first + count, (storeNumber + 1) * TRIALS_PER_STORE); number++) {
        const [trial, prepared] = draw(seed, number, data);
        const outcome = await checkTrial(trial, prepared, opened, eachRule);
        const failure = outcome.failure && report(...(await shrink(trial, outcome, eachRule)));
        yield { text: render(trial.tree), isEmpty: prepared.expected.isEmpty, runs: outcome.runs, failure };
      }
    } finally {
      await opened.close();
    }
  }
}
