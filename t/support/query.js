// A store from TriG text, and the answer to a query on it. Both may use the prefixes `:`, `xsd:` and `rdf:`.
import { runQuery } from '#lib/engine/query.js';
import { parseQuery } from '#lib/sparql/parse.js';
import { parseQuads, PREFIXES, readAnswer } from './answers.js';
import { storeOf } from './store.js';

/** The options are the store's, such as TINY_PAGES. */
export function storeFrom(trig, options) {
  return storeOf(parseQuads(trig), options);
}

/** Calls `use` with a snapshot, which is released afterwards. */
export async function withSnapshot(store, use) {
  const snapshot = store.snapshot();
  try {
    return await use(snapshot);
  } finally {
    snapshot.release();
  }
}

/** Takes text or algebra, and gives an answer as answers.js describes it. */
export function answerOf(store, query, options) {
  const algebra = typeof query === 'string' ? parseQuery(PREFIXES + query) : query;
  return withSnapshot(store, async (snapshot) => readAnswer(await runQuery(snapshot, algebra, options)));
}
