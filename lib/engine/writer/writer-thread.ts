// The program of the writer, the thread that owns the store. It holds each version for as long as others may read it.
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { openLevelPageStore } from '../../store/pages/level.js';
import type { PageAddress } from '../../store/pages/page-store.js';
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

const { path, create, cells } = workerData as WriterData;
const port = parentPort as MessagePort;
const post = (message: FromWriter): void => port.postMessage(message);
const tasks = new Map<string, Task>();
/** Oldest first. */
const holds: { version: number; release(): void }[] = [];
let controllers: (AbortController | undefined)[] = [];

function holdLatest(store: Store): Root {
  const snapshot = store.snapshot();
  if (holds.at(-1)?.version === snapshot.version) snapshot.release();
  else holds.push(snapshot);
  return snapshot.root;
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

function receive(store: Store, message: ToWriter): void {
  switch (message.type) {
    case 'write': {
      controllers = [];
      const members = message.group.map((write, position) => ({
        position,
        run: (tx: Transaction) => run(tx, write, position),
      }));
      return void commitGroup(store, members, (outcomes) =>
        post({ type: 'outcomes', outcomes, root: holdLatest(store) }),
      );
    }
    case 'cancel':
      return controllers[message.position]?.abort(cancelled());
    case 'oldest':
      while (holds[0].version < message.version) holds.shift()?.release();
      return;
    case 'close':
      for (const hold of holds) hold.release();
      return void store.close().finally(() => process.exit());
  }
}

try {
  const store = await Store.open(await openLevelPageStore(path, { create }), { cacheSize: CACHE_BYTES });
  // If this thread takes over from another, there may be readers of any earlier version.
  const everything = { version: -1, release: store.holdEverything() };
  holds.push(everything);
  const root = holdLatest(store);
  everything.version = root.version - 1;
  port.on('message', (message: ToWriter) => receive(store, message));
  post({ type: 'open', address: store.address as PageAddress, root });
} catch (error) {
  post({ type: 'refused', failure: failureOf(error) });
}
