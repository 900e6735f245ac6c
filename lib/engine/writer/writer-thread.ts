// The program of the writer, the thread that owns the store. It holds each version for as long as others may read it.
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { openPageStore } from '../../store/pages/open.js';
import type { Root } from '../../store/root.js';
import { Store } from '../../store/store.js';
import type { Transaction } from '../../store/transaction.js';
import { serviceClient } from '../service/client.js';
import { cancelled, failureOf, importTask } from '../threads.js';
import { commitGroup } from './group-commit.js';
import {
  DOOMED,
  type FromWriter,
  NOBODY,
  RUNNING,
  type ToWriter,
  type Write,
  type WriterData,
  type WriteTask,
} from './protocol.js';

type Task = WriteTask<unknown, unknown>;

const CACHE_BYTES = 64 << 20;

const { address, takingOver, keepVersions, cells } = workerData as WriterData;
const port = parentPort as MessagePort;
const post = (message: FromWriter): void => port.postMessage(message);
const tasks = new Map<string, Task>();
/** Lets go of the oldest version that may have a reader, and of those after it. */
let release: () => void;
let controllers: (AbortController | undefined)[] = [];
let reported = -1;

function unreported(store: Store): Root[] {
  const roots = store.versions(reported + 1);
  reported = store.latest.version;
  return roots;
}

async function run(tx: Transaction, { task: url, args, settings }: Write, position: number): Promise<unknown> {
  const checkpoint = (): void => {
    if (Atomics.load(cells, position) !== 0) throw cancelled();
  };
  const { signal } = (controllers[position] = new AbortController());
  Atomics.store(cells, RUNNING, position);
  try {
    checkpoint();
    let task = tasks.get(url);
    if (!task) tasks.set(url, (task = await importTask<Task>(url)));
    const service = serviceClient(settings.outbound, signal);
    const result = await task(tx, args, { ...settings, checkpoint, signal, service });
    checkpoint();
    return result;
  } finally {
    if (Atomics.compareExchange(cells, RUNNING, position, NOBODY) === DOOMED) Atomics.wait(cells, RUNNING, DOOMED);
  }
}

function holdFrom(store: Store, version: number): void {
  release();
  release = store.holdFrom(version);
}

function receive(store: Store, message: ToWriter): void {
  switch (message.type) {
    case 'write': {
      holdFrom(store, message.oldest);
      controllers = [];
      const members = message.group.map((write, position) => ({
        position,
        run: (tx: Transaction) => run(tx, write, position),
        cancelled: () => Atomics.load(cells, position) !== 0,
      }));
      return void commitGroup(store, members, (outcomes) =>
        post({ type: 'outcomes', outcomes, roots: unreported(store), oldestKept: store.oldestKept }),
      );
    }
    case 'cancel':
      return controllers[message.position]?.abort(cancelled());
    case 'oldest':
      return holdFrom(store, message.version);
    case 'close':
      release();
      return void store.close().finally(() => process.exit());
  }
}

try {
  const pages = await openPageStore(address, { takingOver });
  const store = await Store.open(pages, { cacheSize: CACHE_BYTES, keepVersions });
  // If this thread takes over from another, there may be readers of any earlier version.
  release = store.holdFrom(0);
  port.on('message', (message: ToWriter) => receive(store, message));
  post({ type: 'open', kept: unreported(store) });
} catch (error) {
  post({ type: 'refused', failure: failureOf(error) });
}
