// Builds the text of an rdf:parseType="Literal" element, in exclusive canonical XML (https://www.w3.org/TR/xml-exc-c14n/).
import type { SaxesTagNS } from '@rubensworks/saxes';
import { escapeAttribute, XMLNS } from './markup.js';

function compare(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

export class XmlLiteral {
  text = '';
  /** The open elements, each with the namespaces that it declared. */
  private readonly open: { name: string; declared: Map<string, string> }[] = [];

  get depth(): number {
    return this.open.length;
  }

  openTag(tag: SaxesTagNS): void {
    const attributes = Object.values(tag.attributes)
      .filter(({ uri }) => uri !== XMLNS)
      .sort((a, b) => compare(a.uri, b.uri) || compare(a.local, b.local));
    const declared = new Map<string, string>();
    for (const { prefix, uri } of [tag, ...attributes.filter(({ prefix }) => prefix !== '')]) {
      const inScope = this.open.findLast((outer) => outer.declared.has(prefix))?.declared.get(prefix) ?? '';
      if (prefix !== 'xml' && uri !== inScope) declared.set(prefix, uri);
    }
    this.open.push({ name: tag.name, declared });
    this.text += `<${tag.name}`;
    for (const [prefix, uri] of [...declared].sort(([a], [b]) => compare(a, b))) {
      this.text += ` xmlns${prefix && ':'}${prefix}="${escapeAttribute(uri)}"`;
    }
    for (const { name, value } of attributes) this.text += ` ${name}="${escapeAttribute(value)}"`;
    this.text += '>';
  }

  closeTag(): void {
    this.text += `</${this.open.pop()?.name}>`;
  }
}
