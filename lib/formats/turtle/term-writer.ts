// Writes terms in their shortest Turtle form, and keeps track of the prefixes that this takes.
import { TYPE } from '../../rdf/standard-terms.js';
import {
  datatypeOf,
  IRI,
  kindOf,
  LANG_STRING,
  partsOf,
  SEPARATOR,
  STRING,
  type Term,
  textOf,
  TRIPLE,
  TYPED,
} from '../../rdf/terms.js';
import { XSD } from '../../rdf/vocabulary.js';
import type { Prefixes } from '../format.js';
import { NAME_PART, NAME_START } from '../names.js';
import { type Namespace, Namespaces } from '../namespaces.js';
import { escapeString, termToText } from '../term-text.js';

// Parsers disagree about dots in prefixes and about prefixes that are keywords, so those are left unused.
const PREFIX = new RegExp(`^(?!(?:true|false)$)(?:[${NAME_START}][${NAME_PART}]*)?$`, 'u');
export const LOCAL_NAME = new RegExp(`^(?:[${NAME_START}_0-9][${NAME_PART}.]*(?<!\\.))?$`, 'u');

/** The lexical forms that Turtle reads back, unchanged, from a bare token. */
export const BARE = new Map([
  [`${XSD}integer`, /^[+-]?\d+$/],
  [`${XSD}decimal`, /^[+-]?\d*\.\d+$/],
  [`${XSD}double`, /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)[eE][+-]?\d+$/],
  [`${XSD}boolean`, /^(?:true|false)$/],
]);

function quote(text: string): string {
  return text.includes('\n') ? `"""${text.split('\n').map(escapeString).join('\n')}"""` : `"${escapeString(text)}"`;
}

export class TermWriter {
  private readonly namespaces: Namespaces;
  private readonly used = new Set<Namespace>();
  private declared = 0;

  constructor(prefixes?: Prefixes) {
    this.namespaces = new Namespaces(prefixes, (prefix) => PREFIX.test(prefix));
  }

  /** The directives for the prefixes that came into use since the last call. */
  newDeclarations(): string {
    const added = [...this.used].slice(this.declared).sort((a, b) => (a.prefix < b.prefix ? -1 : 1));
    this.declared = this.used.size;
    return added.map(({ prefix, iri }) => `@prefix ${prefix}: <${iri}> .\n`).join('');
  }

  predicate(term: Term): string {
    return term === TYPE ? 'a' : this.iri(term.slice(1));
  }

  term(term: Term): string {
    switch (kindOf(term)) {
      case IRI:
        return this.iri(term.slice(1));
      case STRING:
        return quote(term.slice(1));
      case LANG_STRING:
        // n3 takes @version for the directive wherever it stands, and the case of a tag does not matter.
        return quote(textOf(term)) + term.slice(0, term.indexOf(SEPARATOR)).replace('@version', '@Version');
      case TYPED: {
        const [text, datatype] = [textOf(term), datatypeOf(term)];
        return BARE.get(datatype)?.test(text) ? text : `${quote(text)}^^${this.iri(datatype)}`;
      }
      case TRIPLE: {
        const [subject, predicate, object] = partsOf(term);
        return `<<( ${this.term(subject)} ${this.predicate(predicate)} ${this.term(object)} )>>`;
      }
      default:
        return termToText(term);
    }
  }

  private iri(iri: string): string {
    const namespace = this.namespaces.find(iri, LOCAL_NAME);
    if (!namespace) return `<${iri}>`;
    this.used.add(namespace);
    return `${namespace.prefix}:${iri.slice(namespace.iri.length)}`;
  }
}
