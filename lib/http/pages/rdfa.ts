// The RDFa attributes that state one triple. Each element names its own subject, so a template may nest them freely.
import { escapeHtml } from '../../formats/html.js';
import { writableLabel } from '../../formats/names.js';
import {
  BLANK,
  datatypeOf,
  IRI,
  kindOf,
  languageOf,
  type Quad,
  type Term,
  textOf,
  TRIPLE,
  TYPED,
} from '../../rdf/terms.js';
import { RDF } from '../../rdf/vocabulary.js';

/** RDFa takes such a literal only from live markup, which data must never become. */
const MARKUP = [`${RDF}XMLLiteral`, `${RDF}HTML`];

function reference(term: Term): string {
  return kindOf(term) === BLANK ? `_:${writableLabel(textOf(term))}` : textOf(term);
}

/** HTML for an element without content of its own; '' for an object that RDFa cannot state so. */
export function rdfaOf({ subject, predicate, object }: Quad): string {
  const kind = kindOf(object);
  if (kind === TRIPLE || MARKUP.includes(datatypeOf(object)) || textOf(object).includes('\0')) return '';
  const attributes: Record<string, string> = { about: reference(subject), property: textOf(predicate) };
  if (kind === IRI || kind === BLANK) attributes.resource = reference(object);
  else {
    attributes.content = textOf(object);
    // An empty language keeps a plain string from taking that of the page.
    if (kind === TYPED) attributes.datatype = datatypeOf(object);
    else attributes.lang = languageOf(object);
  }
  const written = Object.entries(attributes).map(([name, value]) => `${name}="${escapeHtml(value)}"`);
  return `<span ${written.join(' ')}></span>`;
}
