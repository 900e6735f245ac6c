// The ways in which an IRI and the URL that asks for it can be spelt: https://www.rfc-editor.org/rfc/rfc3987#section-3.

const ESCAPE = /%[0-9a-f]{2}/gi;
const NON_ASCII_ESCAPES = /(?:%[89a-f][0-9a-f])+/gi;
const NOT_IN_URLS = /[^\x21-\x7e]+|["<>\\^`{|}]/g;

/** Percent-encodes what a URL cannot hold, and leaves existing escapes alone. */
export function toUrl(iri: string): string {
  return iri.toWellFormed().replace(NOT_IN_URLS, encodeURIComponent);
}

/** Leaves escapes that are not UTF-8 as they are. */
function decoded(text: string, decode = decodeURIComponent): string {
  try {
    return decode(text);
  } catch {
    return text;
  }
}

/** What the path of a request may stand for in an IRI, the most literal first. */
export function spellingsOf(path: string): string[] {
  if (!path.includes('%')) return [path];
  const spellings = [
    path,
    path.replace(NON_ASCII_ESCAPES, (escapes) => decoded(escapes)),
    path.replace(ESCAPE, (escape) => escape.toUpperCase()),
    path.replace(ESCAPE, (escape) => escape.toLowerCase()),
    decoded(path, decodeURI),
  ];
  return [...new Set(spellings)];
}

/** The end of an IRI, as a name for what has no label. */
export function localName(iri: string): string {
  const trimmed = iri.slice(0, iri.length - (/[/#]$/.test(iri) ? 1 : 0));
  const start = Math.max(trimmed.lastIndexOf('/'), trimmed.lastIndexOf('#')) + 1;
  return decoded(trimmed.slice(start)) || iri;
}

export function isWebIri(iri: string): boolean {
  return /^https?:\/\/[^/]/i.test(iri);
}

/** Whether a page may link to the IRI itself. Other schemes can run code or open programs. */
export function isLinkable(iri: string): boolean {
  return isWebIri(iri) || /^mailto:/i.test(iri);
}
