// Has a new worker run made-up queries on made-up data, so that its code is compiled before real queries need it.
// Code that runs for the first time is some ten times slower than it will be.
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { touchSlab } from '../../exec/memory.js';
import { LiteralHeaders } from '../../expr/literal-headers.js';
import { Timestamps } from '../../expr/timestamps.js';
import { Numerals } from '../../expr/vector/numerals.js';
import { touchRowMemory } from '../../kernels/results/wasm.js';
import { cheapestPlan } from '../../plan/index.js';
import type { TermPage } from '../../rdf/batch.js';
import { DEFAULT_GRAPH } from '../../rdf/ids.js';
import { parseQuery } from '../../sparql/parse.js';
import { MemoryPageStore } from '../../store/pages/memory.js';
import { preload } from '../../store/preload.js';
import type { Snapshot } from '../../store/snapshot.js';
import { Store } from '../../store/store.js';
import type { QueryOptions } from '../answer.js';
import { queryGoal } from '../query-forms.js';
import { writeAnswer } from '../tasks/query.js';
import { BY, practiceQuads } from './practice-data.js';
import { GRAPH_LOOKUPS, LOOKUPS, type Practice, practiceQuery, SURVEYS } from './practice.js';

const QUIET_MS = 500;
const STORE_OPTIONS = { runQuads: 1 << 15, leafRows: 512, fanout: 8 };

interface Course {
  readonly books: number;
  readonly rounds: number;
  /** How many times each look-up is asked in a round. Each survey is planned as often, but run once. */
  readonly repeats: number;
}

const SHORT_COURSE: Course = { books: 1200, rounds: 6, repeats: 1 };
const FULL_COURSE: Course = { books: 4500, rounds: 9, repeats: 6 };

const nowhere = { write: () => undefined };
let prepared = false;

/** Between steps it waits for `pause`, and stops if that says so. */
async function practise(
  { books, rounds, repeats }: Course,
  base: QueryOptions,
  withGraphs: boolean,
  pause: () => Promise<boolean>,
): Promise<void> {
  const store = await Store.open(new MemoryPageStore(), STORE_OPTIONS);
  await store.transact(async (tx) => {
    const change = tx.change();
    for (const triples of practiceQuads(books)) {
      if (!(await pause())) return;
      const writer = withGraphs ? triples.find(([, p]) => p === BY)?.[2] : undefined;
      for (const graph of writer ? [DEFAULT_GRAPH, tx.intern(writer)] : [DEFAULT_GRAPH]) {
        for (const [s, p, o] of triples) change.insert(tx.intern(s), tx.intern(p), tx.intern(o), graph);
      }
    }
    await change.apply();
  });
  const held = store.snapshot();
  const { reader, root } = held;
  const lookups = withGraphs ? [...LOOKUPS, ...GRAPH_LOOKUPS] : LOOKUPS;
  const snapshot = reader.snapshot(root);
  let turn = 0;
  const ask = async (practice: Practice, shape: number, run: boolean): Promise<void> => {
    const text = practiceQuery(practice, ++turn, shape);
    // On so little data, the planner would otherwise never go on to the searches that large data calls for.
    const options = { ...base, helpers: base.helpers && (async () => []), thorough: turn % 13 === 0 || undefined };
    if (run) return writeAnswer(snapshot, { text, resultFormat: 'json', graphFormat: 'ntriples' }, options, nowhere);
    const goal = queryGoal(parseQuery(text), options);
    cheapestPlan(goal.root, goal.variables, snapshot, options);
  };
  for (let step = 0; step < rounds * repeats; step++) {
    for (const lookup of lookups) if (await pause()) await ask(lookup, step >> 2, true);
    for (const survey of SURVEYS) if (await pause()) await ask(survey, step >> 1, step % repeats === 0);
  }
  held.release();
  await store.close();
}

/**
 * A short course in the background: a job that arrives goes before its next step. It steps only while
 * `activity` stands still, and so takes no core from another worker.
 */
export async function warmUp(activity: Int32Array): Promise<void> {
  if (prepared) return;
  let seen = -1;
  await practise(SHORT_COURSE, {}, false, async () => {
    await nextTurn();
    while (seen !== (seen = Atomics.load(activity, 0))) await sleep(QUIET_MS);
    return !prepared;
  });
}

/** A task for before a large store is served: fills a share of the caches from it, and takes a course to its end. */
export async function prepareWorker(
  snapshot: Snapshot,
  { share, full }: { share: number; full: boolean },
  options: QueryOptions,
): Promise<void> {
  prepared = true;
  const { dictionary } = snapshot;
  const learn = (page: TermPage): void => {
    LiteralHeaders.of(dictionary).learn(page, dictionary);
    Numerals.of(dictionary).learn(page, dictionary);
    Timestamps.of(dictionary).learn(page, dictionary);
  };
  for (const steps = preload(snapshot, share, learn); !steps.next().done;) options.checkpoint?.();
  await practise(full ? FULL_COURSE : SHORT_COURSE, options, snapshot.indexes.gspo.size > 0, async () => true);
  if (!full) return;
  touchRowMemory();
  touchSlab();
}
