// Lends idle workers to a query that has split a step into parts. A helper gives way to any real job.
import type { MapResult, MapTask } from '../../exec/map-task.js';
import type { runMapTask } from '../parallel.js';
import { cancelled, taskName } from '../threads.js';
import { Job } from './job.js';
import type { QueryWorker, Run } from './worker.js';

const MAP = taskName<typeof runMapTask>(new URL('../parallel.js', import.meta.url), 'runMapTask');

export class Helpers {
  /** Each with the run that it helps. */
  readonly #owners = new Map<Job, Run>();

  /** Gives the results of the workers that finish. */
  async lend(workers: readonly QueryWorker[], owner: Run, task: MapTask): Promise<MapResult[]> {
    const settings = owner.job?.options.settings;
    if (!settings) return [];
    const help = (worker: QueryWorker): Promise<MapResult[]> =>
      new Promise((resolve) => {
        const end = (results: MapResult[]): void => {
          this.#owners.delete(job);
          resolve(results);
        };
        const consumer = { part() {}, done: (result: MapResult) => end([result]), failed: () => end([]) };
        const job = new Job(MAP.url, task, { settings, root: owner.root }, consumer);
        job.helper = true;
        this.#owners.set(job, owner);
        worker.start(job);
      });
    return (await Promise.all(workers.map(help))).flat();
  }

  /** Stops them all, or those whose query has ended. An owner does itself what its helpers leave undone. */
  recall(which: 'all' | 'needless'): void {
    for (const [job, owner] of this.#owners)
      if (which === 'all' || !owner.job || owner.stopped) job.cancel(cancelled());
  }
}
