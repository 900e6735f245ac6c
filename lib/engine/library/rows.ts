// Solutions as rows of terms, and what result sets do with them: project, join, and fill a template.
import { randomUUID } from 'node:crypto';
import { BLANK, blank, IRI, kindOf, type Quad, type Term } from '../../rdf/terms.js';
import { isResource } from '../../rdf/valid-terms.js';
import { CHUNK_ITEMS, type Chunks, collect, derived, eachChunk, giveWay } from './chunks.js';

/** A term for each variable, or undefined where it is unbound. */
export type Row = readonly (Term | undefined)[];

/** A term, or the number of a column. */
export type Cell = Term | number;
export type Template = readonly (readonly [subject: Cell, predicate: Cell, object: Cell, graph: Cell | undefined])[];

/** How many pairs of rows a join compares between two looks at the clock. */
const PAIRS_PER_STEP = 1 << 16;

function mapChunks<From, To>(source: Chunks<From>, change: (chunk: readonly From[]) => To[]): Chunks<To> {
  return { ...source, next: () => source.next().then((chunk) => chunk && change(chunk)) };
}

/** A column of -1 is unbound. */
export function projectRows(rows: Chunks<Row>, columns: readonly number[]): Chunks<Row> {
  return mapChunks(rows, (chunk) => chunk.map((row) => columns.map((column) => row[column])));
}

/**
 * The natural join, in the order of the left rows. `shared[c]` is the left column of the right's column c, or -1 for
 * one that is added to the left's. The right rows are kept in memory.
 */
export function joinRows(left: Chunks<Row>, right: Chunks<Row>, shared: readonly number[]): Chunks<Row> {
  const pairs = shared.flatMap((own, other) => (own < 0 ? [] : { own, other }));
  const merge = (row: Row, match: Row): Row => {
    const merged = [...row];
    shared.forEach((own, other) => (own < 0 ? merged.push(match[other]) : (merged[own] ??= match[other])));
    return merged;
  };

  async function* joined(): AsyncGenerator<Row[], void> {
    const all = await collect(right);
    const keys = pairs.filter(({ other }) => all.every((row) => row[other] !== undefined));
    const table = new Map<string, Row[]>();
    for (const [position, row] of all.entries()) {
      const key = JSON.stringify(keys.map(({ other }) => row[other]));
      if (!table.get(key)?.push(row)) table.set(key, [row]);
      if (position % CHUNK_ITEMS === 0) await giveWay();
    }
    const output: Row[] = [];
    let compared = 0;
    for await (const chunk of eachChunk(left)) {
      for (const row of chunk) {
        const key = keys.map(({ own }) => row[own]);
        for (const match of key.includes(undefined) ? all : (table.get(JSON.stringify(key)) ?? [])) {
          const agree = pairs.every(({ own, other }) => !row[own] || !match[other] || row[own] === match[other]);
          if (agree) output.push(merge(row, match));
          if (output.length === CHUNK_ITEMS || ++compared % PAIRS_PER_STEP === 0) yield output.splice(0);
        }
      }
      yield output.splice(0);
    }
  }
  return derived(joined(), left, right);
}

/** As in CONSTRUCT, blank nodes are new for each row, and a quad that is incomplete or is not RDF is left out. */
export function fillTemplate(rows: Chunks<Row>, template: Template): Chunks<Quad> {
  const scope = `r${randomUUID().replaceAll('-', '')}_`;
  let count = 0;
  const quadsOf = (row: Row): Quad[] => {
    const prefix = `${scope}${count++}`;
    const termOf = (cell: Cell | undefined): Term | undefined => {
      if (typeof cell === 'number') return row[cell];
      return cell && kindOf(cell) === BLANK ? blank(prefix + cell) : cell;
    };
    return template.flatMap((cells) => {
      const [subject, predicate, object, graph] = cells.map(termOf);
      if (!subject || !predicate || !object || !isResource(subject) || kindOf(predicate) !== IRI) return [];
      return cells[3] === undefined || (graph && isResource(graph)) ? { subject, predicate, object, graph } : [];
    });
  };
  return mapChunks(rows, (chunk) => chunk.flatMap(quadsOf));
}
