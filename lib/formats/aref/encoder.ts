// Encodes triples in aREF, as a map of subjects that declares every prefix it uses.
import { TYPE } from '../../rdf/standard-terms.js';
import {
  BLANK,
  datatypeOf,
  directionOf,
  IRI,
  kindOf,
  LANG_STRING,
  languageOf,
  type Quad,
  STRING,
  type Term,
  textOf,
  TRIPLE,
  TYPED,
} from '../../rdf/terms.js';
import { notExpressible, type Prefixes, refuseNamedGraphs } from '../format.js';
import { groupQuads, type Subjects, typeFirst } from '../grouping.js';
import { alphanumericLabel } from '../names.js';
import { Namespaces } from '../namespaces.js';
import { iriLike, languageTag, localPart, prefixName, qName } from './syntax.js';

const TITLE = 'aREF';
/** Text that a decoder might take for something else, and that therefore gets a closing `@`. */
const AMBIGUOUS = /^(?:<|_:)|[@^]/;

export type ArefDocument = Record<string, Record<string, string | string[]>>;

export class ArefEncoder {
  private readonly namespaces: Namespaces;
  private readonly used = new Map<string, string>();

  constructor(prefixes?: Prefixes) {
    this.namespaces = new Namespaces(prefixes, (prefix) => prefixName.test(prefix));
  }

  encode(triples: readonly Quad[]): ArefDocument {
    refuseNamedGraphs(TITLE, triples);
    return this.encodeSubjects(groupQuads(triples).get(undefined) ?? (new Map() as Subjects));
  }

  encodeSubjects(subjects: Subjects): ArefDocument {
    this.used.clear();
    const document: ArefDocument = { _ns: {} };
    for (const [subject, properties] of subjects) {
      const map: ArefDocument[string] = (document[this.key(subject)] = {});
      for (const [predicate, objects] of typeFirst(properties)) {
        const texts = [...objects].map((object) => this.object(object));
        map[predicate === TYPE ? 'a' : this.key(predicate)] = texts.length === 1 ? texts[0] : texts;
      }
    }
    document._ns = Object.fromEntries([...this.used].sort());
    return document;
  }

  /** Throws NOT_EXPRESSIBLE for a triple term, a base direction, or a tag such as `x-private`. */
  object(term: Term): string {
    const text = textOf(term);
    switch (kindOf(term)) {
      case IRI:
        return this.abbreviate(text) ?? (iriLike.test(text) && !text.includes('@') ? text : `<${text}>`);
      case BLANK:
        return this.key(term);
      case STRING:
        return AMBIGUOUS.test(text) || iriLike.test(text) || qName.test(text) ? `${text}@` : text;
      case LANG_STRING:
        if (directionOf(term)) throw notExpressible(TITLE, 'a base direction', term);
        if (!languageTag.test(languageOf(term))) throw notExpressible(TITLE, 'a language of one letter', term);
        return `${text}@${languageOf(term)}`;
      case TYPED:
        return `${text}^${this.abbreviate(datatypeOf(term)) ?? `<${datatypeOf(term)}>`}`;
      case TRIPLE:
        throw notExpressible(TITLE, 'a triple term', term);
    }
  }

  private key(term: Term): string {
    const text = textOf(term);
    return kindOf(term) === BLANK ? `_:${alphanumericLabel(text)}` : (this.abbreviate(text) ?? text);
  }

  private abbreviate(iri: string): string | undefined {
    const namespace = this.namespaces.find(iri, localPart);
    if (!namespace) return undefined;
    this.used.set(namespace.prefix, namespace.iri);
    return `${namespace.prefix}_${iri.slice(namespace.iri.length)}`;
  }
}
