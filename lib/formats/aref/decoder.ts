// Decodes aREF, which is RDF as plain objects, arrays and strings, into triples.
import { TrefoilError } from '../../rdf/errors.js';
import { isAbsoluteIri, isValidIri } from '../../rdf/iri.js';
import { TYPE } from '../../rdf/standard-terms.js';
import { blank, type Quad, type Term, textOf } from '../../rdf/terms.js';
import {
  excerpt,
  MAX_NESTING,
  nestedTooDeep,
  validBlank,
  validIri,
  validLangString,
  validLiteral,
} from '../../rdf/valid-terms.js';
import type { Prefixes } from '../format.js';
import { GENERATED } from '../names.js';
import { termToText } from '../term-text.js';
import { WELL_KNOWN } from '../well-known.js';
import {
  blankNode,
  datatypeString,
  earlyDatatypeString,
  explicitIri,
  iriLike,
  languageString,
  prefixName,
  qName,
} from './syntax.js';

export interface ArefDecoderOptions {
  /** The prefixes that need no `_ns`, in place of the well-known ones. rdf, rdfs, owl and xsd are always known. */
  ns?: Prefixes;
  /** Gets each triple as it is found. */
  callback?: (triple: Quad) => void;
  /** What to do about an error. Unless it throws, the triples concerned are left out. By default, a process warning. */
  complain?: 'ignore' | 'warn' | 'throw' | ((error: TrefoilError) => void);
  /** Makes a null or empty subject and a null object errors. Otherwise they are left out, as in a template. */
  strict?: boolean;
  /** An object that counts as null, such as the empty string. */
  null?: string;
  /** Blank nodes are labelled with this, `b` by default, and a count. */
  bnodePrefix?: string;
  /** The count before the first blank node, 0 by default. */
  bnodeCount?: number;
  /** Leaves blank nodes the labels that the document gives them. */
  keepLabels?: boolean;
}

type PlainMap = Readonly<Record<string, unknown>>;

const { rdf, rdfs, owl, xsd } = WELL_KNOWN;

function isMap(value: unknown): value is PlainMap {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function isScalar(value: unknown): value is string | number | bigint | boolean {
  return ['string', 'number', 'bigint', 'boolean'].includes(typeof value);
}

function isNull(value: unknown): value is null | undefined {
  return value === null || value === undefined;
}

function show(value: unknown): string {
  return isScalar(value)
    ? excerpt(String(value))
    : Array.isArray(value)
      ? 'an array'
      : `a value of type ${typeof value}`;
}

function fail(problem: string): never {
  throw new TrefoilError('RDF_SYNTAX', problem);
}

export class ArefDecoder {
  /** The count in the last label handed out. */
  bnodeCount: number;
  private readonly labels = new Map<string, Term>();
  private namespaces = new Map<string, string>();
  /** The maps met so far, with their subjects. They may refer to each other in circles. */
  private visited = new Map<PlainMap, Term>();
  private triples: Quad[] = [];

  constructor(private readonly options: ArefDecoderOptions = {}) {
    this.bnodeCount = options.bnodeCount ?? 0;
  }

  /** Forgets the blank nodes seen, and starts their count again. */
  cleanBnodes(): void {
    this.labels.clear();
    this.bnodeCount = this.options.bnodeCount ?? 0;
  }

  /** With `keepBnodeMap`, a label means the same node as in the document before. */
  decode(document: unknown, { keepBnodeMap = false } = {}): Quad[] {
    if (!keepBnodeMap) this.cleanBnodes();
    this.namespaces = this.givenNamespaces();
    this.visited = new Map();
    this.triples = [];
    const map = this.attempt(() =>
      isMap(document) ? document : fail(`An aREF document is a map, not ${show(document)}.`),
    );
    if (!map) return [];
    this.declare(map._ns);
    if ('_id' in map) {
      const subject = this.attempt(() => this.subject(map._id));
      if (subject) this.predicateMap(subject, map, 0);
    } else {
      for (const [key, value] of Object.entries(map))
        if (key[0] !== '_' || key[1] === ':') this.subjectEntry(key, value);
    }
    return this.triples;
  }

  /** What a string stands for as an object, outside any document. */
  decodeObject(text: string): Term {
    this.namespaces = this.givenNamespaces();
    return this.objectOfText(text);
  }

  private givenNamespaces(): Map<string, string> {
    return new Map(Object.entries({ rdf, rdfs, owl, xsd, ...(this.options.ns ?? WELL_KNOWN) }));
  }

  /** The IRI or blank node that a string stands for, as a subject. Throws RDF_SYNTAX or INVALID_ARGUMENT. */
  private resource(text: unknown, role: string): Term {
    if (typeof text === 'string') {
      const label = blankNode.exec(text)?.[1];
      const term = label === undefined ? this.iri(text) : this.labelled(label);
      if (term) return term;
    }
    return fail(`Invalid ${role}: ${show(text)}.`);
  }

  /** A string in place of a map names a version of the well-known prefixes, of which there is one. */
  private declare(namespaces: unknown): void {
    if (isNull(namespaces) || typeof namespaces === 'string') return;
    const entries = this.attempt(() => (isMap(namespaces) ? Object.entries(namespaces) : fail('_ns must be a map.')));
    for (const [prefix, iri] of entries ?? []) {
      this.attempt(() => {
        if (prefix === '_') return;
        if (!prefixName.test(prefix)) fail(`Invalid prefix: ${excerpt(prefix)}.`);
        this.namespaces.set(
          prefix,
          typeof iri === 'string' && isValidIri(iri) ? iri : fail(`Invalid namespace: ${show(iri)}.`),
        );
      });
    }
  }

  private subjectEntry(key: string, map: unknown): void {
    const subject = this.attempt(() => {
      const term = this.subject(key);
      if (!term || (isNull(map) && !this.options.strict)) return undefined;
      if (!isMap(map)) fail(`The subject ${excerpt(key)} needs a map of predicates, not ${show(map)}.`);
      if ('_id' in map && (isNull(map._id) || this.resource(map._id, 'subject') !== term)) {
        fail(`The subject _id must be ${excerpt(termToText(term))}.`);
      }
      return term;
    });
    if (subject) this.predicateMap(subject, map as PlainMap, 0);
  }

  private subject(id: unknown): Term | undefined {
    if ((isNull(id) || id === '') && !this.options.strict) return undefined;
    return isNull(id) ? fail('An _id must not be null.') : this.resource(id, 'subject');
  }

  private predicateMap(subject: Term, map: PlainMap, depth: number): void {
    if (depth > MAX_NESTING) throw nestedTooDeep();
    this.visited.set(map, subject);
    for (const [key, values] of Object.entries(map)) {
      if (key[0] === '_' && key[1] !== ':') continue;
      const predicate =
        key === 'a' ? TYPE : this.attempt(() => this.iri(key) ?? fail(`Invalid predicate IRI ${excerpt(key)}.`));
      if (!predicate) continue;
      for (const value of Array.isArray(values) ? (values as unknown[]) : [values]) {
        const object = this.attempt(() => this.object(value));
        if (!object) continue;
        const triple = { subject, predicate, object, graph: undefined };
        this.triples.push(triple);
        this.options.callback?.(triple);
        if (isMap(value) && !this.visited.has(value)) this.predicateMap(object, value, depth + 1);
      }
    }
  }

  private object(value: unknown): Term | undefined {
    if (isNull(value) || value === this.options.null) {
      return this.options.strict ? fail('An object must not be null.') : undefined;
    }
    if (isScalar(value)) return this.objectOfText(String(value));
    if (!isMap(value)) fail(`Invalid object: ${show(value)}.`);
    if (!('_id' in value)) return this.visited.get(value) ?? this.newBlank();
    return isNull(value._id) || value._id === '' ? this.subject(value._id) : this.resource(value._id, 'object _id');
  }

  private objectOfText(text: string): Term {
    if (text.endsWith('@')) return validLiteral(text.slice(0, -1));
    const tagged = languageString.exec(text);
    if (tagged) return validLangString(tagged[1], tagged[2]);
    const typed = datatypeString.exec(text);
    if (typed) return validLiteral(typed[1], textOf(this.resource(typed[2], 'datatype')));
    const early = earlyDatatypeString.exec(text);
    if (early && this.namespaces.has(early[2])) return validLiteral(early[1], this.expand(early[2], early[3]));
    const isResource = [explicitIri, blankNode, qName, iriLike].some((form) => form.test(text));
    return isResource ? this.resource(text, 'object') : validLiteral(text);
  }

  private iri(text: string): Term | undefined {
    if (text.startsWith('<') && text.endsWith('>')) {
      const inner = text.slice(1, -1);
      return isAbsoluteIri(inner) ? validIri(inner) : fail(`Invalid IRI ${excerpt(inner)}.`);
    }
    const name = qName.exec(text);
    if (name) return validIri(this.expand(name[1], name[2]));
    return isAbsoluteIri(text) ? validIri(text) : undefined;
  }

  private expand(prefix: string, local: string): string {
    return (this.namespaces.get(prefix) ?? fail(`Unknown prefix: ${excerpt(prefix)}. Declare it in _ns.`)) + local;
  }

  private labelled(label: string): Term {
    if (this.options.keepLabels) return blank(label);
    const term = this.labels.get(label) ?? this.newBlank();
    this.labels.set(label, term);
    return term;
  }

  private newBlank(): Term {
    return validBlank((this.options.keepLabels ? GENERATED : (this.options.bnodePrefix ?? 'b')) + ++this.bnodeCount);
  }

  /** Runs a step that may find an error, and deals with that as the options say. */
  private attempt<T>(step: () => T): T | undefined {
    const { complain = 'warn' } = this.options;
    try {
      return step();
    } catch (error) {
      if (!(error instanceof TrefoilError) || error.code === 'LIMIT_EXCEEDED') throw error;
      const fault = error.code === 'RDF_SYNTAX' ? error : new TrefoilError('RDF_SYNTAX', error.message);
      if (complain === 'throw') throw fault;
      if (complain === 'warn') process.emitWarning(fault.message, 'ArefWarning');
      else if (complain !== 'ignore') complain(fault);
      return undefined;
    }
  }
}
