// Names and escapes of XML, as reading and writing both need them.
import { NAME_PART, NAME_START } from '../names.js';

export const XML = 'http://www.w3.org/XML/1998/namespace';
export const XMLNS = 'http://www.w3.org/2000/xmlns/';
export const ITS = 'http://www.w3.org/2005/11/its';

export const NC_NAME = new RegExp(`^[${NAME_START}_][${NAME_PART}.]*$`, 'u');

/** The names in the RDF namespace that are syntax, or once were, and so are never a class or a property. */
export const SYNTAX_NAMES: ReadonlySet<string> = new Set(
  'RDF ID about parseType resource nodeID datatype annotation annotationNodeID aboutEach aboutEachPrefix bagID'.split(
    ' ',
  ),
);

const ESCAPES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\t': '&#x9;',
  '\n': '&#xA;',
  '\r': '&#xD;',
};

/** As canonical XML does it. */
export function escapeText(text: string): string {
  return text.replace(/[&<>\r]/g, (character) => ESCAPES[character]);
}

export function escapeAttribute(text: string): string {
  return text.replace(/[&<"\t\n\r]/g, (character) => ESCAPES[character]);
}
