// Lends idle workers to a query that has split a step into parts. A helper gives way to any real job.
import type { MapResult, MapTask } from '../../exec/map-task.js';
import type { runMapTask } from '../parallel.js';
import { cancelled, type TaskName, taskName } from '../threads.js';
import { Job, type JobOptions } from './job.js';
import type { QueryWorker, Run } from './worker.js';

const MAP = taskName<typeof runMapTask>(new URL('../parallel.js', import.meta.url), 'runMapTask');

/** What each helper is to run. The task gives a MapResult. */
export interface Errand {
  readonly task: TaskName;
  readonly args: unknown;
  readonly options: JobOptions;
  wanted(): boolean;
}

/** Undefined if the run's job has been withdrawn. */
export function errandFor(owner: Run, task: MapTask): Errand | undefined {
  const settings = owner.job?.options.settings;
  const wanted = (): boolean => owner.job !== undefined && !owner.stopped;
  return settings && { task: MAP, args: task, options: { settings, root: owner.root }, wanted };
}

export class Helpers {
  readonly #errands = new Map<Job, Errand>();

  /** Gives the results of the workers that finish. */
  async lend(workers: readonly QueryWorker[], errand: Errand): Promise<MapResult[]> {
    const help = (worker: QueryWorker): Promise<MapResult[]> =>
      new Promise((resolve) => {
        const end = (results: MapResult[]): void => {
          this.#errands.delete(job);
          resolve(results);
        };
        const consumer = { part() {}, done: (result: MapResult) => end([result]), failed: () => end([]) };
        const job = new Job(errand.task.url, errand.args, errand.options, consumer);
        job.helper = true;
        this.#errands.set(job, errand);
        worker.start(job);
      });
    return (await Promise.all(workers.map(help))).flat();
  }

  /** Stops them all, or those whose query has ended. An owner does itself what its helpers leave undone. */
  recall(which: 'all' | 'needless'): void {
    for (const [job, { wanted }] of this.#errands) if (which === 'all' || !wanted()) job.cancel(cancelled());
  }
}
