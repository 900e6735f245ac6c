// Trefoil as its users run it: `trefoil load`, and then `trefoil serve` in a new process.
import { join } from 'node:path';
import { bytesIn, projectPath } from '../folders.js';
import { Child, type ChildOptions } from '../processes.js';
import type { Server, System } from './system.js';

export const TREFOIL = 'trefoil';

export function runTrefoil(args: string[], options?: ChildOptions): Child {
  return new Child(process.execPath, [projectPath('bin/trefoil.js'), ...args], options);
}

export async function serveTrefoil(db: string, flags: string[] = []): Promise<Server> {
  const child = runTrefoil(['serve', '--db', db, '--port', '0', ...flags]);
  const [, origin] = await child.printed(/(http:\/\/(?:127\.0\.0\.1|localhost):\d+)\D/);
  return { endpoint: new URL('/sparql', origin), process: child };
}

/** The flags are those of `trefoil serve`. */
export function trefoil(flags: string[] = []): System {
  return {
    name: TREFOIL,
    async load(dataset, folder) {
      const db = dataset.db ?? join(folder, 'db');
      const load =
        dataset.data && !dataset.db ? await runTrefoil(['load', dataset.data, '--db', db]).finished() : undefined;
      const figures = { seconds: load?.seconds, peakBytes: load?.peakBytes, diskBytes: bytesIn(db) };
      const restart = (): Promise<Server> => serveTrefoil(db, flags);
      return { figures, server: await restart(), restart };
    },
  };
}
