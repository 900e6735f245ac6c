// The program of the thread that talks to the cluster. It never computes for long, so the lease is renewed whatever the
// other threads do, and they can wait for a page without an event loop of their own.
import { BroadcastChannel, type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { messageOf, TrefoilError } from '../../../rdf/errors.js';
import { Member } from '../member/member.js';
import { type Call, ENDED, type Fault, type Hello, type MemberSetup, type Response, WELCOME } from './protocol.js';
import { Services } from './services.js';

type Methods = Record<string, (...args: unknown[]) => unknown>;

const setup = workerData as MemberSetup;
const port = parentPort as MessagePort;

function faultOf(error: unknown): Fault {
  return { code: error instanceof TrefoilError ? error.code : 'IO', message: messageOf(error) };
}

function onMessage<Message>(channel: BroadcastChannel, listener: (message: Message) => unknown): void {
  channel.onmessage = (event) => void listener((event as { data: Message }).data);
}

function serve(member: Member, { channel: name, signal }: Hello): void {
  const channel = new BroadcastChannel(name);
  let open = true;
  function respond(response: Response): void {
    if (!open) return;
    channel.postMessage(response);
    Atomics.add(signal, 0, 1);
    Atomics.notify(signal, 0);
  }
  const services = new Services(member, (event) => respond({ event })) as unknown as Methods;
  onMessage<Call>(channel, async (call) => {
    if (call === 'goodbye') {
      open = false;
      return channel.close();
    }
    const { number, method, args } = call;
    try {
      // A call that wants no reply, such as the end of a turn, could not hear of the failure.
      if (number !== undefined) member.check();
      const result = await services[method](...args);
      if (number !== undefined) respond({ number, result });
    } catch (error) {
      if (number !== undefined) respond({ number, fault: faultOf(error) });
    }
  });
  respond({ number: WELCOME });
}

process.on('exit', () => Atomics.store(setup.address.cells, ENDED, 1));
try {
  const member = await Member.join(setup);
  onMessage<Hello>(new BroadcastChannel(setup.address.channel), (hello) => serve(member, hello));
  port.once('message', () => void member.leave().finally(() => process.exit()));
  port.postMessage(undefined);
} catch (error) {
  port.postMessage(faultOf(error));
  process.exit();
}
