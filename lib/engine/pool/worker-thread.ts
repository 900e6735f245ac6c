// The program of a query worker: it runs the tasks that the pool sends, each on the version that comes with it.
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import type { MapResult, MapTask } from '../../exec/map-task.js';
import { openStoreReader } from '../../store/reader.js';
import type { Root } from '../../store/root.js';
import type { QueryOptions } from '../answer.js';
import { serviceClient } from '../service/client.js';
import { failureOf, importTask, type TaskSettings } from '../threads.js';
import type { FromWorker, ReadTask, ToWorker, WorkerData } from './protocol.js';
import { type Channel, RunningJob } from './running-job.js';
import { warmUp } from './warm-up.js';

type Task = ReadTask<unknown, unknown>;

const { address, cacheSize, helped, cells, buffers } = workerData as WorkerData;
const channel: Channel = { port: parentPort as MessagePort, cells, buffers: Buffer.from(buffers) };
const reader = await openStoreReader(address, { cacheSize });
const tasks = new Map<string, Task>();
const jobs: (RunningJob | undefined)[] = [];
const callsForHelp = new Map<number, (results: MapResult[]) => void>();
let lastCall = 0;
let root: Root;
let settings: TaskSettings;

function askForHelp(slot: number, task: MapTask): Promise<MapResult[]> {
  const call = ++lastCall;
  channel.port.postMessage({ type: 'help', slot, call, task } satisfies FromWorker);
  return new Promise((resolve) => callsForHelp.set(call, resolve));
}

function optionsOf(
  job: RunningJob,
  { unionDefaultGraph, memoryLimit, disabledRules, outbound }: TaskSettings,
): QueryOptions {
  return {
    unionDefaultGraph,
    memoryLimit,
    disabledRules,
    checkpoint: job.checkpoint,
    helpers: helped ? (task) => askForHelp(job.slot, task) : undefined,
    service: (request) => job.pause((signal) => serviceClient(outbound, signal)(request)),
  };
}

async function run(slot: number, url: string, args: unknown): Promise<void> {
  const job = (jobs[slot] = new RunningJob(channel, slot));
  try {
    const snapshot = reader.snapshot(root);
    const options = optionsOf(job, settings);
    let task = tasks.get(url);
    if (!task) tasks.set(url, (task = await importTask<Task>(url)));
    job.finish(await task(snapshot, args, options, job));
  } catch (error) {
    job.end({ type: 'failed', slot, failure: failureOf(error) });
  }
  jobs[slot] = undefined;
}

channel.port.on('message', (message: ToWorker) => {
  switch (message.type) {
    case 'run':
      root = message.root ?? root;
      settings = message.settings ?? settings;
      return void run(message.slot, message.task, message.args);
    case 'release':
      return jobs[message.slot]?.onRelease();
    case 'cancel':
      return jobs[message.slot]?.onCancel();
    case 'helped':
      callsForHelp.get(message.call)?.(message.results);
      return void callsForHelp.delete(message.call);
    case 'warmUp':
      return void warmUp(message.activity);
  }
});
channel.port.postMessage({ type: 'ready' } satisfies FromWorker);
