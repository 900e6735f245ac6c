// The tasks behind the library's methods. This imports only their types, and so none of the engine.
import { taskName } from '../threads.js';
import type { ask, listPlans, sendTerms } from './answers.js';
import type { changeQuads, dropGraph, removeMatches, updateWithTerms } from './changes.js';
import type { countMatches, listGraphs, readMatches } from './matches.js';
import type { serveTransaction } from './transaction-task.js';

const moduleOf = (name: string): URL => new URL(`${name}.js`, import.meta.url);

export const ASK = taskName<typeof ask>(moduleOf('answers'), 'ask');
export const SEND_TERMS = taskName<typeof sendTerms>(moduleOf('answers'), 'sendTerms');
export const LIST_PLANS = taskName<typeof listPlans>(moduleOf('answers'), 'listPlans');
export const COUNT_MATCHES = taskName<typeof countMatches>(moduleOf('matches'), 'countMatches');
export const READ_MATCHES = taskName<typeof readMatches>(moduleOf('matches'), 'readMatches');
export const LIST_GRAPHS = taskName<typeof listGraphs>(moduleOf('matches'), 'listGraphs');
export const CHANGE_QUADS = taskName<typeof changeQuads>(moduleOf('changes'), 'changeQuads');
export const REMOVE_MATCHES = taskName<typeof removeMatches>(moduleOf('changes'), 'removeMatches');
export const DROP_GRAPH = taskName<typeof dropGraph>(moduleOf('changes'), 'dropGraph');
export const UPDATE_WITH_TERMS = taskName<typeof updateWithTerms>(moduleOf('changes'), 'updateWithTerms');
export const SERVE_TRANSACTION = taskName<typeof serveTransaction>(moduleOf('transaction-task'), 'serveTransaction');
