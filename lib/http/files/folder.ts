// A resource that is a folder: the merge of the RDF files in it.
import { openInput } from '../../formats/input/input.js';
import { messageOf, TrefoilError } from '../../rdf/errors.js';
import { TYPE } from '../../rdf/standard-terms.js';
import { iri, type Quad } from '../../rdf/terms.js';
import { documentPage } from '../pages/resource.js';
import { withFinalSlash } from '../publishing/addresses.js';
import type { SiteOutcome, SiteRefusal } from '../publishing/exchange.js';
import { distinctTriples } from '../publishing/statements.js';
import { alternatesHeader, downloadsOf, type Visit } from '../publishing/visit.js';
import { named } from '../publishing/vocabulary.js';
import { type Folder, openFolder } from './tree.js';

export interface FolderResource {
  iri: string;
  quads: Quad[];
  prefixes: Record<string, string>;
  modified: number;
}

async function merge(folder: Folder, baseIRI: string): Promise<FolderResource | SiteRefusal> {
  const quads: Quad[] = [];
  const prefixes = new Map<string, string>();
  const onPrefix = (prefix: string, namespace: string): void => void prefixes.set(prefix, namespace);
  for (const [index, { name, path }] of folder.files.entries()) {
    try {
      const input = await openInput(path, { baseIRI, blankPrefix: `f${index + 1}_`, onPrefix });
      try {
        for await (const batch of input.quads()) for (const quad of batch) quads.push(quad);
      } finally {
        await input.close();
      }
    } catch (error) {
      if (!(error instanceof TrefoilError)) throw error;
      // The client learns which file is at fault, but not where the tree is.
      return {
        status: 500,
        problem: `A file of this resource cannot be read. ${messageOf(error).replaceAll(path, name)}`,
      };
    }
  }
  return { iri: baseIRI, quads, prefixes: Object.fromEntries(prefixes), modified: folder.modified };
}

/** Undefined if the request's path names no folder that is served. */
export async function readFolder({
  settings,
  addresses,
  request,
}: Visit): Promise<FolderResource | SiteRefusal | undefined> {
  const { files } = settings;
  const path = request.path
    .replace(/%3a/gi, ':')
    .replaceAll('%40', '@')
    .replace(/(?<=.)\/$/, '');
  const folder = files && (path !== '' || files.include_index) && (await openFolder(files, path));
  if (!files || !folder) return undefined;
  const base = withFinalSlash(files.base_uri ?? addresses.site);
  const resource = await merge(folder, base + path);
  if ('problem' in resource) return resource;
  const subject = iri(resource.iri);
  if (path === '' && files.index_property) {
    const predicate = iri(files.index_property);
    for (const name of folder.folders) resource.quads.push({ subject, predicate, object: iri(base + name) });
  }
  if (resource.quads.length === 0) resource.quads.push({ subject, predicate: TYPE, object: named('rdfs:Resource') });
  return {
    ...resource,
    quads: distinctTriples(resource.quads),
    prefixes: { ...resource.prefixes, ...files.namespaces },
  };
}

export async function answerFolder(visit: Visit, folder: FolderResource): Promise<SiteOutcome> {
  const downloads = downloadsOf(visit.addresses.root + visit.request.path);
  const reply = visit.wantsPage
    ? documentPage(visit, folder.iri, folder.quads, downloads)
    : await visit.rdf(folder.quads, { Link: alternatesHeader(downloads) }, folder.prefixes);
  return { ...reply, modified: folder.modified };
}
