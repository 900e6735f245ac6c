// Reads RDF/XML: saxes checks the XML, and its events go to the grammar.
import { SaxesParser } from '@rubensworks/saxes';
import { isValidIri } from '../../rdf/iri.js';
import { excerpt, termTooLong } from '../../rdf/valid-terms.js';
import type { Parse } from '../format.js';
import { errorAt, placed } from '../place.js';
import { decodeUtf8, MAX_PENDING_TEXT } from '../text.js';
import { fail } from './element.js';
import { Entities } from './entities.js';
import { Grammar } from './grammar.js';

export const parseRdfXml: Parse = async function* (bytes, { file, baseIRI, onPrefix }) {
  const xml = new SaxesParser({ xmlns: true, position: false });
  const grammar = new Grammar(baseIRI);
  const entities = new Entities();
  // The characters since the last tag, which saxes may all be holding.
  let pending = 0;

  function hold(length: number): void {
    if ((pending += length) > MAX_PENDING_TEXT) throw termTooLong();
  }
  /** saxes takes all that follows an ampersand for a name, up to the next semicolon or the end. */
  function bareAmpersand(following: string): Error {
    const problem = `An ampersand is written &amp;, also in a URL: &${excerpt(following.split(/[\s<>"']/, 1)[0], 30)}`;
    return errorAt('RDF_SYNTAX', problem, { file, line: xml.line - following.split('\n').length + 1 });
  }
  function expand(name: string): string {
    if (/[\s<>"'&=]/.test(name)) throw bareAmpersand(name);
    const text = entities.expand(name);
    hold(text.length);
    return text;
  }

  xml.ENTITIES = new Proxy({}, { get: (_, name) => expand(String(name)) });
  xml.on('doctype', (doctype) => entities.declare(doctype));
  xml.on('opentag', (tag) => {
    pending = 0;
    for (const prefix in tag.ns)
      if (prefix !== '' && prefix !== 'xml' && isValidIri(tag.ns[prefix])) onPrefix?.(prefix, tag.ns[prefix]);
    grammar.openTag(tag);
  });
  xml.on('closetag', () => grammar.closeTag());
  xml.on('text', (text) => grammar.text(text));
  xml.on('cdata', (text) => grammar.text(text));
  xml.on('comment', (text) => grammar.markup(`<!--${text}-->`));
  xml.on('processinginstruction', ({ target, body }) => grammar.markup(`<?${target}${body && ' '}${body}?>`));
  xml.on('error', ({ message }) => fail(`The XML is not well formed: ${message.replace(/\.?$/, '.')}`));

  function feed(text: string | null): void {
    try {
      entities.noteInput(text?.length ?? 0);
      hold(text?.length ?? 0);
      xml.write(text);
    } catch (error) {
      throw placed(error, { file, line: xml.line, column: Math.max(1, xml.column) });
    }
  }

  for await (const text of decodeUtf8(bytes, file)) {
    feed(text);
    if (grammar.quads.length > 0) yield grammar.quads.splice(0);
  }
  const { entity: unended } = xml as unknown as { entity?: string };
  if (unended) throw bareAmpersand(unended);
  feed(null);
};
