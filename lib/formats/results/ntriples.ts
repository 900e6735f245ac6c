// Rows of three ids as N-Triples, and of four as N-Quads.
import type { TermSyntax } from '../../kernels/results/portable.js';
import { BLANK, IRI, LANG_STRING, STRING, TYPED } from '../../rdf/terms.js';
import { termToText } from '../term-text.js';
import { type RowSource, type Sink, writeDocument } from './format.js';

const SPECIAL = /["\\\p{Cc}]/u;

export const N_TRIPLES_SYNTAX: TermSyntax = {
  encode: termToText,
  special: { [IRI]: SPECIAL, [BLANK]: /\W/, [STRING]: SPECIAL, [LANG_STRING]: SPECIAL, [TYPED]: SPECIAL },
};

export function writeStatements(rows: RowSource, columns: 3 | 4, sink: Sink): Promise<void> {
  const cells = Array.from({ length: columns }, () => ({ first: '', later: ' ', unbound: '' }));
  const layout = { syntax: N_TRIPLES_SYNTAX, open: '', cells, close: ' .\n' };
  return writeDocument({ head: '', layout, tail: '' }, rows, sink);
}
