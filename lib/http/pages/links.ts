// Terms as pages show them: a label, and an address that is safe to follow.
import { Namespaces } from '../../formats/namespaces.js';
import { termToText } from '../../formats/term-text.js';
import {
  BLANK,
  datatypeOf,
  directionOf,
  IRI,
  iri,
  kindOf,
  languageOf,
  type Term,
  textOf,
  TRIPLE,
  TYPED,
} from '../../rdf/terms.js';
import { type Pattern, termAsParameter } from '../fragments/pattern.js';
import { withFinalSlash } from '../publishing/addresses.js';
import type { Visit } from '../publishing/visit.js';
import { LABELS } from '../publishing/vocabulary.js';
import { isLinkable, localName, toUrl } from '../resources/spelling.js';
import { bestText } from './labels.js';
import { type Source, storeSource } from './source.js';

const LOCAL_NAME = /^[\p{L}\p{N}_.-]+$/u;
const HOST = /^https?:\/\/([^/?#]+)/;

export interface TermView {
  kind: 'iri' | 'blank' | 'literal' | 'triple';
  text: string;
  /** The language of the text, or ''. */
  language: string;
  direction?: string;
  iri?: string;
  href?: string;
  /** Whether the link leaves the site. */
  outside?: boolean;
  /** A literal's language or datatype, to be shown quietly. */
  note?: string;
}

/** The list of the statements that match a pattern. */
export function browseLink(root: string, pattern: Pattern): string {
  const parameters = Object.entries(pattern).map(([position, term]): [string, string] => [
    position,
    termAsParameter(term),
  ]);
  return `${root}-/browse?${new URLSearchParams(parameters)}`;
}

export class Links {
  readonly #visit: Visit;
  readonly #namespaces: Namespaces;
  readonly #views = new Map<Term, TermView>();

  constructor(
    visit: Visit,
    readonly source: Source = storeSource(visit.graph),
  ) {
    this.#visit = visit;
    this.#namespaces = new Namespaces(visit.pagePrefixes(), () => true);
  }

  /** The best literal that a subject has for any of some predicates. */
  text(subject: Term, predicates: Term[]): TermView | undefined {
    const best = bestText(this.source.values(subject, predicates), this.#visit.request.languages);
    return best && textOf(best).trim() ? this.view(best) : undefined;
  }

  view(term: Term): TermView {
    let view = this.#views.get(term);
    if (!view) this.#views.set(term, (view = this.#make(term)));
    return view;
  }

  /** A class or property, which goes by its local name if it has no label. */
  name(term: Term): TermView {
    const view = this.view(term);
    return view.iri === undefined || this.text(term, LABELS) ? view : { ...view, text: localName(view.iri) };
  }

  /** The prefixed name of an IRI, if it has one. */
  abbreviate(text: string): string | undefined {
    const namespace = this.#namespaces.find(text, LOCAL_NAME);
    return namespace && `${namespace.prefix}:${text.slice(namespace.iri.length)}`;
  }

  /** Tells apart those in a list that have one label but different vocabularies: "Class (owl)" and "Class (rdfs)". */
  apart(views: TermView[]): TermView[] {
    const origins = views.map(
      ({ iri: text }) => text && (this.abbreviate(text)?.split(':')[0] ?? HOST.exec(text)?.[1]),
    );
    return views.map((view, i) => {
      const clashes = origins[i] && views.some(({ text }, j) => text === view.text && origins[j] !== origins[i]);
      return clashes ? { ...view, text: `${view.text} (${origins[i]})` } : view;
    });
  }

  browse(pattern: Pattern): string {
    return browseLink(this.#visit.addresses.root, pattern);
  }

  #make(term: Term): TermView {
    const kind = kindOf(term);
    if (kind === TRIPLE) return { kind: 'triple', text: termToText(term), language: '' };
    if (kind === IRI || kind === BLANK) {
      const { text, language = '', direction } = this.text(term, LABELS) ?? {};
      if (kind === IRI) return this.#iri(textOf(term), text, { language, direction });
      const href = this.#visit.graph.isSubject(term) ? this.browse({ subject: term }) : undefined;
      return { kind: 'blank', text: text ?? 'unnamed', language, direction, href };
    }
    const language = languageOf(term);
    const note = kind === TYPED ? (this.abbreviate(datatypeOf(term)) ?? localName(datatypeOf(term))) : language;
    return { kind: 'literal', text: textOf(term), language, direction: directionOf(term), note };
  }

  #iri(text: string, label: string | undefined, script: Pick<TermView, 'language' | 'direction'>): TermView {
    const href = this.#ownAddress(text);
    const outside = href === undefined && isLinkable(text);
    const fallback = href === undefined ? (this.abbreviate(text) ?? text) : localName(text);
    return { kind: 'iri', iri: text, text: label ?? fallback, ...script, href: outside ? toUrl(text) : href, outside };
  }

  /** A page if the IRI has one. If it only lies under the base URI, the list of what links to it. */
  #ownAddress(text: string): string | undefined {
    const { graph, addresses, settings } = this.#visit;
    if (graph.isSubject(iri(text))) return addresses.pageLink(text);
    const tree = settings.files && withFinalSlash(settings.files.base_uri ?? addresses.site);
    if (tree && text.startsWith(tree)) return addresses.root + toUrl(text.slice(tree.length)).replace(/^\/+/, '');
    if (!text.startsWith(addresses.base)) return undefined;
    const isProperty = graph.ids(graph.range('psog', graph.id(iri(text))), 1).length > 0;
    return this.browse(isProperty ? { predicate: iri(text) } : { object: iri(text) });
  }
}
