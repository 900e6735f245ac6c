// The tasks that the main thread can ask for. It imports only their types, and so none of the engine.
import { TrefoilError } from '../../rdf/errors.js';
import { excerpt } from '../../rdf/valid-terms.js';
import type { prepareWorker } from '../pool/warm-up.js';
import { taskName } from '../threads.js';
import type { writeBackup } from './backup.js';
import type { changeGraph, dump } from './graph-store.js';
import type { inferIntoGraph } from './infer.js';
import type { loadInputs } from './load.js';
import type { explain, explainAsText, writeAnswer } from './query.js';
import type { update } from './update.js';

const moduleOf = (name: string): URL => new URL(`${name}.js`, import.meta.url);

export const QUERY = taskName<typeof writeAnswer>(moduleOf('query'), 'writeAnswer');
export const EXPLAIN = taskName<typeof explainAsText>(moduleOf('query'), 'explainAsText');
export const EXPLAIN_AS_DATA = taskName<typeof explain>(moduleOf('query'), 'explain');
export const PREPARE = taskName<typeof prepareWorker>(moduleOf('../pool/warm-up'), 'prepareWorker');
export const DUMP = taskName<typeof dump>(moduleOf('graph-store'), 'dump');
export const BACKUP = taskName<typeof writeBackup>(moduleOf('backup'), 'writeBackup');
export const CHANGE_GRAPH = taskName<typeof changeGraph>(moduleOf('graph-store'), 'changeGraph');
export const INFER_INTO_GRAPH = taskName<typeof inferIntoGraph>(moduleOf('infer'), 'inferIntoGraph');
export const LOAD = taskName<typeof loadInputs>(moduleOf('load'), 'loadInputs');
export const UPDATE = taskName<typeof update>(moduleOf('update'), 'update');

/** The label of an answer is `results` or `graph`, with this after it if the same version may give another answer. */
export const VOLATILE = ' volatile';

const SMALL_UPDATE_LENGTH = 64 * 1024;

/** Whether an update is likely to be quick, and surely makes no requests, so that it can share a commit. */
export function isSmallUpdate(text: string): boolean {
  return text.length <= SMALL_UPDATE_LENGTH && !/(?<![\w/#:?-])(?:load|service)\b|\\u/i.test(text);
}

/** With their Content-Type. */
export const EXPLANATION_FORMATS = {
  tree: 'text/plain; charset=utf-8',
  sse: 'text/plain; charset=utf-8',
  dot: 'text/vnd.graphviz; charset=utf-8',
  json: 'application/json',
};
export type ExplanationFormat = keyof typeof EXPLANATION_FORMATS;

export function explanationFormat(name: string): ExplanationFormat {
  if (Object.hasOwn(EXPLANATION_FORMATS, name)) return name as ExplanationFormat;
  const names = Object.keys(EXPLANATION_FORMATS).join(', ');
  throw new TrefoilError('UNKNOWN_FORMAT', `A plan has no format "${excerpt(name)}". Use one of: ${names}.`);
}
