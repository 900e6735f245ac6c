import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { COMMAND } from '../support/command.js';
import { assertTidy, oneServer, run, triples } from './support.js';

const HALF_WRITER = fileURLToPath(new URL('half-writer.js', import.meta.url));

describe('leases', () => {
  const children = [];
  let db;
  before(async () => (db = (await oneServer()).url('leases?buckets=2')));
  afterEach(() => children.splice(0).forEach((child) => child.kill('SIGKILL')));

  /** Resolves once the process has printed something. Nothing more is read until `finish`. */
  async function start(...args) {
    const child = spawn(process.execPath, args);
    children.push(child);
    const ended = once(child, 'exit');
    await once(child.stdout, 'readable');
    child.finish = async () => {
      const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), ended]);
      return { stdout, stderr, status };
    };
    return child;
  }

  it('keep the pages of a slow reader, and give one that outlives its lease an error', async () => {
    const data = triples(150_000);
    await run(['load', '-', '--format', 'ntriples', '--db', db], { input: data });
    const dump = (lease) => start(COMMAND, 'dump', '--db', `${db}&lease=${lease}`);
    const [slow, stopped] = await Promise.all([dump(3), dump(1)]);
    stopped.kill('SIGSTOP');
    await run(['update', 'DROP ALL', '--db', db]);
    await run(['compact', '--db', db]);
    assert.ok((await slow.finish()).stdout === data, 'The slow reader got other data.');

    await assertTidy(db);
    stopped.kill('SIGCONT');
    const { status, stdout, stderr } = await stopped.finish();
    assert.equal(status, 1);
    assert.match(stderr, /longer than its lease, and the version that it was reading is gone/);
    assert.ok(data.startsWith(stdout) && stdout.length < data.length);
  });

  it("let a silent writer's pages be deleted, and make it start again if it wakes", async () => {
    await run(['update', 'DROP ALL; INSERT DATA { <urn:a> <urn:b> <urn:c> }', '--db', db]);
    const writer = await start(HALF_WRITER, `${db}&lease=1`);
    await sleep(200);
    await assert.rejects(assertTidy(db, 0), /pages of no version/);
    writer.kill('SIGSTOP');
    await assertTidy(db);
    writer.stdin.end('go\n');
    writer.kill('SIGCONT');
    assert.match((await writer.finish()).stdout, /committed in run 2/);
    await assertTidy(db, 0);
  });
});
