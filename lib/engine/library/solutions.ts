// The result set of a SELECT: rows of RDF/JS bindings, their variables and their order.
import type * as RDF from '@rdfjs/types';
import { fromRdfJsTerm, toRdfJsQuad, toRdfJsTerm } from '../../rdf/rdfjs.js';
import type { Term } from '../../rdf/terms.js';
import type { AnswerPart, SortKey } from '../tasks/answers.js';
import {
  type BindingsInput,
  checkOptions,
  invalid,
  isIterable,
  type Many,
  orderOf,
  type OrderInput,
  patternsOf,
  termsOf,
  variableName,
} from './arguments.js';
import type { PartSource } from './backend.js';
import { Bindings } from './bindings.js';
import { ChunkIterator, type Chunks, chunksOfArray, collect, derived, type Results, startingWith } from './chunks.js';
import { type ResultFormatName, type SerializeOptions, writeRows } from './rows-text.js';
import { type Cell, fillTemplate, joinRows, projectRows, type Row } from './rows.js';

type Name = string | RDF.Variable;

export interface Header {
  readonly variables: readonly string[];
  readonly order: readonly SortKey[];
}

function bindingsOf(variables: readonly string[], row: Row): RDF.Bindings {
  const bound = new Map<string, RDF.Term>();
  for (let column = 0; column < row.length; column++) {
    const term = row[column];
    if (term !== undefined) bound.set(variables[column], toRdfJsTerm(term));
  }
  return new Bindings(bound);
}

function distinctNames(variables: readonly Name[]): string[] {
  if (!Array.isArray(variables)) invalid('The variables must be an array of names.');
  return [...new Set(variables.map(variableName))];
}

/** As much of an order as can be told from these variables. */
function orderWithin(order: readonly SortKey[], variables: readonly string[]): readonly SortKey[] {
  const end = order.findIndex(({ variable }) => !variables.includes(variable));
  return end < 0 ? order : order.slice(0, end);
}

/** Is read once, by a loop or by a method, unless it is materialized. Leaving a loop early stops the query. */
export class Solutions implements Results<RDF.Bindings> {
  /** The names of the columns, without their question marks. */
  readonly variables: readonly string[];
  /** What the rows are known to be sorted by. */
  readonly order: readonly SortKey[];
  readonly #iterator: ChunkIterator<Row, RDF.Bindings>;
  readonly #kept: readonly Row[] | undefined;

  /** @internal */
  constructor({ variables, order }: Header, rows: Chunks<Row> | readonly Row[]) {
    this.variables = variables;
    this.order = order;
    this.#kept = 'next' in rows ? undefined : rows;
    this.#iterator = new ChunkIterator('next' in rows ? rows : chunksOfArray(rows), (row) =>
      bindingsOf(variables, row),
    );
  }

  /** A result set of any rows. `order` states how they are sorted, and sorts nothing. */
  static from(rows: Many<BindingsInput>, variables: readonly Name[], options: { order?: OrderInput } = {}): Solutions {
    if (!isIterable(rows)) invalid('The rows must be an array or another iterable.');
    checkOptions(options, ['order']);
    const names = distinctNames(variables);
    async function* chunks(): AsyncGenerator<Row[], void> {
      for await (const row of rows) {
        const terms = termsOf(row, true);
        yield [names.map((name) => terms.get(name))];
      }
    }
    return new Solutions({ variables: names, order: orderOf(options.order, names) }, derived(chunks()));
  }

  [Symbol.asyncIterator](): AsyncIterableIterator<RDF.Bindings> {
    return this.#kept ? new Solutions(this, this.#take()) : this;
  }

  next(): Promise<IteratorResult<RDF.Bindings>> {
    return this.#iterator.next();
  }

  return(): Promise<IteratorResult<RDF.Bindings>> {
    return this.#iterator.return();
  }

  async toArray(): Promise<RDF.Bindings[]> {
    return new ChunkIterator(this.#take(), (row) => bindingsOf(this.variables, row)).toArray();
  }

  /** Reads the rows into memory, where they can be read any number of times. */
  async materialize(): Promise<Solutions & { readonly length: number }> {
    const rows = await collect(this.#take());
    return Object.assign(new Solutions(this, rows), { length: rows.length });
  }

  /** Only these columns, in this order. Equal rows all stay. */
  project(...variables: Name[]): Solutions {
    const names = distinctNames(variables);
    const columns = names.map((name) => this.#columnOf(name));
    return new Solutions(
      { variables: names, order: orderWithin(this.order, names) },
      projectRows(this.#take(), columns),
    );
  }

  /** The natural join, in the order of these rows. It keeps `other` in memory, so that should be the smaller. */
  join(other: Solutions): Solutions {
    if (!(other instanceof Solutions)) invalid('join() takes a result set. Await select(), or use Solutions.from().');
    if (other === this && !this.#kept) invalid('A result set is read once. To join it with itself, materialize it.');
    const shared = other.variables.map((name) => this.variables.indexOf(name));
    const variables = [...new Set([...this.variables, ...other.variables])];
    return new Solutions({ variables, order: this.order }, joinRows(this.#take(), other.#take(), shared));
  }

  /** Fills in a template for each row: quads with variables, or the names of subject, predicate, object and graph. */
  toQuads(template: RDF.Quad | Iterable<RDF.Quad>): Results<RDF.Quad>;
  toQuads(subject: Name, predicate: Name, object: Name, graph?: Name): Results<RDF.Quad>;
  toQuads(
    first: RDF.Quad | Iterable<RDF.Quad> | Name,
    predicate?: Name,
    object?: Name,
    graph?: Name,
  ): Results<RDF.Quad> {
    const column = (name: unknown): Cell => this.#columnOf(variableName(name as Name));
    const cell = (term: RDF.Term): Cell => (term?.termType === 'Variable' ? column(term) : fromRdfJsTerm(term));
    const template =
      predicate === undefined
        ? patternsOf(first as RDF.Quad, cell)
        : [[column(first), column(predicate), column(object), graph === undefined ? graph : column(graph)] as const];
    return new ChunkIterator(fillTemplate(this.#take(), template), toRdfJsQuad);
  }

  /** The rows as one text: `json`, `xml`, `table`, `csv`, `tsv` or `csv-spreadsheet`. */
  async serialize(format: ResultFormatName, options: SerializeOptions = {}): Promise<string> {
    const chunks: Buffer[] = [];
    await writeRows(this.#take(), this.variables, format, options, {
      write: (chunk) => void chunks.push(Buffer.from(chunk)),
    });
    return Buffer.concat(chunks).toString();
  }

  /** Writes the same text to a stream as the rows come, and leaves the stream open. */
  async writeTo(
    stream: NodeJS.WritableStream,
    format: ResultFormatName,
    options: SerializeOptions = {},
  ): Promise<void> {
    if (typeof stream?.write !== 'function') invalid('writeTo() takes a stream, such as fs.createWriteStream(path).');
    let failed = false;
    const write = (chunk: Uint8Array | string): Promise<void> =>
      new Promise((resolve, reject) =>
        stream.write(Buffer.from(chunk), (error) => {
          failed = Boolean(error);
          return error ? reject(error) : resolve();
        }),
      );
    // A failed write is told to its callback, and afterwards as an event, which would end the process if unheard.
    const ignore = (): void => undefined;
    stream.once('error', ignore);
    try {
      await writeRows(this.#take(), this.variables, format, options, { write });
    } finally {
      if (!failed) stream.off('error', ignore);
    }
  }

  #take(): Chunks<Row> {
    return this.#kept ? chunksOfArray(this.#kept) : this.#iterator.rest();
  }

  #columnOf(name: string): number {
    const column = this.variables.indexOf(name);
    if (column < 0) invalid(`The results have no variable ?${name}, only: ${this.variables.join(', ') || 'none'}.`);
    return column;
  }
}

function rowsOfPart({ variables: { length: width }, length, terms }: AnswerPart): Row[] {
  const rows = new Array<Row>(length);
  for (let row = 0; row < length; row++) rows[row] = terms.slice(row * width, (row + 1) * width);
  return rows;
}

/** Waits for the first part, so that a query which cannot run fails here and not in the loop. */
export async function openRows(parts: PartSource): Promise<[Header, Chunks<Row>]> {
  try {
    const first = (await parts.next()) as AnswerPart;
    const rest = { ...parts, next: () => parts.next().then((part) => part && rowsOfPart(part)) };
    return [first, startingWith(rowsOfPart(first), rest)];
  } catch (error) {
    parts.close();
    throw error;
  }
}

export async function solutionsOf(parts: PartSource): Promise<Solutions> {
  return new Solutions(...(await openRows(parts)));
}

export async function triplesOf(parts: PartSource): Promise<Results<RDF.Quad>> {
  const [, rows] = await openRows(parts);
  return new ChunkIterator(rows, (row) => {
    const [subject, predicate, object] = row as Term[];
    return toRdfJsQuad({ subject, predicate, object });
  });
}
