// What an idle worker does to help with another worker's query.
import {
  ABANDONED,
  claimFrom,
  type MapResult,
  type MapTask,
  NEXT_PART,
  PARTS,
  type PartSource,
} from '../exec/map-task.js';
import { RowBuffer } from '../exec/row-buffer.js';
import { TrefoilError } from '../rdf/errors.js';
import type { Term } from '../rdf/terms.js';
import type { Snapshot } from '../store/snapshot.js';
import type { QueryOptions } from './answer.js';
import { Execution } from './query-execution.js';

/** The snapshot must be the version that the task was planned for. */
export async function runMapTask(snapshot: Snapshot, task: MapTask, options: QueryOptions): Promise<MapResult> {
  const parts: number[] = [];
  function checkpoint(): void {
    options.checkpoint?.();
    const tooLate = parts.length === 0 && Atomics.load(task.progress, NEXT_PART) >= PARTS;
    if (tooLate || Atomics.load(task.progress, ABANDONED))
      throw new TrefoilError('CANCELLED', 'No help is needed any more.');
  }
  checkpoint();
  return { parts, ...(await runParts(snapshot, task, claimFrom(task, parts), { ...options, checkpoint })) };
}

/** The rows of a map step for all the parts that it is handed. */
export async function runParts(
  snapshot: Snapshot,
  task: Omit<MapTask, 'progress'>,
  parts: PartSource,
  options: QueryOptions,
): Promise<Omit<MapResult, 'parts'>> {
  const execution = new Execution(snapshot, { ...options, helpers: undefined }, { now: task.now });
  const rows = new RowBuffer(task.plan.variables.length, execution.memory);
  const root = execution.build(task.plan, { parts });
  try {
    root.open();
    for (let batch = await root.next(); batch; batch = await root.next()) rows.append(batch);
    const columns = rows.columns.map((column) => column.slice(0, rows.length));
    const madeUp = new Map<number, Term>();
    for (const column of columns) for (const id of column) if (id < 0) madeUp.set(id, execution.terms.term(id));
    return { length: rows.length, columns, madeUp };
  } finally {
    root.close();
    execution.memory.close();
  }
}
