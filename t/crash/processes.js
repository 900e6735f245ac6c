// Real Trefoil processes for tests that kill them, and the check of what they leave on disk.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { listPages } from '#lib/store/operations/page-list.js';
import { verify } from '#lib/store/operations/verify.js';
import { openLevelPageStore } from '#lib/store/pages/level.js';
import { Store } from '#lib/store/store.js';
import { COMMAND } from '../support/command.js';

const COMMIT_PAGE = 5;
const running = new Set();
process.on('exit', () => running.forEach((child) => child.kill('SIGKILL')));

/** Numbers from 0 up to 1, the same for the same seed. */
export function randomNumbers(seed) {
  let state = Math.imul(seed, 0x9e3779b1);
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    const mixed = Math.imul(state ^ (state >>> 15), 0x85ebca6b);
    return (Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35) >>> 0) / 2 ** 32;
  };
}

/** `ended` gives the exit status, which is null if it was killed. No file of the process can grow past `fileBlocks`. */
export function start(args, { fileBlocks, nodeFlags = [] } = {}) {
  const command = [process.execPath, ...nodeFlags, COMMAND, ...args];
  const [program, ...rest] = fileBlocks
    ? ['sh', '-c', `ulimit -f ${fileBlocks}; exec "$@"`, 'sh', ...command]
    : command;
  const child = spawn(program, rest);
  running.add(child);
  const ended = once(child, 'close').then(([status]) => (running.delete(child), status));
  const started = { child, ended, output: '', kill: () => (child.kill('SIGKILL'), ended) };
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (chunk) => (started.output = (started.output + chunk).slice(-4000)));
  }
  return started;
}

/** Resolves once the server listens, with its `url` added. */
export async function serve(db, flags = [], options = {}) {
  const server = start(['serve', '--db', db, '--port', '0', '--workers', '1', ...flags], options);
  server.url = await new Promise((resolve, reject) => {
    const look = () => {
      const url = /http:\/\/127\.0\.0\.1:\d+\//.exec(server.output)?.[0];
      if (url) resolve(url);
    };
    for (const stream of [server.child.stdout, server.child.stderr]) stream.on('data', look);
    server.ended.then(() => reject(new Error(`The server did not start: ${server.output}`)));
  });
  return server;
}

/** Verifies a database and that no page is left over in it, and gives what `read` makes of its latest version. */
export async function inspect(db, read = () => {}) {
  const pages = await openLevelPageStore(db);
  const store = await Store.open(pages);
  try {
    await store.collect();
    const snapshot = store.snapshot();
    assert.deepEqual(verify(snapshot.reader, store.versions()).faults, []);
    const used = new Map();
    for (const root of store.versions()) listPages(snapshot.reader.treePages, root, used);
    const stray = (await pages.list(0)).filter((id) => !used.has(id) && pages.read(id).readUInt32LE(4) !== COMMIT_PAGE);
    assert.deepEqual(stray, [], 'pages that belong to no version');
    return await read(snapshot);
  } finally {
    await store.close();
  }
}
