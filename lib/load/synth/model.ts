// Learns the shape of example data: its vocabulary, its resources with their properties and links, and for each
// property of each class the distribution of its values.
import { quadToLine, termToText } from '../../formats/term-text.js';
import { TYPE } from '../../rdf/standard-terms.js';
import { BLANK, datatypeOf, IRI, iri, isLiteralKind, kindOf, type Quad, type Term, textOf } from '../../rdf/terms.js';
import { RDFS } from '../../rdf/vocabulary.js';
import { asBytes, type Draw, learnValues } from './values.js';

/** Such as rdf:nil, which means nothing under another name. */
const STANDARD_TERMS = iri('http://www.w3.org/');
const HIERARCHIES = new Set([iri(`${RDFS}subClassOf`), iri(`${RDFS}subPropertyOf`)]);

/** A line of output is its subject, `head`, what `varying` calls for, and `tail`. All text is as `asBytes` spells it. */
export interface Statement {
  readonly head: string;
  /** Nothing, the number of the subject's own copy, the number of any copy, or a literal's text. */
  readonly varying: 'nothing' | 'own copy' | 'any copy' | Draw;
  readonly tail: string;
}

/** The name of its copy is `head`, the copy's number, and `tail`. */
export interface Resource {
  readonly head: string;
  readonly tail: string;
  readonly statements: readonly Statement[];
}

export interface Model {
  /** The lines about classes and properties, which are written once. */
  readonly vocabulary: readonly string[];
  readonly resources: readonly Resource[];
}

function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  if (lists.get(key)?.push(item) === undefined) lists.set(key, [item]);
}

function nameOf(term: Term): { head: string; tail: string } {
  const text = asBytes(termToText(term));
  return kindOf(term) === IRI ? { head: `${text.slice(0, -1)}-`, tail: '>' } : { head: `${text}-`, tail: '' };
}

/** The classes and properties, with the blank nodes that describe them. */
function findVocabulary(descriptions: ReadonlyMap<Term, readonly Quad[]>): Set<Term> {
  const vocabulary = new Set<Term>();
  for (const quads of descriptions.values()) {
    for (const { subject, predicate, object } of quads) {
      vocabulary.add(predicate);
      if (predicate === TYPE || object.startsWith(STANDARD_TERMS)) vocabulary.add(object);
      if (HIERARCHIES.has(predicate)) vocabulary.add(subject).add(object);
    }
  }
  for (const term of vocabulary) {
    for (const { object } of descriptions.get(term) ?? []) if (kindOf(object) === BLANK) vocabulary.add(object);
  }
  return vocabulary;
}

/** For each statement with a literal, a key that it shares with those of the same classes, property and datatype. */
function poolKeys(quads: readonly Quad[]): (string | undefined)[] {
  const classes = quads.flatMap(({ predicate, object }) => (predicate === TYPE ? object : [])).sort();
  return quads.map(({ predicate, object }) =>
    isLiteralKind(kindOf(object)) ? [...classes, predicate, suffixOf(object)].join(' ') : undefined,
  );
}

/** The closing quote, and the tag or the datatype. */
function suffixOf(literal: Term): string {
  const text = termToText(literal);
  return text.slice(text.lastIndexOf('"'));
}

class Learner {
  private readonly vocabulary: Set<Term>;
  private readonly mentions = new Map<Term, number>();
  private readonly examples = new Map<string, string[]>();
  private readonly pools = new Map<string, ReturnType<typeof learnValues>>();

  constructor(private readonly descriptions: ReadonlyMap<Term, readonly Quad[]>) {
    this.vocabulary = findVocabulary(descriptions);
  }

  learn(): Model {
    const subjects = [...this.descriptions];
    const instances = subjects.filter(([subject]) => !this.vocabulary.has(subject));
    for (const [, quads] of instances) {
      poolKeys(quads).forEach((key, i) => {
        const { object } = quads[i];
        if (key === undefined) this.mentions.set(object, (this.mentions.get(object) ?? 0) + 1);
        else append(this.examples, key, textOf(object));
      });
    }
    return {
      vocabulary: subjects.flatMap(([subject, quads]) =>
        this.vocabulary.has(subject) ? quads.map((quad) => asBytes(quadToLine(quad))) : [],
      ),
      resources: instances.map(([subject, quads]) => ({ ...nameOf(subject), statements: this.statements(quads) })),
    };
  }

  private statements(quads: readonly Quad[]): Statement[] {
    const keys = poolKeys(quads);
    const uses = new Map<string | undefined, number>();
    for (const key of keys) uses.set(key, (uses.get(key) ?? 0) + 1);
    return quads.map(({ predicate, object, graph }, i) => {
      const key = keys[i];
      const { head, varying, tail } = key ? this.value(object, key, uses.get(key) === 1) : this.link(object);
      const ending = graph === undefined ? ' .\n' : ` ${asBytes(termToText(graph))} .\n`;
      return { head: ` ${asBytes(termToText(predicate))} ${head}`, varying, tail: tail + ending };
    });
  }

  private constant(term: Term): Statement {
    return { head: asBytes(termToText(term)), varying: 'nothing', tail: '' };
  }

  private value(literal: Term, key: string, single: boolean): Statement {
    const pool = this.pools.get(key) ?? learnValues(this.examples.get(key) ?? [], datatypeOf(literal));
    this.pools.set(key, pool);
    // Several draws from a few categories would repeat each other.
    if (pool.categories && !single) return this.constant(literal);
    return { head: '"', varying: pool.draw, tail: asBytes(suffixOf(literal)) };
  }

  private link(target: Term): Statement {
    const kind = kindOf(target);
    if (this.vocabulary.has(target) || (kind !== IRI && kind !== BLANK)) return this.constant(target);
    // A blank node is a part of what links to it, so lists and other structures stay whole.
    if (kind === BLANK) return { ...nameOf(target), varying: 'own copy' };
    if (this.descriptions.has(target)) return { ...nameOf(target), varying: 'any copy' };
    // An IRI that is not described is shared, like a country, or belongs to one resource, like a home page.
    return this.mentions.get(target) === 1 ? { ...nameOf(target), varying: 'own copy' } : this.constant(target);
  }
}

/** Holds all the examples in memory. */
export async function learnModel(batches: AsyncIterable<readonly Quad[]> | Iterable<readonly Quad[]>): Promise<Model> {
  const descriptions = new Map<Term, Quad[]>();
  for await (const quads of batches) for (const quad of quads) append(descriptions, quad.subject, quad);
  for (const [subject, quads] of descriptions) {
    const byContent = new Map(quads.map((quad) => [`${quad.predicate} ${quad.graph} ${quad.object}`, quad]));
    descriptions.set(subject, [...byContent.values()]);
  }
  return new Learner(descriptions).learn();
}
