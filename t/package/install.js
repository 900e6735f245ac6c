// Installs the package as users do, from its tarball and from a git URL, each in an empty folder, and uses it there.
// It needs the npm registry and takes a minute or two: npx mocha t/package/install.js
import assert from 'node:assert/strict';
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFile, mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { promisify } from 'node:util';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const TSC = join(ROOT, 'node_modules/typescript/bin/tsc');
const COMPILER_OPTIONS = { strict: true, target: 'es2023', module: 'nodenext', types: ['node'], skipLibCheck: false };

async function run(cwd, command, ...args) {
  const { stdout } = await promisify(execFile)(command, args, { cwd }).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`);
  });
  return stdout;
}

async function packTarball(folder) {
  const [{ filename }] = JSON.parse(await run(ROOT, 'npm', 'pack', '--json', '--pack-destination', folder));
  return join(folder, filename);
}

/** A repository of the files as they are now, committed or not, without what is built or installed. */
async function makeRepository(folder) {
  const repository = join(folder, 'trefoil.git');
  await run(folder, 'git', 'init', '--bare', repository);
  const git = (...args) => run(ROOT, 'git', '--git-dir', repository, '--work-tree', ROOT, ...args);
  await git('add', '--all');
  await git('-c', 'user.name=Test', '-c', 'user.email=test@example.org', 'commit', '--no-gpg-sign', '-m', 'Test');
  return `git+${pathToFileURL(repository)}`;
}

/** Calls `use` with the server's address. npx starts it through a shell, so it is ended as a process group. */
async function withServer(cwd, use) {
  const args = ['--no-install', 'trefoil', 'serve', 'data.ttl', '--port', '0', '--base-uri', 'http://example.org/'];
  const child = spawn('npx', args, { cwd, detached: true, stdio: ['ignore', 'ignore', 'pipe'] });
  const closed = once(child, 'close');
  const log = [];
  const url = await new Promise((resolve, reject) => {
    createInterface(child.stderr)
      .on('line', (line) => (line.includes('Listening') ? resolve(JSON.parse(line).url) : log.push(line)))
      .on('close', () => reject(new Error(`The server did not start:\n${log.join('\n')}`)));
  });
  try {
    await use(url);
  } finally {
    process.kill(-child.pid, 'SIGTERM');
    await closed;
  }
}

describe('the installed package', function () {
  this.timeout(600_000);
  const sources = { tarball: packTarball, 'git URL': makeRepository };
  const installed = {};
  let folder;

  before(async () => {
    folder = await mkdtemp(join(tmpdir(), 'trefoil-install-'));
    // Both start now, since they mostly wait for different things.
    for (const [name, makeSource] of Object.entries(sources)) {
      installed[name] = (async () => {
        const project = join(folder, name);
        await mkdir(project);
        await writeFile(join(project, 'package.json'), '{ "type": "module" }');
        await run(project, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', await makeSource(folder));
        return project;
      })();
      installed[name].catch(() => undefined);
    }
  });
  after(() => Promise.allSettled(Object.values(installed)).then(() => rm(folder, { recursive: true, force: true })));

  for (const name of Object.keys(sources)) {
    it(`answers a query and shows pages, from a ${name}`, async () => {
      const project = await installed[name];
      await writeFile(join(project, 'data.ttl'), '<http://example.org/ada> <http://example.org/name> "Ada Lovelace" .');
      await withServer(project, async (url) => {
        const answer = await fetch(`${url}sparql?format=csv&query=${encodeURIComponent('SELECT ?o { ?s ?p ?o }')}`);
        assert.equal(await answer.text(), 'o\r\nAda Lovelace\r\n');
        for (const [path, content] of Object.entries({ ada: /Ada Lovelace/, sparql: /yasgui/ })) {
          const page = await fetch(url + path, { headers: { accept: 'text/html' } });
          const html = await page.text();
          assert.match(page.headers.get('content-type'), /^text\/html/);
          assert.match(html, content);
          const assets = [...html.matchAll(/"([^"]*-\/assets\/[^"]+)"/g)].map(([, link]) => new URL(link, page.url));
          assert.ok(assets.length > 0);
          for (const asset of assets) assert.equal((await fetch(asset, { method: 'HEAD' })).status, 200, asset.href);
        }
      });
    });

    it(`type-checks and runs a program that uses both entry points, from a ${name}`, async () => {
      const project = await installed[name];
      await copyFile(new URL('program.ts.txt', import.meta.url), join(project, 'program.ts'));
      await writeFile(join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions: COMPILER_OPTIONS }));
      await run(project, process.execPath, TSC);
      const output = JSON.parse(await run(project, process.execPath, 'program.js'));
      assert.deepEqual(output, { inside: ['Ada'], after: ['Ada'], code: 'INVALID_ARGUMENT', status: 200 });
    });
  }
});
