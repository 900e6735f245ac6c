// Reads the block of an INSERT DATA or DELETE DATA straight from the scanner, in time linear in its length.
import { FIRST, NIL, REST, TYPE } from '../rdf/standard-terms.js';
import { blank, type Quad, type Term } from '../rdf/terms.js';
import { isConstant, isVariableKind, type Scanner } from './scanner.js';
import { quote } from './source.js';

/** One reader takes all the blocks of a request, because no two of them may share a blank node label. */
export class QuadDataReader {
  readonly #scanner: Scanner;
  readonly #blockOfLabel = new Map<string, Quad[]>();
  #anonymous = 0;
  #quads: Quad[] = [];
  #graph: Term | undefined;
  #deleting = false;

  constructor(scanner: Scanner) {
    this.#scanner = scanner;
  }

  /** Starts on the keyword DATA, and ends on the closing brace. */
  read(deleting: boolean): Quad[] {
    const scanner = this.#scanner;
    this.#quads = [];
    this.#deleting = deleting;
    scanner.next();
    this.#skip('{');
    for (this.#triples(undefined); scanner.kind === 'GRAPH'; this.#triples(undefined)) {
      if (scanner.next() !== 'iri') throw this.#unexpected('the IRI of a graph');
      const graph = scanner.term;
      scanner.next();
      this.#skip('{');
      this.#triples(graph);
      this.#skip('}');
      this.#accept('.');
    }
    return this.#quads;
  }

  #accept(kind: string): boolean {
    if (this.#scanner.kind !== kind) return false;
    this.#scanner.next();
    return true;
  }

  #skip(kind: string): void {
    if (!this.#accept(kind)) throw this.#unexpected(`“${kind}”`);
  }

  #unexpected(expected: string): Error {
    const { kind } = this.#scanner;
    if (!isVariableKind(kind)) return this.#scanner.unexpected(expected);
    const verb = this.#deleting ? 'DELETE' : 'INSERT';
    return this.#scanner.error(`${verb} DATA cannot hold the variable ${quote(kind)}. Use ${verb} { … } WHERE { … }`);
  }

  #add(subject: Term, predicate: Term, object: Term): void {
    const graph = this.#graph;
    this.#quads.push(graph ? { subject, predicate, object, graph } : { subject, predicate, object });
  }

  #atEndOfTriples(): boolean {
    return this.#scanner.kind === '}' || this.#scanner.kind === 'GRAPH';
  }

  #triples(graph: Term | undefined): void {
    const scanner = this.#scanner;
    this.#graph = graph;
    while (!this.#atEndOfTriples()) {
      const { kind } = scanner;
      if (kind !== 'iri' && isConstant(kind)) throw scanner.unexpected('an IRI or a blank node as the subject');
      const subject = this.#node('a subject or “}”');
      if ((kind !== '[' && kind !== '(') || this.#atPredicate()) this.#properties(subject);
      if (!this.#accept('.') && !this.#atEndOfTriples()) throw this.#unexpected('“.”, “;”, “,” or “}”');
    }
  }

  #atPredicate(): boolean {
    return this.#scanner.kind === 'iri' || this.#scanner.kind === 'a';
  }

  #properties(subject: Term): void {
    const scanner = this.#scanner;
    if (!this.#atPredicate()) throw this.#unexpected('an IRI or “a” as the predicate');
    do {
      const predicate = scanner.kind === 'a' ? TYPE : scanner.term;
      do {
        scanner.next();
        this.#add(subject, predicate, this.#node('an IRI, a literal or a blank node as the object'));
      } while (scanner.kind === ',');
      if (!this.#accept(';')) return;
      while (this.#accept(';'));
    } while (this.#atPredicate());
  }

  #node(expected: string): Term {
    const scanner = this.#scanner;
    const { kind } = scanner;
    let node: Term;
    if (isConstant(kind)) node = scanner.term;
    else if (kind === '()') node = NIL;
    else if (kind[0] === '_') node = this.#blank(kind.slice(1));
    else if (kind === '[]' || kind === '[' || kind === '(') node = this.#blank();
    else throw this.#unexpected(expected);
    scanner.next();
    if (kind === '(') this.#list(node);
    if (kind === '[') {
      this.#properties(node);
      this.#skip(']');
    }
    return node;
  }

  #list(head: Term): void {
    for (let cell = head; cell !== NIL;) {
      this.#add(cell, FIRST, this.#node('a member of the list or “)”'));
      const rest = this.#accept(')') ? NIL : this.#blank();
      this.#add(cell, REST, rest);
      cell = rest;
    }
  }

  #blank(label?: string): Term {
    if (this.#deleting)
      throw this.#scanner.error('DELETE DATA cannot hold a blank node. Use DELETE WHERE and a variable');
    // No label starts with a full stop.
    if (label === undefined) return blank(`.${this.#anonymous++}`);
    if ((this.#blockOfLabel.get(label) ?? this.#quads) !== this.#quads) {
      throw this.#scanner.error(`an earlier INSERT DATA already uses ${quote(`_:${label}`)}. Give it another label`);
    }
    this.#blockOfLabel.set(label, this.#quads);
    return blank(label);
  }
}
