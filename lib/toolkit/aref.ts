// aREF, which is RDF as plain objects, to and from RDF/JS quads.
import type * as RDF from '@rdfjs/types';
import { checkOptions, invalid } from '../engine/library/arguments.js';
import { ArefDecoder as Decoder, type ArefDecoderOptions } from '../formats/aref/decoder.js';
import { type ArefDocument, ArefEncoder } from '../formats/aref/encoder.js';
import { blankNode, datatypeString, iriLike, languageString, languageTag, qName } from '../formats/aref/syntax.js';
import { WELL_KNOWN } from '../formats/well-known.js';
import { fromRdfJsQuad, fromRdfJsTerm, toRdfJsQuad, toRdfJsTerm } from '../rdf/rdfjs.js';
import type { Quad } from '../rdf/terms.js';
import { type PrefixSource, prefixesOf } from './namespaces/map.js';
import { iri } from './terms.js';
import { checkDataset, freshLabel, hasMethod, wrongKind } from './values.js';

interface Names {
  /** The prefixes that are known without `_ns`, in place of the well-known ones. rdf, rdfs, owl and xsd always are. */
  ns?: PrefixSource;
}

export interface ArefOptions extends Names, Omit<ArefDecoderOptions, 'ns' | 'callback' | 'keepLabels'> {
  /** Gets each triple as it is found. */
  callback?: (triple: RDF.Quad) => void;
}

/** The forms that strings take in aREF. */
export const arefSyntax = Object.freeze({ qName, blankNode, iriLike, languageString, languageTag, datatypeString });

/** Decodes several documents, which may share blank nodes. */
export class ArefDecoder {
  readonly #decoder: Decoder;

  constructor(options: ArefOptions = {}) {
    checkOptions(options, ['ns', 'callback', 'complain', 'strict', 'null', 'bnodePrefix', 'bnodeCount']);
    const { ns, callback } = options;
    const onTriple = callback && ((triple: Quad): void => callback(toRdfJsQuad(triple)));
    this.#decoder = new Decoder({ ...options, ns: ns && prefixesOf(ns), callback: onTriple });
  }

  /** The count in the last label handed out. */
  get bnodeCount(): number {
    return this.#decoder.bnodeCount;
  }

  set bnodeCount(count: number) {
    this.#decoder.bnodeCount = count;
  }

  /** With `keepBnodeMap`, a label means the node that it meant before, and the count goes on. */
  decode(document: unknown, options?: { keepBnodeMap?: boolean }): RDF.Quad[] {
    if (typeof document === 'string') invalid('An aREF document is an object. For its text, use parse({ text }).');
    return this.#decoder.decode(document, options).map(toRdfJsQuad);
  }

  /** Forgets the blank nodes seen, and starts their count again. */
  cleanBnodes(): void {
    this.#decoder.cleanBnodes();
  }
}

/** With `into`, the triples are also added to a dataset, and unless they are given labels its blank nodes are new. */
export function decodeAref(
  document: unknown,
  { into, ...options }: ArefOptions & { into?: RDF.DatasetCore } = {},
): RDF.Quad[] {
  checkDataset(into);
  const isFresh = into && options.bnodeCount === undefined;
  const bnodePrefix = options.bnodePrefix ?? (isFresh ? `${freshLabel()}_` : undefined);
  const triples = new ArefDecoder({ ...options, bnodePrefix }).decode(document);
  for (const triple of triples) into?.add(triple);
  return triples;
}

/** The term that a string stands for as an object. */
export function decodeArefTerm(text: string, { ns }: Names = {}): RDF.NamedNode | RDF.BlankNode | RDF.Literal {
  if (typeof text !== 'string') wrongKind('a string', text);
  const term = new Decoder({ ns: ns && prefixesOf(ns), keepLabels: true }).decodeObject(text);
  return toRdfJsTerm(term) as RDF.NamedNode | RDF.BlankNode | RDF.Literal;
}

/** A map of subjects, which declares the prefixes that it uses in `_ns`. Throws NOT_EXPRESSIBLE for a named graph. */
export function encodeAref(triples: Iterable<RDF.Quad>, { ns }: Names = {}): ArefDocument {
  if (!hasMethod(triples, Symbol.iterator)) wrongKind('an array or a dataset of quads', triples);
  return new ArefEncoder(prefixesOf(ns ?? WELL_KNOWN)).encode(Array.from(triples, fromRdfJsQuad));
}

/** A string is an IRI. */
export function encodeArefTerm(term: RDF.Term | string | URL, { ns }: Names = {}): string {
  return new ArefEncoder(prefixesOf(ns ?? WELL_KNOWN)).object(fromRdfJsTerm(iri(term)));
}
