// Runs one case: its data goes into an empty store, then comes its update if it has one, and then its query.
import assert from 'node:assert/strict';
import { planQuery } from '#lib/engine/query-plans.js';
import { runUpdate } from '#lib/engine/update.js';
import { RULE_NAMES } from '#lib/plan/rules/names.js';
import { parseQuery, parseUpdate } from '#lib/sparql/parse.js';
import { assertSameAnswer, PREFIXES, readAnswer } from '../support/answers.js';
import { answerOf, storeFrom, withSnapshot } from '../support/query.js';
import { serviceOn } from '../support/service.js';
import { TINY_PAGES } from '../support/store.js';

const SETTINGS = [
  { pages: {}, engine: {} },
  { pages: TINY_PAGES, engine: { batchSize: 2, disabledRules: RULE_NAMES } },
];

/** With `error`, the update must fail with that code, and the query shows that it changed nothing. */
export async function verifyCase({ remote, ...parts }) {
  if (remote === undefined) return verify(parts);
  const store = await storeFrom(remote);
  try {
    await withSnapshot(store, (snapshot) =>
      verify({ ...parts, options: { ...parts.options, service: serviceOn(snapshot) } }),
    );
  } finally {
    await store.close();
  }
}

async function verify({ data, update, error, query: text, options, answer, ordered }) {
  const query = parseQuery(PREFIXES + text);
  for (const { pages, engine } of SETTINGS) {
    const settings = { ...options, ...engine };
    const store = await storeFrom(data, pages);
    try {
      if (update) {
        const updating = store.transact((tx) => runUpdate(tx, parseUpdate(PREFIXES + update), settings));
        await (error ? assert.rejects(updating, { code: error }) : updating);
      }
      assertSameAnswer(await answerOf(store, query, settings), answer, { ordered });
      await withSnapshot(store, async (snapshot) => {
        for (const plan of planQuery(snapshot, query, settings)) {
          assertSameAnswer(await readAnswer(await plan.open()), answer, { ordered });
        }
      });
    } finally {
      await store.close();
    }
  }
}
