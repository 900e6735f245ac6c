// Kills a server at random moments under concurrent writers, starts it again, and checks all that it holds.
import assert from 'node:assert/strict';
import { cpSync, existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { inspect, serve, start } from './processes.js';
import { createWriters, TOTAL, TOTAL_QUERY } from './writers.js';

const MOST_WRITES = 40;
const MOST_DELAY_MS = 20;
const READ_PAUSE_MS = 40;
/** The share of starts that are killed too, as they recover. */
const KILLED_STARTS = 0.1;
/** A server lives too briefly for the optimising compiler to pay, or for a warm-up. */
const QUICK_START = ['--no-opt'];
const SETTINGS = { endpoint: {}, warm_up: false };
const TINY_JOURNAL = ['--import', new URL('tiny-journal.js', import.meta.url).href];

/** Each writer's last acknowledged write must be there, and the one after it wholly or not at all. */
async function checkContents(url, writers, tally) {
  const response = await fetch(`${url}store?format=nquads`);
  assert.equal(response.status, 200);
  const lines = (await response.text()).split('\n').filter(Boolean);
  const expected = writers.flatMap((writer) => {
    const { graph, acknowledged } = writer;
    const last = Number(lines.find((line) => line.startsWith(`${graph} <urn:count>`))?.split('"')[1] ?? 0);
    assert.ok([0, 1].includes(last - acknowledged), `${graph} is at write ${last}; ${acknowledged} was acknowledged`);
    tally.unacknowledgedFound += last - acknowledged;
    writer.acknowledged = last;
    return last === 0 ? [] : writer.triples(last).map((triple) => `${triple} ${graph} .`);
  });
  assert.deepEqual(lines.sort(), expected.sort());
}

async function writeUntilKilled(server, writers, random, tally) {
  let writesLeft = 1 + Math.floor(random() * MOST_WRITES);
  const delay = random() * MOST_DELAY_MS;
  let killed = false;
  const kill = () => ((killed = true), server.kill());
  /** Repeats a step until the server is gone, which is the only failure of a request that is expected. */
  const repeat = async (step) => {
    try {
      for (;;) await step();
    } catch (error) {
      if (!killed || error instanceof assert.AssertionError) throw error;
    }
  };
  const write = async (writer) => {
    const { path, method, type, body } = writer.request(writer.acknowledged + 1);
    const response = await fetch(server.url + path, { method, headers: { 'content-type': type }, body });
    if (!response.ok) assert.fail(`A write got ${response.status}: ${await response.text()}`);
    writer.acknowledged++;
    tally.writes++;
    if (--writesLeft === 0) setTimeout(kill, delay);
    await response.arrayBuffer();
  };
  const read = async () => {
    const opened = writers.at(-1).acknowledged > 0;
    const response = await fetch(`${server.url}sparql?format=json&query=${encodeURIComponent(TOTAL_QUERY)}`);
    assert.equal(response.status, 200);
    const total = Number((await response.json()).results.bindings[0].total.value);
    if (opened || total !== 0) assert.equal(total, TOTAL);
    tally.reads++;
    await sleep(READ_PAUSE_MS);
  };
  await Promise.all([repeat(read), ...writers.map((writer) => repeat(() => write(writer)))]).finally(kill);
}

/** Goes on for as long as `more` says so, given the number of rounds that have passed. */
export async function crashServer(folder, random, more) {
  const [db, copy, settings] = ['served', 'copy', 'settings.json'].map((name) => join(folder, name));
  writeFileSync(settings, JSON.stringify(SETTINGS));
  const writers = createWriters();
  const tally = { rounds: 0, writes: 0, reads: 0, unacknowledgedFound: 0 };
  for (let startMs = 0; ; tally.rounds++) {
    const flags = ['--config', settings, '--writes', '--keep-versions', random() < 0.3 ? '3' : '0'];
    const options = { nodeFlags: [...QUICK_START, ...(random() < 0.5 ? TINY_JOURNAL : [])] };
    if (random() < KILLED_STARTS && existsSync(db)) {
      const doomed = start(['serve', '--db', db, '--port', '0', ...flags], options);
      await sleep(startMs * (0.5 + random() / 2));
      await doomed.kill();
    }
    const started = performance.now();
    const server = await serve(db, flags, options);
    startMs = performance.now() - started;
    try {
      await checkContents(server.url, writers, tally);
      if (!more(tally.rounds)) return tally;
      await writeUntilKilled(server, writers, random, tally);
    } finally {
      await server.kill();
    }
    // The copy is verified, so that it is the next server that has to recover.
    cpSync(db, copy, { recursive: true });
    await inspect(copy);
    rmSync(copy, { recursive: true });
  }
}
