// Runs the suites that need nats-server: npm run test:cluster -- [--cases FILE] [--grep TEXT]
// The cases are those of test:pitfalls.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import Mocha from 'mocha';
import { settings } from './support.js';

const BUSY = ['pages', 'nodes', 'commands', 'security', 'format'];
/** These mostly wait for elections and timeouts, so they run beside the others, in a process of their own. */
const WAITING = ['faults', 'leases', 'lost-replies'];

const options = { cases: { type: 'string' }, grep: { type: 'string' }, waiting: { type: 'boolean' } };
const { cases, grep, waiting } = parseArgs({ options }).values;
settings.cases = cases;
// Leaving through process.exit ends the servers and removes their folders.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));

/** Each of these gives whether all its tests passed. */
async function runHere(suites) {
  const mocha = new Mocha({ timeout: 180_000, slow: 0, grep, failZero: true });
  for (const suite of suites) mocha.addFile(fileURLToPath(new URL(`${suite}.js`, import.meta.url)));
  await mocha.loadFilesAsync();
  return (await new Promise((resolve) => mocha.run(resolve))) === 0;
}

async function runBeside(printAfter) {
  const child = spawn(process.execPath, [fileURLToPath(import.meta.url), '--waiting'], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  process.on('exit', () => child.kill());
  const [output, [status]] = await Promise.all([text(child.stdout), once(child, 'close'), printAfter]);
  console.log(output);
  return status === 0;
}

const here = runHere(waiting ? WAITING : grep ? [...BUSY, ...WAITING] : BUSY);
const passed = await Promise.all([here, waiting || grep ? true : runBeside(here)]);
process.stdout.write('', () => process.exit(passed.every(Boolean) ? 0 : 1));
