// What an element's name and attributes mean in RDF/XML, whatever order the attributes come in.
import type { SaxesTagNS } from '@rubensworks/saxes';
import { TrefoilError } from '../../rdf/errors.js';
import { isAbsoluteIri } from '../../rdf/iri.js';
import type { Quad, Term } from '../../rdf/terms.js';
import { excerpt, validIri } from '../../rdf/valid-terms.js';
import { RDF } from '../../rdf/vocabulary.js';
import { resolveInDocument } from '../base.js';
import { ITS, SYNTAX_NAMES, XML, XMLNS } from './markup.js';

const SYNTAX_ATTRIBUTES = [
  'ID',
  'about',
  'parseType',
  'resource',
  'nodeID',
  'datatype',
  'annotation',
  'annotationNodeID',
] as const;
export type SyntaxAttribute = (typeof SYNTAX_ATTRIBUTES)[number];

/** Old documents may leave these without a prefix. */
const UNPREFIXED = ['ID', 'about', 'resource', 'parseType', 'type'];

/** What an element passes on to those inside it. */
export interface Scope {
  base?: string;
  language?: string;
  direction?: string;
  /** Whether an rdf:version announces RDF 1.2. Without it, directions and triple terms are ignored. */
  rdf12?: boolean;
  /** Where triples go. */
  output: Quad[];
}

export interface Element {
  name: string;
  /** The local name, if the element is in the RDF namespace. */
  rdfName?: string;
  iri: Term;
  scope: Scope;
  syntax: Partial<Record<SyntaxAttribute, string>>;
  properties: [predicate: Term, value: string][];
}

export function fail(problem: string): never {
  throw new TrefoilError('RDF_SYNTAX', problem);
}

function isSyntaxAttribute(name: string): name is SyntaxAttribute {
  return (SYNTAX_ATTRIBUTES as readonly string[]).includes(name);
}

function iriOf(name: string, namespace: string, local: string): Term {
  if (namespace === '') fail(`"${excerpt(name)}" has no namespace, which every name in RDF/XML needs.`);
  return validIri(namespace + local);
}

export function readElement(tag: SaxesTagNS, outer: Scope): Element {
  const rdfName = tag.uri === RDF ? tag.local : undefined;
  const iri = iriOf(tag.name, tag.uri, tag.local);
  const element: Element = { name: tag.name, rdfName, iri, scope: outer, syntax: {}, properties: [] };
  const change = (inherited: Partial<Scope>): Scope => (element.scope = { ...element.scope, ...inherited });

  for (const { name, uri: declared, local, value } of Object.values(tag.attributes)) {
    const uri = declared === '' && UNPREFIXED.includes(local) ? RDF : declared;
    if (uri === RDF && isSyntaxAttribute(local)) element.syntax[local] = value;
    else if (uri === RDF && local === 'version') change({ rdf12: value !== '1.1' });
    else if (uri === XML && local === 'lang') change({ language: value });
    else if (uri === XML && local === 'base') {
      change({ base: outer.base || isAbsoluteIri(value) ? resolveInDocument(value, outer.base) : undefined });
    } else if (uri === ITS && local === 'dir') change({ direction: value });
    else if (uri === XMLNS || /^xml/i.test(name) || (uri === ITS && local === 'version')) continue;
    else if (uri === RDF && (SYNTAX_NAMES.has(local) || local === 'li' || local === 'Description')) {
      fail(`rdf:${local} is not allowed as an attribute.`);
    } else if (rdfName !== 'RDF') element.properties.push([iriOf(name, uri, local), value]);
  }
  return element;
}

/** Refuses the syntax attributes that are not among those allowed. */
export function allowOnly({ name, syntax }: Element, where: string, ...allowed: SyntaxAttribute[]): void {
  for (const attribute in syntax) {
    if (!(allowed as string[]).includes(attribute))
      fail(`rdf:${attribute} is not allowed on <${excerpt(name)}>, ${where}.`);
  }
}
