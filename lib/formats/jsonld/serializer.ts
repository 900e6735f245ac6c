// Writes JSON-LD as one flat @graph of nodes. Values stay strings with their datatype, so no reader can change them.
import { TYPE } from '../../rdf/standard-terms.js';
import {
  BLANK,
  datatypeOf,
  directionOf,
  IRI,
  kindOf,
  LANG_STRING,
  languageOf,
  type Quad,
  STRING,
  type Term,
  textOf,
  TRIPLE,
  TYPED,
} from '../../rdf/terms.js';
import { notExpressible, type Prefixes, type Serialize } from '../format.js';
import { groupQuads, type Properties, type Subjects, typeFirst, windowsOf } from '../grouping.js';
import { Namespaces } from '../namespaces.js';
import { termToText } from '../term-text.js';

const TITLE = 'JSON-LD';
const PREFIX = /^[A-Za-z][\w-]*$/;
const LOCAL_NAME = /./su;

/** An IRI would be misread if its scheme were also a prefix. */
function schemesOf(quads: readonly Quad[]): Set<string> {
  const schemes = new Set<string>();
  for (const { subject, predicate, object, graph } of quads) {
    for (const term of [subject, predicate, object, graph]) {
      if (term && (kindOf(term) === IRI || kindOf(term) === TYPED)) schemes.add(term.slice(1, term.indexOf(':')));
    }
  }
  return schemes;
}

function list(texts: readonly string[], indent: string): string {
  return `[\n${indent}  ${texts.join(`,\n${indent}  `)}\n${indent}]`;
}

class Writer {
  private readonly used = new Map<string, string>();

  constructor(private readonly namespaces?: Namespaces) {}

  context(): string {
    const members = [...this.used].sort().map(([prefix, iri]) => `\n    "${prefix}": "${iri}"`);
    return members.length > 0 ? `{${members.join(',')}\n  }` : '{}';
  }

  graph(name: Term | undefined, subjects: Subjects, indent: string): string[] {
    if (name === undefined) return [...subjects].map(([subject, properties]) => this.node(subject, properties, indent));
    const nodes = list(this.graph(undefined, subjects, `${indent}    `), `${indent}  `);
    return [`{\n${indent}  "@id": ${this.id(name)},\n${indent}  "@graph": ${nodes}\n${indent}}`];
  }

  private node(subject: Term, properties: Properties, indent: string): string {
    const inner = `${indent}  `;
    const members = [`"@id": ${this.id(subject)}`];
    for (const [predicate, objects] of typeFirst(properties)) {
      const classes = predicate === TYPE && [...objects].every((object) => kindOf(object) === IRI);
      const values = [...objects].map((object) => (classes ? this.id(object) : this.value(object)));
      members.push(
        `${classes ? '"@type"' : this.id(predicate)}: ${values.length === 1 ? values[0] : list(values, inner)}`,
      );
    }
    return `{\n${inner}${members.join(`,\n${inner}`)}\n${indent}}`;
  }

  private value(term: Term): string {
    switch (kindOf(term)) {
      case IRI:
      case BLANK:
        return `{ "@id": ${this.id(term)} }`;
      case STRING:
        return JSON.stringify(textOf(term));
      case LANG_STRING: {
        const direction = directionOf(term) ? `, "@direction": "${directionOf(term)}"` : '';
        return `{ "@value": ${JSON.stringify(textOf(term))}, "@language": "${languageOf(term)}"${direction} }`;
      }
      case TYPED:
        return `{ "@value": ${JSON.stringify(textOf(term))}, "@type": ${this.iri(datatypeOf(term))} }`;
      case TRIPLE:
        throw notExpressible(TITLE, 'a triple term', term);
    }
  }

  private id(term: Term): string {
    return kindOf(term) === IRI ? this.iri(textOf(term)) : `"${termToText(term)}"`;
  }

  /** No character of an IRI needs an escape in JSON. */
  private iri(iri: string): string {
    const namespace = this.namespaces?.find(iri, LOCAL_NAME);
    if (!namespace) return `"${iri}"`;
    this.used.set(namespace.prefix, namespace.iri);
    return `"${namespace.prefix}:${iri.slice(namespace.iri.length)}"`;
  }
}

function safeNamespaces(prefixes: Prefixes | undefined, quads: readonly Quad[]): Namespaces {
  const schemes = schemesOf(quads);
  return new Namespaces(prefixes, (prefix, iri) => PREFIX.test(prefix) && !schemes.has(prefix) && /[/#:]$/.test(iri));
}

export const serializeJsonLd: Serialize = async function* (batches, options) {
  let started = false;
  for await (const { quads, whole } of windowsOf(batches)) {
    // The context comes first, so only data that is held whole can have one.
    const writer = new Writer(whole ? safeNamespaces(options.prefixes, quads) : undefined);
    const nodes = [...groupQuads(quads)].flatMap(([name, subjects]) => writer.graph(name, subjects, '    '));
    const before = started ? ',' : `{\n  "@context": ${writer.context()},\n  "@graph": [`;
    yield before + nodes.map((node) => `\n    ${node}`).join(',');
    started = true;
  }
  yield '\n  ]\n}\n';
};
