// The RDFa attributes that state one triple. Each element names its own subject, so a template may nest them freely.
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
import { escapeHtml } from './render.js';

function reference(term: Term): string {
  return kindOf(term) === BLANK ? `_:${writableLabel(textOf(term))}` : textOf(term);
}

/** HTML for an element without content of its own; '' for a triple term, which RDFa cannot state. */
export function rdfaOf({ subject, predicate, object }: Quad): string {
  const kind = kindOf(object);
  if (kind === TRIPLE) return '';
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
