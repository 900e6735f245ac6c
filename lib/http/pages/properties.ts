// The table of a subject's properties, with its blank nodes and lists in place.
import { FIRST, NIL, REST, TYPE } from '../../rdf/standard-terms.js';
import { BLANK, kindOf, type Term } from '../../rdf/terms.js';
import { LABELS } from '../publishing/vocabulary.js';
import type { Links, TermView } from './links.js';
import { rdfaOf } from './rdfa.js';

/** Past either limit, a blank node is a link instead of being shown in place. */
const DEEPEST_NESTING = 8;
const MOST_VALUES = 3000;

export interface ValueView {
  /** The HTML of the triples that put the value here. */
  rdfa: string;
  term: TermView;
  /** What is said of a blank node. */
  properties?: PropertyView[];
  /** The members of a list. */
  members?: ValueView[];
}

export interface PropertyView {
  predicate: TermView;
  values: ValueView[];
  total: number;
  /** The list of all the values, if there are more than these. */
  more?: string;
}

const collator = new Intl.Collator('en', { numeric: true });

export function byText(a: TermView, b: TermView): number {
  return collator.compare(a.text, b.text);
}

function placeOf(predicate: Term): number {
  return predicate === TYPE ? 0 : LABELS.includes(predicate) ? 1 : 2;
}

export class PropertyTables {
  /** The subjects whose properties are on the page. */
  readonly shown = new Set<Term>();
  readonly #links: Links;
  #values = 0;

  constructor(links: Links) {
    this.#links = links;
  }

  get full(): boolean {
    return this.#values >= MOST_VALUES;
  }

  of(subject: Term, depth = 0): PropertyView[] {
    const links = this.#links;
    this.shown.add(subject);
    return links.source
      .properties(subject)
      .map((property) => ({ ...property, name: links.name(property.predicate) }))
      .sort((a, b) => placeOf(a.predicate) - placeOf(b.predicate) || byText(a.name, b.name))
      .map(({ predicate, name, values, total }) => {
        const views = values.map((object) => this.#value(object, rdfaOf({ subject, predicate, object }), depth));
        if (views.every(({ term }) => term.kind === 'iri')) {
          // The subject counts too, or a class would seem to be the equivalent of itself.
          const terms = links.apart([...views.map(({ term }) => term), links.view(subject)]);
          views.forEach((view, i) => (view.term = terms[i]));
          views.sort((a, b) => byText(a.term, b.term));
        }
        const more = total > values.length ? links.browse({ subject, predicate }) : undefined;
        return { predicate: name, values: views, total, more };
      });
  }

  #value(term: Term, rdfa: string, depth: number): ValueView {
    this.#values++;
    const view: ValueView = { rdfa, term: this.#links.view(term) };
    if (term === NIL) return { ...view, members: [] };
    if (kindOf(term) !== BLANK || this.shown.has(term) || depth >= DEEPEST_NESTING || this.full) return view;
    const members = this.#members(term, depth + 1);
    return members ? { ...view, members } : { ...view, properties: this.of(term, depth + 1) };
  }

  /** Undefined unless the node starts a well-formed list that says nothing else and fits on the page. */
  #members(head: Term, depth: number): ValueView[] | undefined {
    const cells = new Map<Term, { first: Term; rest: Term }>();
    for (let cell = head; cell !== NIL;) {
      const fresh = kindOf(cell) === BLANK && !cells.has(cell) && !this.shown.has(cell);
      const properties = fresh && this.#values + cells.size < MOST_VALUES ? this.#links.source.properties(cell) : [];
      const [first, rest] = [FIRST, REST].map(
        (wanted) => properties.find(({ predicate, total }) => predicate === wanted && total === 1)?.values[0],
      );
      if (properties.length !== 2 || !first || !rest) return undefined;
      cells.set(cell, { first, rest });
      cell = rest;
    }
    for (const cell of cells.keys()) this.shown.add(cell);
    return [...cells].map(([subject, { first, rest }]) => {
      const rdfa =
        rdfaOf({ subject, predicate: FIRST, object: first }) + rdfaOf({ subject, predicate: REST, object: rest });
      return this.#value(first, rdfa, depth);
    });
  }
}
