// SPARQL results as comma-separated values (https://www.w3.org/TR/sparql12-results-csv-tsv/#csv), and a variant that
// is safe to open in a spreadsheet.
import type { TermSyntax } from '../../kernels/results/portable.js';
import {
  BLANK,
  datatypeOf,
  IRI,
  isLiteralKind,
  kindOf,
  LANG_STRING,
  partsOf,
  STRING,
  type Term,
  textOf,
  TRIPLE,
  TYPED,
} from '../../rdf/terms.js';
import { XSD, XSD_STRING } from '../../rdf/vocabulary.js';
import { termToText } from '../term-text.js';
import { delimitedCells, type ResultWriter, writeDocument } from './format.js';

const BYTE_ORDER_MARK = '\ufeff';
const NEEDS_QUOTES = /[",\r\n]/;
const SPECIAL = /[",\p{Cc}]/u;
/** With the full-width forms, which some spreadsheets take for the plain ones. */
const STARTS_LIKE_FORMULA = /^(?:[\t\r\n]|[\s\p{Cc}]*[-=+@＝＋－＠])/u;
const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;

function quoted(text: string): string {
  return `"${text.replaceAll('"', '""')}"`;
}

function fieldText(term: Term): string {
  const kind = kindOf(term);
  if (kind !== TRIPLE) return kind === BLANK ? termToText(term) : textOf(term);
  const parts = partsOf(term).map((part) => (isLiteralKind(kindOf(part)) ? quoted(textOf(part)) : fieldText(part)));
  return `<<( ${parts.join(' ')} )>>`;
}

const plain: TermSyntax = {
  encode(term) {
    const text = fieldText(term);
    return NEEDS_QUOTES.test(text) ? quoted(text) : text;
  },
  special: { [IRI]: SPECIAL, [BLANK]: /\W/, [STRING]: SPECIAL, [LANG_STRING]: SPECIAL, [TYPED]: SPECIAL },
};

const spreadsheet: TermSyntax = {
  encode(term) {
    const text = fieldText(term);
    const datatype = datatypeOf(term);
    if (datatype.startsWith(XSD) && datatype !== XSD_STRING && NUMBER.test(text)) return text;
    // All text is quoted, since a spreadsheet may also start a cell at a semicolon or a tab.
    return quoted(STARTS_LIKE_FORMULA.test(text) ? `'${text}` : text);
  },
  // An IRI starts with a letter.
  special: { [IRI]: SPECIAL },
};

function writer(syntax: TermSyntax, start: string): ResultWriter {
  return {
    boolean: (value) => `${start}${value}\r\n`,
    solutions({ variables, rows }, sink) {
      const layout = { syntax, open: '', cells: delimitedCells(variables.length, ','), close: '\r\n' };
      return writeDocument({ head: `${start}${variables.join(',')}\r\n`, layout, tail: '' }, rows, sink);
    },
  };
}

export const csv = writer(plain, '');
export const csvSpreadsheet = writer(spreadsheet, BYTE_ORDER_MARK);
