// Holds the engine to the naive evaluator on one request, however the engine is made to run it.
import assert from 'node:assert/strict';
import { planQuery } from '#lib/engine/query-plans.js';
import { runQuery } from '#lib/engine/query.js';
import { runUpdate } from '#lib/engine/update.js';
import { RULE_NAMES } from '#lib/plan/rules/names.js';
import { assertSameAnswer, readAnswer } from '../support/answers.js';
import { serviceOn } from '../support/service.js';
import { quadsOf } from '../support/store.js';
import { instantiate, RANK, solutionsOf } from './evaluate.js';
import { number } from './values.js';

const BATCH_SIZES = [1, 2, 3, 7, undefined, undefined];

/** The store has the data's own blank node labels, so rows can be compared exactly. */
function keyOf(row) {
  let key = '';
  for (const name of Object.keys(row).sort()) key += `${name} ${row[name]} `;
  return key;
}

const distinct = (rows) => [...new Map(rows.map((row) => [keyOf(row), row])).values()];

const isGroupOfNothing = (rows) => rows.length === 1 && Object.values(rows[0]).every((term) => term === number(0));

function expectedOfUpdate({ operations: [operation] }, data, options) {
  const dataset = operation.using ?? (operation.with && { defaultGraphs: [operation.with], namedGraphs: data.graphs });
  const solutions = solutionsOf(operation.pattern, data, { ...options, dataset });
  const deleted = new Set(instantiate(operation.delete, solutions).map(keyOf));
  const kept = data.quads.filter((quad) => !deleted.has(keyOf(quad)));
  return { answer: distinct([...kept, ...instantiate(operation.insert, solutions)]), isEmpty: solutions.length === 0 };
}

/** The right `answer`, for an update the quads after it, and the `ranks` of its rows if it has an order. */
export function expectedOf(request, data, options) {
  if (request.type === 'update') return expectedOfUpdate(request, data, options);
  const solutions = solutionsOf(request.pattern, data, { ...options, dataset: request.dataset });
  const isEmpty = solutions.length === 0;
  if (request.form === 'ask') return { answer: !isEmpty, isEmpty };
  if (request.form === 'construct') return { answer: distinct(instantiate(request.template, solutions)), isEmpty };
  const named = (solution) => Object.entries(solution).map(([variable, term]) => [variable.slice(1), term]);
  const answer = solutions.map((solution) => Object.fromEntries(named(solution)));
  return { answer, ranks: solutions.map((solution) => solution[RANK]), isEmpty: isEmpty || isGroupOfNothing(answer) };
}

function assertAgrees(actual, { answer, ranks }) {
  if (typeof answer === 'boolean') return assert.equal(actual, answer);
  const [got, wanted] = [actual, answer].map((rows) => rows.map((row, i) => `${ranks?.[i]} ${keyOf(row)}`).sort());
  if (got.join('\n') === wanted.join('\n')) return;
  assertSameAnswer(actual, answer, { ordered: ranks?.some((rank) => rank !== ranks[0]) });
  assert.fail('The blank nodes differ.');
}

/** The quads after an update, which is then undone. */
async function tryUpdate(store, update, options) {
  const undo = new Error('Undo');
  let quads;
  const attempt = store.transact(async (tx) => {
    await runUpdate(tx, update, options);
    quads = quadsOf(tx.view());
    throw undo;
  });
  await attempt.catch((error) => assert.ifError(error === undo ? undefined : error));
  return quads;
}

/** Yields a name for each way in which the engine can run the request with these options, and a function that does. */
function* waysToRun({ store, snapshot }, request, options, everyPlan) {
  if (request.type === 'update') {
    yield ['runUpdate', () => tryUpdate(store, request, options)];
  } else if (!everyPlan) {
    yield ['runQuery', async () => readAnswer(await runQuery(snapshot, request, options))];
  } else {
    for (const [i, plan] of planQuery(snapshot, request, options).entries()) {
      yield [`plan ${i} of planQuery`, async () => readAnswer(await plan.open())];
    }
  }
}

/**
 * Runs a request by every plan that the planner offers, then with no rules, and then with one rule off, or with each in
 * turn. Gives the number of `runs`, and the first `failure` with `how` it was run.
 */
export async function check(opened, request, expected, { random, eachRule, unionDefaultGraph }) {
  const singles = eachRule ? RULE_NAMES : [random.pick(RULE_NAMES)];
  let how;
  let runs = 0;
  try {
    for (const disabledRules of [[], RULE_NAMES, ...singles.map((rule) => [rule])]) {
      // A thorough search, which tiny data would never get by itself, takes several times as long as the rest.
      const options = {
        unionDefaultGraph,
        disabledRules,
        batchSize: random.pick(BATCH_SIZES),
        thorough: random.chance(0.25),
        // No worker is ever idle, but a thorough plan still splits its aggregates into map and reduce steps.
        helpers: async () => [],
        service: serviceOn(opened.snapshot),
      };
      const everyPlan = disabledRules.length === 0 || (eachRule && disabledRules === RULE_NAMES);
      const settings = JSON.stringify({
        ...options,
        disabledRules: disabledRules === RULE_NAMES ? 'all' : disabledRules,
      });
      how = settings;
      for (const [name, run] of waysToRun(opened, request, options, everyPlan)) {
        how = `${name}, ${settings}`;
        runs++;
        assertAgrees(await run(), expected);
      }
    }
    return { runs };
  } catch (failure) {
    return { runs, failure, how };
  }
}
