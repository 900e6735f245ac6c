// The tasks that the main thread can ask for. It imports only their types, and so none of the engine.
import type { prepareWorker } from '../pool/warm-up.js';
import { taskName } from '../threads.js';
import type { ask, listPlans, sendTerms } from './answers.js';
import type { writeBackup } from './backup.js';
import type { changeQuads, dropGraph, removeMatches, updateWithTerms } from './changes.js';
import type { changeGraph, dump } from './graph-store.js';
import type { inferIntoGraph } from './infer.js';
import type { loadInputs } from './load.js';
import type { countMatches, listGraphs, readMatches } from './matches.js';
import type { explain, explainAsText, writeAnswer } from './query.js';
import type { serveTransaction } from './transaction.js';
import type { update } from './update.js';

export const QUERY = taskName<typeof writeAnswer>(new URL('query.js', import.meta.url), 'writeAnswer');
export const EXPLAIN = taskName<typeof explainAsText>(new URL('query.js', import.meta.url), 'explainAsText');
export const EXPLAIN_AS_DATA = taskName<typeof explain>(new URL('query.js', import.meta.url), 'explain');
export const PREPARE = taskName<typeof prepareWorker>(new URL('../pool/warm-up.js', import.meta.url), 'prepareWorker');
export const DUMP = taskName<typeof dump>(new URL('graph-store.js', import.meta.url), 'dump');
export const BACKUP = taskName<typeof writeBackup>(new URL('backup.js', import.meta.url), 'writeBackup');
export const CHANGE_GRAPH = taskName<typeof changeGraph>(new URL('graph-store.js', import.meta.url), 'changeGraph');
export const INFER_INTO_GRAPH = taskName<typeof inferIntoGraph>(new URL('infer.js', import.meta.url), 'inferIntoGraph');
export const LOAD = taskName<typeof loadInputs>(new URL('load.js', import.meta.url), 'loadInputs');
export const UPDATE = taskName<typeof update>(new URL('update.js', import.meta.url), 'update');

// Those behind the library's methods.
export const ASK = taskName<typeof ask>(new URL('answers.js', import.meta.url), 'ask');
export const SEND_TERMS = taskName<typeof sendTerms>(new URL('answers.js', import.meta.url), 'sendTerms');
export const LIST_PLANS = taskName<typeof listPlans>(new URL('answers.js', import.meta.url), 'listPlans');
export const COUNT_MATCHES = taskName<typeof countMatches>(new URL('matches.js', import.meta.url), 'countMatches');
export const READ_MATCHES = taskName<typeof readMatches>(new URL('matches.js', import.meta.url), 'readMatches');
export const LIST_GRAPHS = taskName<typeof listGraphs>(new URL('matches.js', import.meta.url), 'listGraphs');
export const CHANGE_QUADS = taskName<typeof changeQuads>(new URL('changes.js', import.meta.url), 'changeQuads');
export const REMOVE_MATCHES = taskName<typeof removeMatches>(new URL('changes.js', import.meta.url), 'removeMatches');
export const DROP_GRAPH = taskName<typeof dropGraph>(new URL('changes.js', import.meta.url), 'dropGraph');
export const UPDATE_WITH_TERMS = taskName<typeof updateWithTerms>(
  new URL('changes.js', import.meta.url),
  'updateWithTerms',
);
export const SERVE_TRANSACTION = taskName<typeof serveTransaction>(
  new URL('transaction.js', import.meta.url),
  'serveTransaction',
);

/** The label of an answer is `results` or `graph`, with this after it if the same version may give another answer. */
export const VOLATILE = ' volatile';

const SMALL_UPDATE_LENGTH = 64 * 1024;

/** Whether an update is likely to be quick, and surely makes no requests, so that it can share a commit. */
export function isSmallUpdate(text: string): boolean {
  return text.length <= SMALL_UPDATE_LENGTH && !/(?<![\w/#:?-])(?:load|service)\b|\\u/i.test(text);
}
