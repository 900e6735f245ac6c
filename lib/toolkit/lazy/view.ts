// What a lazy graph and its nodes share: the triples, the prefixes, and the ways to read the former by the latter.
import type * as RDF from '@rdfjs/types';
import { invalid } from '../../engine/library/arguments.js';
import { escapeHtml } from '../../formats/html.js';
import { termFromText } from '../../formats/term-text.js';
import { turtleOf } from '../../formats/turtle/serializer.js';
import { BARE } from '../../formats/turtle/term-writer.js';
import { fromRdfJsTerm } from '../../rdf/rdfjs.js';
import { TYPE } from '../../rdf/standard-terms.js';
import { blank, BLANK, kindOf, literal, type Quad, type Term } from '../../rdf/terms.js';
import { excerpt } from '../../rdf/valid-terms.js';
import { type NamespaceMap, prefixesOf } from '../namespaces/map.js';
import { termNamed } from '../terms.js';
import { freshLabel, isTerm, literalOf, type PlainValue } from '../values.js';
import type { Pattern, Triples } from './triples.js';

/** A string is a term as Turtle writes it, a full IRI, or a name such as `foaf_name`. A URL is an IRI. */
export type Name = RDF.Term | PlainValue;

export class View {
  constructor(
    readonly triples: Triples,
    readonly namespaces: NamespaceMap,
  ) {}

  termOf(name: Name): Term {
    if (typeof name === 'string') return this.#termOfText(name);
    return isTerm(name) || name instanceof URL ? fromRdfJsTerm(termNamed(name, this.namespaces)) : literalOf(name);
  }

  /** The different terms in one position of the matching triples. */
  *distinct(position: keyof Pattern, pattern: Pattern): Generator<Term> {
    const seen = new Set<Term>();
    for (const { [position]: term } of this.triples.match(pattern)) if (seen.size < seen.add(term).size) yield term;
  }

  /** Of a subject, its concise bounded description: its triples, and those of the blank nodes that they lead to. */
  turtle(subject?: Term): string {
    const quads: Quad[] = [];
    const subjects = new Set([subject]);
    for (const next of subjects) {
      for (const triple of this.triples.match({ subject: next })) {
        quads.push(triple);
        if (subject !== undefined && kindOf(triple.object) === BLANK) subjects.add(triple.object);
      }
    }
    return turtleOf(quads, prefixesOf(this.namespaces));
  }

  html(subject?: Term): string {
    return `<pre class="turtle">${escapeHtml(this.turtle(subject))}</pre>`;
  }

  #termOfText(text: string): Term {
    if (text === 'a') return TYPE;
    if (text === '[]') return blank(freshLabel());
    const bare = [...BARE].find(([, form]) => form.test(text));
    if (bare) return literal(text, bare[0]);
    if (text.startsWith('"')) return this.#literalOfText(text);
    if (/[:_]/.test(text) && !/\s/.test(text)) return fromRdfJsTerm(termNamed(text, this.namespaces));
    return invalid(
      `"${excerpt(text)}" is neither an IRI nor a name such as foaf:Person. For text, use graph.literal().`,
    );
  }

  #literalOfText(text: string): Term {
    return termFromText(text.replace(/(?<="\^\^)[^<"][^"]*$/, (name) => `<${this.namespaces.expand(name).value}>`));
  }
}
