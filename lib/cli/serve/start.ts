// Sets a process up to be a server, and has the database open for as long as that runs.
import { setFlagsFromString } from 'node:v8';
import { Database } from '../../engine/database.js';
import { interruptible } from '../interrupt.js';
import { type ServeFlags, settingsOf } from './settings.js';

const V8_FLAGS = [
  // V8 otherwise forgets code and object shapes that a few collections have not seen in use, as between two queries.
  '--no-flush-bytecode',
  '--retain-maps-for-n-gc=1000000',
  // An inlined `map` makes another kind of array than the plain one, which throws away the code of whatever reads it.
  '--no-turbo-inline-array-builtins',
  // Compiling one of the planner's functions otherwise takes a core for up to 100 ms, while queries need it.
  '--max-inlined-bytecode-size-cumulative=250',
  // V8 otherwise lets the garbage in each thread's heap grow to three times what is live before it collects any.
  '--heap-growing-percent=30',
];

export async function serve(files: string[], flags: ServeFlags): Promise<void> {
  const settings = await settingsOf(flags);
  for (const flag of V8_FLAGS) setFlagsFromString(flag);
  await interruptible(async (signal) => {
    // This thread loads express while the writer's thread starts.
    const loading = import('./run.js');
    const database = await Database.open({
      path: settings.db,
      create: settings.writes_enabled || files.length > 0,
      workers: settings.workers,
      keepVersions: settings.keep_versions,
      maxQueue: settings.max_queue,
      cacheSize: settings.cache_size,
    });
    try {
      await (await loading).runServer(database, files, settings, signal);
    } finally {
      await database.close();
    }
  });
}
