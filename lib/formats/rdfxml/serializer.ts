// Writes RDF/XML, one rdf:Description for each subject. A namespace first needed late is declared where it is used.
import {
  BLANK,
  datatypeOf,
  directionOf,
  IRI,
  kindOf,
  LANG_STRING,
  languageOf,
  partsOf,
  STRING,
  type Term,
  textOf,
  TRIPLE,
  TYPED,
} from '../../rdf/terms.js';
import { RDF } from '../../rdf/vocabulary.js';
import { notExpressible, type Prefixes, refuseNamedGraphs, type Serialize } from '../format.js';
import { groupQuads, type Properties, typeFirst, windowsOf } from '../grouping.js';
import { NAME_PART, NAME_START, writableLabel } from '../names.js';
import { Namespaces } from '../namespaces.js';
import { NOT_XML } from './entities.js';
import { escapeAttribute, escapeText, ITS, NC_NAME, SYNTAX_NAMES, XML, XMLNS } from './markup.js';

const TITLE = 'RDF/XML';
const STARTS_NAME = new RegExp(`[${NAME_START}_]`, 'u');
const IN_NAME = new RegExp(`[${NAME_PART}.]`, 'u');
const RESERVED_PREFIX = /^(?:xml|rdf$|its$|ns\d+$)/i;
const NOT_PROPERTIES = new Set([...SYNTAX_NAMES, 'li', 'Description'].map((name) => RDF + name));

function xmlTextOf(term: Term, text = textOf(term)): string {
  if (NOT_XML.test(text)) throw notExpressible(TITLE, 'a character that XML forbids', term);
  return text;
}

/** The longest XML name that an IRI ends in. */
function localNameOf(iri: string): string {
  const characters = [...iri];
  const tail = characters.slice(characters.findLastIndex((character) => !IN_NAME.test(character)) + 1).join('');
  const start = tail.search(STARTS_NAME);
  return start < 0 ? '' : tail.slice(start);
}

function reference(term: Term, attribute: 'about' | 'resource'): string {
  if (kindOf(term) === IRI) return `rdf:${attribute}="${escapeAttribute(xmlTextOf(term))}"`;
  // An XML name cannot start with a digit.
  return `rdf:nodeID="${writableLabel(textOf(term)).replace(/^(?=[\d_])/, '_')}"`;
}

class Writer {
  private readonly namespaces: Namespaces;
  /** The prefixes that the root element declares, by namespace. */
  private readonly declared = new Map([[RDF, 'rdf']]);
  private readonly names = new Map<Term, [name: string, declaration: string]>();
  private rootWritten = false;

  constructor(prefixes?: Prefixes) {
    this.namespaces = new Namespaces(prefixes, (prefix) => NC_NAME.test(prefix) && !RESERVED_PREFIX.test(prefix));
  }

  /** The start of the document the first time, and nothing after that. */
  endWindow(): string {
    this.names.clear();
    if (this.rootWritten) return '';
    this.rootWritten = true;
    const declarations = [...this.declared].map(([iri, prefix]) => `\n    xmlns:${prefix}="${escapeAttribute(iri)}"`);
    return `<?xml version="1.0" encoding="utf-8"?>\n<rdf:RDF${declarations.join('')}>\n`;
  }

  description(subject: Term, properties: Properties, indent: string): string {
    let text = `${indent}<rdf:Description ${reference(subject, 'about')}>\n`;
    for (const [predicate, objects] of typeFirst(properties)) {
      for (const object of objects) text += this.property(predicate, object, `${indent}  `);
    }
    return `${text}${indent}</rdf:Description>\n`;
  }

  private property(predicate: Term, object: Term, indent: string): string {
    const [name, declaration] = this.names.get(predicate) ?? this.nameOf(predicate);
    const start = `${indent}<${name}${declaration}`;
    const withText = (attributes: string): string =>
      `${start}${attributes}>${escapeText(xmlTextOf(object))}</${name}>\n`;
    switch (kindOf(object)) {
      case IRI:
      case BLANK:
        return `${start} ${reference(object, 'resource')}/>\n`;
      case STRING:
        return withText('');
      case LANG_STRING: {
        const direction = directionOf(object);
        const its = direction ? ` rdf:version="1.2" xmlns:its="${ITS}" its:version="2.0" its:dir="${direction}"` : '';
        return withText(` xml:lang="${languageOf(object)}"${its}`);
      }
      case TYPED:
        return withText(` rdf:datatype="${escapeAttribute(xmlTextOf(object, datatypeOf(object)))}"`);
      case TRIPLE: {
        const [subject, property, value] = partsOf(object);
        const triple = this.description(subject, new Map([[property, new Set([value])]]), `${indent}  `);
        return `${start} rdf:version="1.2" rdf:parseType="Triple">\n${triple}${indent}</${name}>\n`;
      }
    }
  }

  private nameOf(predicate: Term): [name: string, declaration: string] {
    const iri = xmlTextOf(predicate);
    const known = this.namespaces.find(iri, NC_NAME);
    const local = known ? iri.slice(known.iri.length) : localNameOf(iri);
    const namespace = iri.slice(0, iri.length - local.length);
    if (local === '' || namespace !== namespace.trim()) {
      throw notExpressible(TITLE, 'a predicate that does not end in an XML name', predicate);
    }
    if (NOT_PROPERTIES.has(iri) || namespace === XMLNS || namespace === XML) {
      throw notExpressible(TITLE, 'a predicate that is part of its own syntax', predicate);
    }
    const prefix = this.declared.get(namespace) ?? known?.prefix ?? `ns${this.declared.size}`;
    if (!this.rootWritten) this.declared.set(namespace, prefix);
    const declaration = this.declared.has(namespace) ? '' : ` xmlns:${prefix}="${escapeAttribute(namespace)}"`;
    const name: [string, string] = [`${prefix}:${local}`, declaration];
    this.names.set(predicate, name);
    return name;
  }
}

export const serializeRdfXml: Serialize = async function* (batches, options) {
  let writer: Writer | undefined;
  for await (const { quads } of windowsOf(batches)) {
    refuseNamedGraphs(TITLE, quads);
    writer ??= new Writer(options.prefixes);
    let text = '';
    for (const [subject, properties] of groupQuads(quads).get(undefined) ?? []) {
      text += writer.description(subject, properties, '  ');
    }
    yield writer.endWindow() + text;
  }
  yield '</rdf:RDF>\n';
};
