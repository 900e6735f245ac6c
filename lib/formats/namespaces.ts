// Finds the prefix that abbreviates an IRI.
import { isValidIri } from '../rdf/iri.js';
import { RDF, RDFS, XSD } from '../rdf/vocabulary.js';
import type { Prefixes } from './format.js';

const STANDARD: Prefixes = { rdf: RDF, rdfs: RDFS, xsd: XSD, owl: 'http://www.w3.org/2002/07/owl#' };

export interface Namespace {
  prefix: string;
  iri: string;
}

/** An IRI up to its last delimiter. No local name contains one, so an IRI and its namespace have the same stem. */
function stemOf(iri: string): string {
  for (let end = iri.length; end > 0; end--) {
    const code = iri.charCodeAt(end - 1);
    if (code === 0x2f || code === 0x23 || code === 0x3a) return iri.slice(0, end);
  }
  return '';
}

export class Namespaces {
  private readonly byStem = new Map<string, Namespace[]>();

  /** Takes the prefixes that the format can write, and the standard ones whose names are free. */
  constructor(prefixes: Prefixes | undefined, isWritable: (prefix: string, iri: string) => boolean) {
    const standard = Object.entries(STANDARD).filter(([prefix]) => !prefixes || !Object.hasOwn(prefixes, prefix));
    for (const [prefix, iri] of [...Object.entries(prefixes ?? {}), ...standard]) {
      if (!isValidIri(iri) || !isWritable(prefix, iri)) continue;
      const stem = stemOf(iri);
      const sharing = this.byStem.get(stem) ?? [];
      this.byStem.set(stem, sharing);
      sharing.push({ prefix, iri });
    }
    for (const sharing of this.byStem.values()) sharing.sort((a, b) => b.iri.length - a.iri.length);
  }

  /** The longest namespace of an IRI that leaves a local name of the given form. */
  find(iri: string, localName: RegExp): Namespace | undefined {
    return this.byStem
      .get(stemOf(iri))
      ?.find((namespace) => iri.startsWith(namespace.iri) && localName.test(iri.slice(namespace.iri.length)));
  }
}
