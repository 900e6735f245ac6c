// IRIs as text: which ones RDF takes, and how a relative reference is resolved. Nothing is ever normalised.

const SCHEME = /^[A-Za-z][A-Za-z0-9+.-]*:/;
// eslint-disable-next-line no-control-regex
const FORBIDDEN = /[\x00-\x20<>"{}|^`\\]/;
const COMPONENTS = /^([A-Za-z][A-Za-z0-9+.-]*:)?(\/\/[^/?#]*)?([^?#]*)(\?[^#]*)?(#.*)?$/s;

/** Whether the text starts with a scheme, and so needs no base. It may have a fragment. */
export function isAbsoluteIri(text: string): boolean {
  return SCHEME.test(text);
}

/** The position of the first character that no RDF syntax allows in an IRI, or -1. */
export function findForbiddenInIri(text: string): number {
  return text.search(FORBIDDEN);
}

/** Percent-encodes the characters that no RDF syntax allows in an IRI. URLs may have a few of them. */
export function escapeIri(text: string): string {
  return text.replace(new RegExp(FORBIDDEN, 'g'), encodeURIComponent);
}

/** Whether the text can be an IRI term: absolute, Unicode, and free of forbidden characters. */
export function isValidIri(text: string): boolean {
  return SCHEME.test(text) && !FORBIDDEN.test(text) && text.isWellFormed();
}

/** Each component keeps its delimiter, so an empty one (`?`) differs from an absent one. */
function split(text: string): Record<'scheme' | 'authority' | 'path' | 'query' | 'fragment', string> {
  const [, scheme = '', authority = '', path = '', query = '', fragment = ''] = COMPONENTS.exec(text) ?? [];
  return { scheme, authority, path, query, fragment };
}

/** https://www.rfc-editor.org/rfc/rfc3986#section-5.2.4 */
function removeDotSegments(path: string): string {
  if (!path.startsWith('.') && !path.includes('/.')) return path;
  const output: string[] = [];
  for (let start = 0; start < path.length;) {
    const slash = path.indexOf('/', start + 1);
    const end = slash < 0 ? path.length : slash;
    const segment = path.slice(start, end);
    start = end;
    if (segment === '.' || segment === '..') start++;
    else if (segment === '/.' || segment === '/..') {
      if (segment === '/..') output.pop();
      if (slash < 0) output.push('/');
    } else output.push(segment);
  }
  return output.join('');
}

/**
 * Resolves a reference against an absolute base, by https://www.rfc-editor.org/rfc/rfc3986#section-5.2.
 * As RDF requires, a reference that is already absolute is returned as it is, dot segments and all.
 */
export function resolveIri(reference: string, base: string): string {
  if (isAbsoluteIri(reference)) return reference;
  const { authority, path, query, fragment } = split(reference);
  const from = split(base);
  if (authority) return from.scheme + authority + removeDotSegments(path) + query + fragment;
  const root = from.scheme + from.authority;
  if (!path) return root + from.path + (query || from.query) + fragment;
  const folder = from.authority && !from.path ? '/' : from.path.slice(0, from.path.lastIndexOf('/') + 1);
  return root + removeDotSegments(path.startsWith('/') ? path : folder + path) + query + fragment;
}
