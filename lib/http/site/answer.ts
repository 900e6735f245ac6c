// The site's routes, as a worker answers them from one snapshot.
import type { QueryOptions } from '../../engine/answer.js';
import type { Snapshot } from '../../store/snapshot.js';
import { describeDataset } from '../dataset/void.js';
import { answerFolder, readFolder } from '../files/folder.js';
import { editorPage } from '../pages/editor.js';
import { homePage } from '../pages/home.js';
import { searchPage } from '../pages/search.js';
import { browsePage } from '../pages/statements.js';
import { redirect, type SiteOutcome, type SiteRequest } from '../publishing/exchange.js';
import { distinctTriples } from '../publishing/statements.js';
import { alternatesHeader, downloadsOf, Visit } from '../publishing/visit.js';
import { describe } from '../resources/description.js';
import { subjectsOf } from '../resources/hash-iris.js';
import { answerFragment } from './fragment.js';
import { answerDescribe, answerPath } from './resource.js';

const NO_VOID: SiteOutcome = { status: 404, problem: 'This site has no VoID description: the void setting is off.' };

/** In RDF the home page is VoID, with the index of the files and whatever the store says of the base URI itself. */
async function answerHome(visit: Visit): Promise<SiteOutcome> {
  const index = await readFolder(visit);
  if (index && 'problem' in index) return index;
  if (visit.wantsPage) return homePage(visit, index?.quads ?? []);
  const { graph, addresses } = visit;
  const quads = distinctTriples([
    ...(await describeDataset(visit, 'whole')),
    ...(index?.quads ?? []),
    ...describe(graph, subjectsOf(graph, addresses.base)),
  ]);
  if (quads.length === 0) return NO_VOID;
  return visit.rdf(quads, { Link: alternatesHeader(downloadsOf(addresses.root)) }, index?.prefixes);
}

const ROUTES = new Map<string, (visit: Visit) => SiteOutcome | Promise<SiteOutcome>>([
  ['', answerHome],
  ['.well-known/void', ({ settings, addresses }) => (settings.void ? redirect(302, addresses.home) : NO_VOID)],
  ['describe', (visit) => answerDescribe(visit, 'resource')],
  ['describe/data', (visit) => answerDescribe(visit, 'data')],
  ['describe/page', (visit) => answerDescribe(visit, 'page')],
  ['-/browse', browsePage],
  ['-/search', searchPage],
]);

export async function answerSite(
  snapshot: Snapshot,
  request: SiteRequest,
  options: QueryOptions,
): Promise<SiteOutcome> {
  const visit = new Visit(request, snapshot, options);
  const { path, settings } = request;
  const route = ROUTES.get(path);
  if (route) return route(visit);
  if (settings.endpoint && /^sparql\/?$/.test(path)) return editorPage(visit);
  if (`/${path}` === settings.fragments?.fragments_path) return answerFragment(visit);
  const folder = await readFolder(visit);
  if (!folder) return answerPath(visit);
  return 'problem' in folder ? folder : answerFolder(visit, folder);
}
