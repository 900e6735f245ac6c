// Workload files: one query a line, with its right answer, and the check of a reply against that answer.
import { readFileSync } from 'node:fs';
import { parse } from 'node:path';
import { Parser, Store } from 'n3';
import { z } from 'zod';
import { messageOf } from '../lib/rdf/errors.js';
import { type Reply, bodyOf, returnsGraph } from './client.js';

const querySchema = z.object({
  name: z.string(),
  group: z.string(),
  query: z.string(),
  /** Rows, or triples for a graph. */
  rows: z.int().nonnegative(),
  /** The value of a single count or sum. */
  value: z.union([z.string(), z.number()]).optional(),
});

export type WorkloadQuery = z.infer<typeof querySchema>;

export interface Workload {
  name: string;
  queries: WorkloadQuery[];
}

interface JsonResults {
  results: { bindings: Record<string, { value: string }>[] };
}

export function readWorkload(path: string): Workload {
  const queries: WorkloadQuery[] = [];
  for (const [index, line] of readFileSync(path, 'utf8').split('\n').entries()) {
    if (!line.trim()) continue;
    try {
      const query = querySchema.parse(JSON.parse(line.trim()));
      if (queries.some(({ name }) => name === query.name)) throw new Error(`the name ${query.name} is used twice`);
      queries.push(query);
    } catch (error) {
      const cause = error instanceof z.ZodError ? z.prettifyError(error) : messageOf(error);
      throw new Error(`${path}, line ${index + 1}: ${cause}`, { cause: error });
    }
  }
  if (queries.length === 0) throw new Error(`${path} has no queries.`);
  return { name: parse(path).name, queries };
}

/** How many rows a body has, and the first value of the first. */
export function readAnswer(query: string, body: string): { rows: number; value?: string } {
  if (returnsGraph(query)) return { rows: new Store(new Parser().parse(body)).size };
  const { bindings } = (JSON.parse(body) as JsonResults).results;
  return { rows: bindings.length, value: Object.values(bindings.at(0) ?? {}).at(0)?.value };
}

/** What is wrong with a reply, or undefined if it is the right answer. */
export function findMistake(expected: WorkloadQuery, reply: Reply): string | undefined {
  const body = bodyOf(reply);
  if (reply.status !== 200) return `HTTP ${reply.status}: ${body.slice(0, 200).trim().split('\n')[0]}`;
  try {
    const { rows, value } = readAnswer(expected.query, body);
    if (rows !== expected.rows) return `${rows} rows, not ${expected.rows}`;
    if (expected.value === undefined || value === String(expected.value)) return undefined;
    return value && Number(value) === Number(expected.value) ? undefined : `the value ${value}, not ${expected.value}`;
  } catch (error) {
    return `an unreadable answer (${messageOf(error)})`;
  }
}
