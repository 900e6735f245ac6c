// One solution as RDF/JS Bindings (https://rdf.js.org/query-spec/#bindings-interface). It never changes.
import type * as RDF from '@rdfjs/types';
import { dataFactory } from '../../rdf/rdfjs.js';

type Key = RDF.Variable | string;

function nameOf(key: Key): string {
  return typeof key === 'string' ? key : key.value;
}

export class Bindings implements RDF.Bindings {
  readonly type = 'bindings';
  readonly #terms: ReadonlyMap<string, RDF.Term>;

  constructor(terms: ReadonlyMap<string, RDF.Term>) {
    this.#terms = terms;
  }

  get size(): number {
    return this.#terms.size;
  }

  has(key: Key): boolean {
    return this.#terms.has(nameOf(key));
  }

  get(key: Key): RDF.Term | undefined {
    return this.#terms.get(nameOf(key));
  }

  set(key: Key, value: RDF.Term): Bindings {
    return new Bindings(new Map(this.#terms).set(nameOf(key), value));
  }

  delete(key: Key): Bindings {
    return this.filter((_, variable) => variable.value !== nameOf(key));
  }

  keys(): Iterable<RDF.Variable> {
    return [...this].map(([variable]) => variable);
  }

  values(): Iterable<RDF.Term> {
    return this.#terms.values();
  }

  *[Symbol.iterator](): Iterator<[RDF.Variable, RDF.Term]> {
    for (const [name, term] of this.#terms) yield [dataFactory.variable(name), term];
  }

  forEach(callback: (value: RDF.Term, key: RDF.Variable) => unknown): void {
    for (const [variable, term] of this) callback(term, variable);
  }

  equals(other: RDF.Bindings | null | undefined): boolean {
    return other?.size === this.size && [...this].every(([variable, term]) => term.equals(other.get(variable)));
  }

  filter(keep: (value: RDF.Term, key: RDF.Variable) => boolean): Bindings {
    return new Bindings(new Map([...this.#terms].filter(([name, term]) => keep(term, dataFactory.variable(name)))));
  }

  map(change: (value: RDF.Term, key: RDF.Variable) => RDF.Term): Bindings {
    return new Bindings(new Map([...this].map(([variable, term]) => [variable.value, change(term, variable)])));
  }

  /** Undefined if the two give a variable different values. */
  merge(other: RDF.Bindings): Bindings | undefined {
    const compatible = [...other].every(([variable, term]) => this.get(variable)?.equals(term) ?? true);
    return compatible ? this.mergeWith((own) => own, other) : undefined;
  }

  mergeWith(settle: (own: RDF.Term, other: RDF.Term, key: RDF.Variable) => RDF.Term, other: RDF.Bindings): Bindings {
    const terms = new Map(this.#terms);
    for (const [variable, term] of other) {
      const own = terms.get(variable.value);
      terms.set(variable.value, own && !own.equals(term) ? settle(own, term, variable) : term);
    }
    return new Bindings(terms);
  }

  toJSON(): Record<string, RDF.Term> {
    return Object.fromEntries(this.#terms);
  }

  /** What console.log shows. */
  [Symbol.for('nodejs.util.inspect.custom')](): object {
    return this.toJSON();
  }
}
