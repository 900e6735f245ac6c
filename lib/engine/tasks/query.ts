// What a query worker does with a query: writes its answer in a format, or explains it.
import { requireFormat, WRITABLE_FORMATS } from '../../formats/registry.js';
import type { Sink } from '../../formats/results/format.js';
import { RESULT_FORMATS, type ResultFormat } from '../../formats/results/names.js';
import { writeStatements } from '../../formats/results/ntriples.js';
import { RESULT_WRITERS } from '../../formats/results/writers.js';
import { TrefoilError } from '../../rdf/errors.js';
import type { Quad, Term } from '../../rdf/terms.js';
import type { Dataset, Query } from '../../sparql/algebra.js';
import { parseQuery } from '../../sparql/parse.js';
import type { Snapshot } from '../../store/snapshot.js';
import type { QueryOptions, Rows } from '../answer.js';
import { type ExplanationFormat, formatExplanation } from '../explain-formats.js';
import { explainQuery, type Explanation } from '../explain.js';
import { runQuery } from '../query.js';
import { VOLATILE } from './names.js';

export interface QueryArgs {
  readonly text: string;
  readonly baseIRI?: string;
  readonly dataset?: Dataset;
  readonly bindings?: Readonly<Record<string, Term>>;
}

/** The words that can make two runs differ, or an escape that may hide one. A false alarm only costs caching. */
const MAY_VARY = /(?:now|rand|uuid|bnode)\s*[(#]|(?<![/#:?])service\b|\\u/i;

function optionsFor({ dataset, bindings }: QueryArgs, options: QueryOptions): QueryOptions {
  return dataset || bindings ? { ...options, dataset, bindings } : options;
}

function notAcceptable(
  query: Query,
  formats: readonly { name: string; mediaTypes: readonly string[] }[],
): TrefoilError {
  const list = formats.map(({ name, mediaTypes }) => `${name} (${mediaTypes[0]})`).join(', ');
  return new TrefoilError('NOT_ACCEPTABLE', `The answer to ${query.form.toUpperCase()} can be had as one of: ${list}.`);
}

async function* triplesOf(rows: Rows): AsyncGenerator<Quad[]> {
  const { terms } = rows;
  for (let batch = await rows.next(); batch; batch = await rows.next()) {
    const [s, p, o] = batch.columns;
    yield Array.from({ length: batch.length }, (_, i) => ({
      subject: terms.term(s[i]),
      predicate: terms.term(p[i]),
      object: terms.term(o[i]),
    }));
  }
}

/** There is a format for either kind of answer, unless the client takes none of that kind. */
export async function writeAnswer(
  snapshot: Snapshot,
  args: QueryArgs & { readonly resultFormat?: string; readonly graphFormat?: string },
  options: QueryOptions,
  output: Sink & { label?: string },
): Promise<void> {
  const query = parseQuery(args.text, args);
  const isGraph = query.form === 'construct' || query.form === 'describe';
  const format = isGraph ? args.graphFormat : args.resultFormat;
  if (format === undefined) throw notAcceptable(query, isGraph ? WRITABLE_FORMATS : RESULT_FORMATS);
  output.label = (isGraph ? 'graph' : 'results') + (MAY_VARY.test(args.text) ? VOLATILE : '');

  const answer = await runQuery(snapshot, query, optionsFor(args, options));
  const writer = RESULT_WRITERS[format as ResultFormat['name']];
  if (answer.type === 'boolean') return output.write(writer.boolean(answer.value));
  try {
    if (answer.type === 'bindings') {
      await writer.solutions({ variables: answer.variables, rows: answer.rows, prefixes: query.prefixes }, output);
    } else if (format === 'ntriples' || format === 'nquads') {
      await writeStatements(answer.rows, 3, output);
    } else {
      const prefixes = { ...snapshot.prefixes, ...answer.prefixes };
      for await (const text of requireFormat(format).serialize(triplesOf(answer.rows), { prefixes }))
        await output.write(text);
    }
  } finally {
    answer.rows.close();
  }
}

export function explain(
  snapshot: Snapshot,
  args: QueryArgs & { readonly analyze?: boolean },
  options: QueryOptions,
): Promise<Explanation> {
  return explainQuery(snapshot, parseQuery(args.text, args), { ...optionsFor(args, options), analyze: args.analyze });
}

export async function explainAsText(
  snapshot: Snapshot,
  args: QueryArgs & { readonly analyze: boolean; readonly format: ExplanationFormat },
  options: QueryOptions,
  output: Sink,
): Promise<void> {
  await output.write(formatExplanation(await explain(snapshot, args, options), args.format).trimEnd() + '\n');
}
