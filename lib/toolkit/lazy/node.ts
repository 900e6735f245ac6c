// A node of a lazy graph: an RDF/JS term that knows its neighbours.
import type * as RDF from '@rdfjs/types';
import { termToText } from '../../formats/term-text.js';
import { toRdfJsTerm } from '../../rdf/rdfjs.js';
import { TYPE } from '../../rdf/standard-terms.js';
import { IRI, isLiteralKind, kindOf, languageOf, type Term, textOf } from '../../rdf/terms.js';
import { answerShorthand, SHORTHAND } from '../shorthand.js';
import { wrongKind } from '../values.js';
import type { Name, View } from './view.js';

/** `node.foaf_knows` is `node.rel('foaf:knows')`, and `node.foaf_knows_` is `node.rels('foaf:knows')`. */
export type LazyNode = Node &
  (RDF.NamedNode | RDF.BlankNode | RDF.Literal | RDF.Quad) & {
    readonly [name: `${string}_${string}`]: LazyNode | undefined;
  } & { readonly [name: `${string}_${string}_`]: LazyNode[] };

function hasLanguage(term: Term, range: string): boolean {
  const [tag, wanted] = [languageOf(term), range.replace(/^@/, '').toLowerCase()];
  return isLiteralKind(kindOf(term)) && (tag === wanted || tag.startsWith(`${wanted}-`));
}

class Node {
  readonly #view: View;
  readonly #term: Term;

  constructor(view: View, term: Term) {
    this.#view = view;
    this.#term = term;
    Object.assign(this, toRdfJsTerm(term));
  }

  equals(other: RDF.Term | null | undefined): boolean {
    return toRdfJsTerm(this.#term).equals(other);
  }

  /** One value of a property. A language such as `en` also takes `en-GB`, and `''` takes literals that have none. */
  rel(property: Name, language?: string): LazyNode | undefined {
    const [first] = this.#objects(property, language);
    return first && nodeOf(this.#view, first);
  }

  /** All values of a property. Without one, the node's properties. */
  rels(property?: Name, language?: string): LazyNode[] {
    const terms =
      property === undefined
        ? this.#view.distinct('predicate', { subject: this.#term })
        : this.#objects(property, language);
    return nodesOf(this.#view, terms);
  }

  /** One node that has this as the value of a property. */
  rev(property: Name): LazyNode | undefined {
    const [first] = this.#subjects(property);
    return first && nodeOf(this.#view, first);
  }

  /** All nodes that have this as a value of a property. Without one, the properties that lead here. */
  revs(property?: Name): LazyNode[] {
    const terms =
      property === undefined ? this.#view.distinct('predicate', { object: this.#term }) : this.#subjects(property);
    return nodesOf(this.#view, terms);
  }

  get type(): LazyNode | undefined {
    return this.rel(toRdfJsTerm(TYPE));
  }

  get types(): LazyNode[] {
    return this.rels(toRdfJsTerm(TYPE));
  }

  /** The prefixed name of an IRI, if it has one. */
  get curie(): string | undefined {
    return kindOf(this.#term) === IRI ? this.#view.namespaces.abbreviate(textOf(this.#term)) : undefined;
  }

  /** What is said of the node, and of the blank nodes that this leads to. */
  turtle(): string {
    return this.#view.turtle(this.#term);
  }

  /** The same, escaped, in a `<pre>` element. */
  html(): string {
    return this.#view.html(this.#term);
  }

  /** The text of an IRI or a literal, and any other node as N-Triples writes it. */
  toString(): string {
    const kind = kindOf(this.#term);
    return kind === IRI || isLiteralKind(kind) ? textOf(this.#term) : termToText(this.#term);
  }

  *#objects(property: Name, language?: string): Generator<Term> {
    if (language !== undefined && typeof language !== 'string') wrongKind('a language such as en', language);
    for (const { object } of this.#view.triples.match({
      subject: this.#term,
      predicate: this.#view.termOf(property),
    })) {
      if (language === undefined || hasLanguage(object, language)) yield object;
    }
  }

  #subjects(property: Name): Iterable<Term> {
    return this.#view.distinct('subject', { predicate: this.#view.termOf(property), object: this.#term });
  }
}

answerShorthand(Node.prototype, (node, name) => {
  const [, prefix, localName] = SHORTHAND.exec(name) ?? [];
  if (prefix === undefined) return undefined;
  return localName.endsWith('_')
    ? node.rels(`${prefix}:${localName.slice(0, -1)}`)
    : node.rel(`${prefix}:${localName}`);
});

export function nodeOf(view: View, term: Term): LazyNode {
  return new Node(view, term) as LazyNode;
}

export function nodesOf(view: View, terms: Iterable<Term>): LazyNode[] {
  return Array.from(terms, (term) => nodeOf(view, term));
}
