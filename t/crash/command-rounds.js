// Kills `load`, `compact` and `restore` once they have written a random amount. Each must be done wholly or not at all,
// and work when it is run again.
import assert from 'node:assert/strict';
import { createHash, randomBytes } from 'node:crypto';
import { cpSync, existsSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { quadsOf, storeOf } from '../support/store.js';
import { inspect, start } from './processes.js';

/** Their texts fill several of the store's batches. */
const TRIPLES = 6000;
const TEXT_BYTES = 1500;

async function run(...args) {
  const command = start(args);
  assert.equal(await command.ended, 0, command.output);
}

function digestOf(snapshot) {
  const lines = quadsOf(snapshot).map((quad) => Object.values(quad).join(' '));
  return `${snapshot.version} ${lines.length} ${createHash('sha1').update(lines.sort().join('\n')).digest('hex')}`;
}

/** Kills the command once LevelDB's logs have taken this many bytes. Returns whether it was still running. */
async function killAfter(bytes, db, args) {
  const command = start(args);
  const logs = new Map();
  const watch = setInterval(() => {
    for (const name of existsSync(db) ? readdirSync(db).filter((file) => file.endsWith('.log')) : []) {
      logs.set(name, statSync(join(db, name), { throwIfNoEntry: false })?.size ?? logs.get(name) ?? 0);
    }
    if ([...logs.values()].reduce((sum, size) => sum + size, 0) > bytes) command.kill();
  }, 1);
  const status = await command.ended;
  clearInterval(watch);
  assert.ok(!status, command.output);
  return status === null;
}

export async function crashCommands(folder, random, more) {
  const [data, small, full, backup, db] = ['data.nt', 'small', 'full', 'backup', 'db'].map((name) =>
    join(folder, name),
  );
  const line = (_, i) => `<urn:s${i}> <urn:p${i % 7}> "${randomBytes(TEXT_BYTES).toString('base64')}" .\n`;
  writeFileSync(data, Array.from({ length: TRIPLES }, line).join(''));
  await run('update', 'INSERT DATA { <urn:s1> <urn:p1> "first" }', '--db', small);
  cpSync(small, full, { recursive: true });
  await run('load', data, '--db', full);
  await run('backup', backup, '--db', full);
  const [smallDigest, fullDigest] = [await inspect(small, digestOf), await inspect(full, digestOf)];
  const cases = [
    { args: ['load', data], from: small, before: smallDigest, after: fullDigest },
    { args: ['compact'], from: full, before: fullDigest, after: fullDigest.replace(/^2/, '3') },
    { args: ['restore', backup], before: digestOf((await storeOf()).snapshot()), after: fullDigest },
  ];

  const tally = { rounds: 0, killed: 0, undone: 0 };
  for (; more(tally.rounds); tally.rounds++) {
    const { args, from, before, after } = cases[tally.rounds % cases.length];
    rmSync(db, { recursive: true, force: true });
    if (from) cpSync(from, db, { recursive: true });
    const bytes = random() * 1.1 * statSync(backup).size;
    tally.killed += Number(await killAfter(bytes, db, [...args, '--db', db]));
    if ((await inspect(db, digestOf)) === before) {
      tally.undone++;
      await run(...args, '--db', db);
    }
    assert.equal(await inspect(db, digestOf), after, args[0]);
  }
  return tally;
}
