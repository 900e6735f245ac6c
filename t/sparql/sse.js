// Writes algebra as a short S-expression, for tests to compare. IRIs in the namespace `x:` are written `:name`.
import { termToText } from '#lib/formats/term-text.js';

export function sse(value) {
  if (value === undefined) return 'UNDEF';
  if (Array.isArray(value)) return `[${value.map(sse).join(' ')}]`;
  if (typeof value === 'string' && /^[<_"@^][^=]/.test(value)) {
    return termToText(value)
      .replace(/^<x:(.*)>$/, ':$1')
      .replace(/^"(.*)"\^\^<.*#integer>$/, '$1');
  }
  if (typeof value !== 'object') return String(value);
  if (value.type === 'term' || value.type === 'variable') return sse(value[value.type]);
  if (value.type === 'call') return `(${[value.name, ...value.args.map(sse)].join(' ')})`;
  if (value.type === 'bgp') return `{${value.triples.map((triple) => sse(triple).slice(1, -1)).join(' . ')}}`;
  return `(${Object.values(value).map(sse).join(' ')})`;
}
