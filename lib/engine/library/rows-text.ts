// Writes rows of terms in a format for results, with the writers that the server uses.
import type { RowSource, Sink } from '../../formats/results/format.js';
import { RESULT_FORMATS, type ResultFormat } from '../../formats/results/names.js';
import { TrefoilError } from '../../rdf/errors.js';
import type { Term } from '../../rdf/terms.js';
import { excerpt } from '../../rdf/valid-terms.js';
import { checkAmount, checkOptions } from './arguments.js';
import { type Chunks, giveWay } from './chunks.js';
import type { Row } from './rows.js';

export type ResultFormatName = ResultFormat['name'];

export interface SerializeOptions {
  /** The most rows to write. */
  limit?: number;
  /** Namespaces by prefix, with which a table shortens IRIs. */
  prefixes?: Readonly<Record<string, string>>;
}

/** Gives every cell an id of its own, as if a query had made its term up. Only the last batch's can be looked up. */
function batchesOf(rows: Chunks<Row>, width: number, limit: number): RowSource {
  let terms: Term[] = [];
  let earlier = 0;
  return {
    terms: {
      identity: {},
      term: (id) => terms[-id - earlier - 1],
      page: () => {
        throw new TrefoilError('INVALID_STATE', 'These rows have no stored terms.');
      },
    },
    async next() {
      let chunk: readonly Row[] | undefined = [];
      while (chunk?.length === 0 && limit >= 1) {
        await giveWay();
        rows.check?.();
        chunk = await rows.next();
      }
      if (!chunk || limit < 1) return undefined;
      const taken = chunk.slice(0, limit);
      limit -= taken.length;
      earlier += terms.length;
      terms = [];
      const columns = Array.from({ length: width }, (_, column) =>
        Int32Array.from(taken, ({ [column]: term }) => (term ? -earlier - terms.push(term) : 0)),
      );
      return { length: taken.length, columns };
    },
  };
}

/** Closes the rows. */
export async function writeRows(
  rows: Chunks<Row>,
  variables: readonly string[],
  format: ResultFormatName,
  options: SerializeOptions,
  sink: Sink,
): Promise<void> {
  try {
    checkOptions(options, ['limit', 'prefixes']);
    const { limit = Infinity, prefixes } = options;
    checkAmount('limit', limit, 0);
    const names = RESULT_FORMATS.map(({ name }) => name);
    if (!names.includes(format)) {
      const problem = `Results have no format "${excerpt(String(format))}". Use one of: ${names.join(', ')}.`;
      throw new TrefoilError('UNKNOWN_FORMAT', problem);
    }
    const { RESULT_WRITERS } = await import('../../formats/results/writers.js');
    await RESULT_WRITERS[format].solutions(
      { variables, rows: batchesOf(rows, variables.length, limit), prefixes },
      sink,
    );
  } finally {
    rows.close();
  }
}
