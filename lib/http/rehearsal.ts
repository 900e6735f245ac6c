// Has a thread send a few thousand small queries through the server before it opens, so that the way from a socket to
// a worker and back is compiled before real requests take it.
import { once } from 'node:events';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setFlagsFromString } from 'node:v8';
import { startThread } from '../engine/threads.js';
import type { Script } from './rehearsal-client.js';

const LONGEST_MS = 3000;
/** Code that runs once a request would need many thousands of them to seem worth optimising by V8's usual measure. */
const EAGER_BUDGET = 3000;
const USUAL_BUDGET = 67_584;

/** Later versions of V8 have no such flag, and a compiler between the plain and the optimising one. */
function setBudget(bytes: number): void {
  if (process.versions.v8.startsWith('11.3.')) setFlagsFromString(`--interrupt-budget=${bytes}`);
}

/** The server listens on a free port of loopback meanwhile, and is closed again afterwards. */
export async function rehearse(server: Server, script: Omit<Script, 'port'>, signal: AbortSignal): Promise<void> {
  try {
    await once(server.listen(0, '127.0.0.1'), 'listening');
  } catch {
    // A machine without that address does without.
    return;
  }
  const { port } = server.address() as AddressInfo;
  setBudget(EAGER_BUDGET);
  await new Promise((exit) => {
    const entry = new URL('rehearsal-client.js', import.meta.url);
    const client = startThread(entry, { ...script, port } satisfies Script, { message: () => {}, exit });
    const stop = (): void => void client.terminate();
    const timer = setTimeout(stop, LONGEST_MS);
    signal.addEventListener('abort', stop);
    client.on('exit', () => {
      clearTimeout(timer);
      signal.removeEventListener('abort', stop);
    });
  });
  setBudget(USUAL_BUDGET);
  server.closeAllConnections();
  await once(server.close(), 'close');
}
