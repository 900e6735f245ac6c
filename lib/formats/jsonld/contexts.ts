// Gets the contexts that a JSON-LD document names by URL: from a local file that stands for one, or from an allowed host.
import { TrefoilError } from '../../rdf/errors.js';
import { resolveIri } from '../../rdf/iri.js';
import type { ParseOptions } from '../format.js';
import { toUtf8 } from '../input/encoding.js';
import { fetchOutbound, isForWantOfHost, REFUSE_ALL } from '../input/outbound.js';
import { readTextFile } from '../input/text-file.js';
import { isJsonObject, type Json, type JsonObject, readJson } from '../json/reader.js';

const MAX_CONTEXTS = 100;
const MAX_CONTEXT_BYTES = 16 * 1024 * 1024;

/** People write a context's URL with either scheme, and with or without a last slash. */
function looseUrl(url: string): string {
  return url.replace(/^https:/, 'http:').replace(/\/$/, '');
}

/** Where a Link header says that the JSON-LD version of a page is. */
function alternateOf(links: string): string | undefined {
  const isAlternate = (link: string): boolean => /rel="?alternate/.test(link) && link.includes('application/ld+json');
  return /<([^>]*)>/.exec(links.split(/,\s*(?=<)/).find(isAlternate) ?? '')?.[1];
}

export class ContextLoader {
  /** Why loading failed. Expansion puts an error of its own in its place. */
  failure?: unknown;
  private readonly documents = new Map<string, Json>();

  constructor(private readonly options: ParseOptions) {}

  async load(url: string): Promise<JsonObject> {
    try {
      const document = this.documents.get(url) ?? (await this.read(url));
      this.documents.set(url, document);
      if (isJsonObject(document) && '@context' in document) return document;
      throw new TrefoilError('RDF_SYNTAX', `The JSON-LD context ${url} has no "@context" in it.`);
    } catch (error) {
      this.failure ??= error;
      throw error;
    }
  }

  private async read(url: string): Promise<Json> {
    if (this.documents.size >= MAX_CONTEXTS) {
      throw new TrefoilError('LIMIT_EXCEEDED', `The document names more than ${MAX_CONTEXTS} remote contexts.`);
    }
    const mapped = Object.entries(this.options.contexts ?? {});
    const local = mapped.find(([key]) => key === url) ?? mapped.find(([key]) => looseUrl(key) === looseUrl(url));
    if (local) return readJson([Buffer.from(await readTextFile(local[1]))], local[1]);
    try {
      return await this.fetch(url, true);
    } catch (cause) {
      if (!isForWantOfHost(cause)) throw cause;
      const remedy =
        'Allow its host (--allow-host, or allowedHosts in a program), or map it to a local file (--context URL=FILE).';
      throw new TrefoilError(cause.code, `The JSON-LD context is remote. ${cause.message} ${remedy}`, { cause });
    }
  }

  private async fetch(url: string, followAlternate: boolean): Promise<Json> {
    const { outbound = REFUSE_ALL, signal } = this.options;
    const headers = { accept: 'application/ld+json, application/json;q=0.9, */*;q=0.1' };
    const reply = await fetchOutbound(url, { ...outbound, maxBytes: MAX_CONTEXT_BYTES }, { headers, signal });
    try {
      const isJson = reply.headers.get('content-type')?.includes('json');
      const alternate = followAlternate && !isJson && alternateOf(reply.headers.get('link') ?? '');
      if (alternate) return await this.fetch(resolveIri(alternate, reply.url), false);
      return await readJson((await toUtf8(reply.body, reply.url)).bytes, reply.url);
    } finally {
      reply.close();
    }
  }
}
