// Results as a table for people to read in a terminal.
import { UNBOUND } from '../../rdf/ids.js';
import { datatypeOf, iri, IRI, kindOf, literal, type Term, textOf, TYPED } from '../../rdf/terms.js';
import { hexOf } from '../../rdf/valid-terms.js';
import { XSD } from '../../rdf/vocabulary.js';
import { termToText } from '../term-text.js';
import type { ResultWriter, Sink, Solutions } from './format.js';
import { standsBare } from './tsv.js';

/** Columns are as wide as this many first rows need. Later rows are written as they come. */
const MEASURED_ROWS = 1000;
/** A longer cell is shown whole, but does not widen its column. */
const WIDEST_COLUMN = 100;
const GAP = '  ';
/** What could move the cursor, recolour the screen or reorder the line. */
const HARMFUL = /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;
const PLAIN_ASCII = /^[ -~]*$/;
const LOCAL_NAME = /^(?:[\p{L}\p{N}_][\p{L}\p{N}_-]*)?$/u;

type Prefixes = readonly (readonly [prefix: string, namespace: string])[];

function show(term: Term, prefixes: Prefixes): string {
  const text = textOf(term);
  switch (kindOf(term)) {
    case IRI: {
      const found = prefixes.find(([, start]) => text.startsWith(start) && LOCAL_NAME.test(text.slice(start.length)));
      return found ? `${found[0]}:${text.slice(found[1].length)}` : termToText(term);
    }
    case TYPED:
      return standsBare(term) ? text : `${termToText(literal(text))}^^${show(iri(datatypeOf(term)), prefixes)}`;
    default:
      return termToText(term);
  }
}

async function solutions({ variables, rows, prefixes }: Solutions, sink: Sink): Promise<void> {
  const { default: stringWidth } = await import('string-width');
  const widthOf = (text: string): number => (PLAIN_ASCII.test(text) ? text.length : stringWidth(text));
  const known = Object.entries({ xsd: XSD, ...prefixes });
  const cellOf = (id: number): string =>
    id === UNBOUND ? '' : show(rows.terms.term(id), known).replace(HARMFUL, (character) => `\\u${hexOf(character)}`);

  let widths: number[] | undefined;
  let pending: string[][] = [];
  const flush = async (): Promise<void> => {
    if (!widths) {
      const measured = [variables, ...pending];
      widths = variables.map((_, column) =>
        measured.reduce((widest, row) => Math.max(widest, Math.min(WIDEST_COLUMN, widthOf(row[column]))), 0),
      );
      pending = [[...variables], widths.map((width) => '─'.repeat(width)), ...pending];
    }
    const sizes = widths;
    const padded = (cell: string, column: number): string =>
      cell + ' '.repeat(Math.max(0, sizes[column] - widthOf(cell)));
    await sink.write(pending.map((row) => row.map(padded).join(GAP).trimEnd() + '\n').join(''));
    pending = [];
  };

  let count = 0;
  for (let batch = await rows.next(); batch; batch = await rows.next()) {
    for (let row = 0; row < batch.length; row++) {
      pending.push(variables.map((_, column) => cellOf(batch.columns[column][row])));
      if (++count % MEASURED_ROWS === 0) await flush();
    }
  }
  await flush();
  await sink.write(`(${count} ${count === 1 ? 'row' : 'rows'})\n`);
}

export const table: ResultWriter = { boolean: (value) => `${value}\n`, solutions };
