// The crash test: node t/crash/run.js [--rounds 5] [--seed 1] [--seconds N] [--commands]
// It kills a server, or with --commands `load`, `compact` and `restore`. No round starts after --seconds. The seed fixes
// the choices, but not how the threads interleave, so a failure leaves its folder behind.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { crashCommands } from './command-rounds.js';
import { randomNumbers } from './processes.js';
import { crashServer } from './server-rounds.js';

const ROUNDS_PER_LINE = 10;
const ROUND_LIMIT_MS = 120_000;

const { values } = parseArgs({
  options: {
    rounds: { type: 'string', default: '5' },
    seed: { type: 'string', default: '1' },
    seconds: { type: 'string', default: 'Infinity' },
    commands: { type: 'boolean', default: false },
  },
});
const [rounds, seed, seconds] = [values.rounds, values.seed, values.seconds].map(Number);
if (![rounds, seed, seconds].every((value) => value > 0)) throw new Error('The options take numbers above 0.');

const folder = mkdtempSync(join(tmpdir(), 'trefoil-crash-'));
const stuck = setTimeout(
  () => fail(new Error(`A round took over ${ROUND_LIMIT_MS / 1000} s.`)),
  ROUND_LIMIT_MS,
).unref();

function more(done) {
  stuck.refresh();
  const elapsed = performance.now() / 1000;
  if (done > 0 && done % ROUNDS_PER_LINE === 0) console.error(`${done} rounds in ${Math.round(elapsed)} s`);
  return done < rounds && elapsed < seconds;
}

function fail(error) {
  console.error(`Seed ${seed} failed. The database is in ${folder}.`, error);
  process.exit(1);
}

// Leaving by `exit` ends the processes that are running.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => fail(new Error(`Stopped by ${signal}.`)));
try {
  const tally = await (values.commands ? crashCommands : crashServer)(folder, randomNumbers(seed), more);
  console.log(`Seed ${seed} passed: ${JSON.stringify(tally)}`);
  rmSync(folder, { recursive: true });
} catch (error) {
  fail(error);
}
