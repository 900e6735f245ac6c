// The fast path for the statements that make up most Turtle: absolute IRIs, ASCII names, one-line strings, numbers and
// square brackets. It reports no errors. A statement with anything else in it is left, whole, to n3.
import { TYPE } from '../../rdf/standard-terms.js';
import { blank, iri, langString, literal, type Quad, type Term } from '../../rdf/terms.js';
import { RDF_DIR_LANG_STRING, RDF_LANG_STRING, XSD, XSD_BOOLEAN, XSD_INTEGER } from '../../rdf/vocabulary.js';
import type { TermFactory } from './factory.js';

const MAX_DEPTH = 32;
const MAX_PREDICATES = 512;

// A token counts only if what follows it shows that it is complete.
const END = String.raw`(?=\.?[ \t\r\n]|[,;\]])`;
// eslint-disable-next-line no-control-regex
const ABSOLUTE_IRI = /<[A-Za-z][A-Za-z0-9+.-]*:[^\x00-\x20<>"{}|^`\\]*>/y;
const NAME = new RegExp(String.raw`(?:[A-Za-z][\w-]*|_)?:(?:\w[\w-]*)?${END}`, 'y');
const STRING = /"[^"\\\r\n]*(?:\\["\\nrt][^"\\\r\n]*)*"(?=[^"])/y;
const TAG = new RegExp(`@[A-Za-z]{1,8}(?:-[A-Za-z0-9]{1,8}){0,8}${END}`, 'y');
const BARE_LITERALS: readonly [RegExp, string][] = [
  [new RegExp(String.raw`[+-]?\d+${END}`, 'y'), XSD_INTEGER],
  [new RegExp(String.raw`[+-]?\d+\.\d+${END}`, 'y'), `${XSD}decimal`],
  [new RegExp(String.raw`[+-]?\d+(?:\.\d+)?[eE][+-]?\d+${END}`, 'y'), `${XSD}double`],
  [new RegExp(`(?:true|false)${END}`, 'y'), XSD_BOOLEAN],
];
const REST_OF_LINE = /[ \t]*(?:#[^\r\n]*)?\r?\n/y;
const COMMENT = /#[^\r\n]*[\r\n]/y;
const ESCAPES: Readonly<Record<string, string>> = { '\\"': '"', '\\\\': '\\', '\\n': '\n', '\\r': '\r', '\\t': '\t' };

const [SPACE, QUOTE, HASH, COMMA, DOT, SEMICOLON, LESS, AT, OPEN, CLOSE, CARET, LETTER_A] = [...' "#,.;<@[]^a'].map(
  (c) => c.charCodeAt(0),
);

function isSpace(code: number): boolean {
  return code === SPACE || code === 0x0a || code === 0x09 || code === 0x0d;
}

interface Predicate {
  readonly written: string;
  /** Using one string again saves whoever takes the quads from hashing it again. */
  readonly term: Term;
  /** The one that came after it last time, and most likely will again. */
  next?: Predicate;
}

/** Its methods give `undefined` or `false` where they meet something that they do not know. */
export class PlainStatements {
  /** By prefix, each as the start of a term. */
  private readonly namespaces = new Map<string, Term>();
  /** By how they are written. */
  private readonly predicates = new Map<string, Predicate>();
  private lastPredicate?: Predicate;
  private text = '';
  private position = 0;
  private quads: Quad[] = [];

  constructor(private readonly factory: TermFactory) {}

  declare(prefix: string, namespace: string): void {
    this.namespaces.set(prefix, iri(namespace));
    this.forgetPredicates();
  }

  /** Adds the quads of as many statements as it can. It starts, and stops, between two and at the start of a line. */
  read(text: string, start: number, quads: Quad[]): number {
    this.text = text;
    this.position = start;
    this.quads = quads;
    for (;;) {
      const { position } = this;
      const { length } = quads;
      const { generated } = this.factory;
      if (this.statement()) continue;
      quads.length = length;
      this.factory.generated = generated;
      return position;
    }
  }

  private statement(): boolean {
    const subject = this.resource();
    return subject !== undefined && this.properties(subject, DOT, 0) && this.take(REST_OF_LINE);
  }

  /** Reads up to and past the character that closes them. */
  private properties(subject: Term, closer: number, depth: number): boolean {
    const { graph } = this.factory;
    for (;;) {
      const predicate = this.predicate();
      if (predicate === undefined) return false;
      let next: number;
      do {
        const object = this.object(depth);
        if (object === undefined) return false;
        this.quads.push({ subject, predicate, object, graph });
        next = this.peek();
        this.position++;
      } while (next === COMMA);
      if (next !== SEMICOLON) return next === closer;
      if (this.peek() !== closer) continue;
      this.position++;
      return true;
    }
  }

  private predicate(): Term | undefined {
    if (this.peek() === LETTER_A && isSpace(this.text.charCodeAt(this.position + 1))) {
      this.position++;
      return TYPE;
    }
    const last = this.lastPredicate;
    const predicate = (last?.next && this.takeAgain(last.next)) ?? this.anyPredicate();
    if (last) last.next = predicate;
    this.lastPredicate = predicate;
    return predicate?.term;
  }

  private takeAgain(predicate: Predicate): Predicate | undefined {
    const { text, position } = this;
    const end = position + predicate.written.length;
    // Comparing a slice is quicker than `startsWith`.
    if (end >= text.length || !isSpace(text.charCodeAt(end)) || text.slice(position, end) !== predicate.written) {
      return undefined;
    }
    this.position = end;
    return predicate;
  }

  private anyPredicate(): Predicate | undefined {
    const start = this.position;
    if (!this.take(this.text.charCodeAt(start) === LESS ? ABSOLUTE_IRI : NAME)) return undefined;
    const written = this.text.slice(start, this.position);
    const known = this.predicates.get(written);
    if (known !== undefined) return known;
    this.position = start;
    const term = this.resource();
    if (term?.charCodeAt(0) !== LESS) return undefined;
    if (this.predicates.size >= MAX_PREDICATES) this.forgetPredicates();
    const predicate = { written, term, next: undefined };
    this.predicates.set(written, predicate);
    return predicate;
  }

  private forgetPredicates(): void {
    this.predicates.clear();
    this.lastPredicate = undefined;
  }

  private resource(): Term | undefined {
    const first = this.peek();
    const { text, position: start } = this;
    // A term starts with the same '<' as its syntax.
    if (first === LESS) return this.take(ABSOLUTE_IRI) ? (text.slice(start, this.position - 1) as Term) : undefined;
    if (!this.take(NAME)) return undefined;
    const colon = text.indexOf(':', start);
    const [prefix, local] = [text.slice(start, colon), text.slice(colon + 1, this.position)];
    if (prefix === '_') return local === '' ? undefined : blank(local);
    const namespace = this.namespaces.get(prefix);
    return namespace && ((namespace + local) as Term);
  }

  private object(depth: number): Term | undefined {
    const first = this.peek();
    if (first === QUOTE) return this.quoted();
    if (first === OPEN) {
      this.position++;
      const node = this.factory.blankNode().term;
      return depth < MAX_DEPTH && this.properties(node, CLOSE, depth + 1) ? node : undefined;
    }
    const start = this.position;
    const resource = this.resource();
    if (resource !== undefined || this.position !== start) return resource;
    for (const [pattern, datatype] of BARE_LITERALS) {
      if (this.take(pattern)) return literal(this.text.slice(start, this.position), datatype);
    }
    return undefined;
  }

  private quoted(): Term | undefined {
    const { text, position: start } = this;
    if (!this.take(STRING)) return undefined;
    const end = this.position;
    const written = text.slice(start + 1, end - 1);
    const value = written.includes('\\') ? written.replace(/\\./g, (escape) => ESCAPES[escape]) : written;
    const next = text.charCodeAt(end);
    if (next === AT) return this.take(TAG) ? langString(value, text.slice(end + 1, this.position)) : undefined;
    if (next !== CARET || text.charCodeAt(end + 1) !== CARET) return literal(value);
    this.position += 2;
    const type = this.resource();
    if (type?.charCodeAt(0) !== LESS) return undefined;
    const datatype = type.slice(1);
    return datatype === RDF_LANG_STRING || datatype === RDF_DIR_LANG_STRING ? undefined : literal(value, datatype);
  }

  private take(pattern: RegExp): boolean {
    pattern.lastIndex = this.position;
    if (!pattern.test(this.text)) return false;
    this.position = pattern.lastIndex;
    return true;
  }

  /** Skips white space and comments, and gives the code of the next character, or 0 at the end. */
  private peek(): number {
    const { text } = this;
    while (this.position < text.length) {
      const code = text.charCodeAt(this.position);
      if (isSpace(code)) this.position++;
      else if (code !== HASH || !this.take(COMMENT)) return code;
    }
    return 0;
  }
}
