// The work of a start: which packages, how many of Trefoil's own files and how many threads a small job needs.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { COMMAND } from '../support/command.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const DATA = 'examples/solar-system.ttl';
const LARGE_PARTS = ['load', 'query', 'store'];
const { dependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json')));

describe('a start', () => {
  let folder;
  before(() => (folder = mkdtempSync(join(tmpdir(), 'trefoil-start-'))));
  after(() => rmSync(folder, { recursive: true }));

  /** Node.js writes a report of coverage for each thread, which names every script that it ran. */
  async function assertLoads(args, { packages, parts = [], threads = 1, mostFiles }) {
    const reports = mkdtempSync(join(folder, 'coverage-'));
    const env = { ...process.env, NODE_V8_COVERAGE: reports };
    await promisify(execFile)(process.execPath, args, { cwd: ROOT, env });
    const scripts = readdirSync(reports).map((name) => JSON.parse(readFileSync(join(reports, name))).result);
    const urls = scripts.flat().map(({ url }) => url);
    const loaded = Object.keys(dependencies).filter((name) => urls.some((url) => url.includes(`_modules/${name}/`)));
    const large = LARGE_PARTS.filter((name) => urls.some((url) => url.endsWith(`/bundle/parts/${name}.js`)));
    assert.deepEqual({ packages: loaded, parts: large, threads: scripts.length }, { packages, parts, threads });
    const own = urls.filter((url) => /\/dist\/(bundle|lib)\//.test(url));
    assert.ok(own.length > 0 && own.length <= mostFiles, `It loads ${own.length} files:\n${own.join('\n')}`);
  }

  const program = (text) => ['--input-type=module', '--eval', text];

  it('is light for the help', () => assertLoads([COMMAND, '--help'], { packages: ['commander'], mostFiles: 4 }));

  it('is light for a query on a file', () =>
    assertLoads([COMMAND, 'query', 'ASK {}', '--data', DATA], {
      packages: ['@zazuko/prefixes', 'commander', 'n3', 'sparqljs'],
      parts: ['load', 'query', 'store'],
      mostFiles: 16,
    }));

  it('is light for a load, and for a query on its database', async () => {
    const db = join(folder, 'db');
    await assertLoads([COMMAND, 'load', DATA, '--db', db], {
      packages: ['@zazuko/prefixes', 'commander', 'level', 'n3'],
      parts: ['load', 'store'],
      mostFiles: 14,
    });
    await assertLoads([COMMAND, 'query', 'ASK {}', '--db', db], {
      packages: ['@zazuko/prefixes', 'commander', 'level', 'sparqljs'],
      parts: ['query', 'store'],
      mostFiles: 12,
    });
  });

  it("is light for a program's first query", () =>
    assertLoads(
      program(`import { Trefoil } from 'trefoil';
        const db = await Trefoil.open();
        await db.ask('ASK {}');
        await db.close();`),
      {
        packages: ['@zazuko/prefixes', 'level', 'rdf-data-factory', 'sparqljs'],
        parts: ['query', 'store'],
        threads: 3,
        mostFiles: 28,
      },
    ));

  it("leaves the engine out of a server's own thread", async () => {
    const text = `import { createApp } from 'trefoil';
      await createApp('no database').catch((error) => error.code === 'INVALID_ARGUMENT' || Promise.reject(error));`;
    const packages = 'busboy compression cors eta express negotiator pino prom-client rdf-data-factory zod';
    await assertLoads(program(text), { packages: packages.split(' '), mostFiles: 24 });
  });

  it('is light for the toolkit', () =>
    assertLoads(program('import "trefoil/toolkit"'), {
      packages: ['@zazuko/prefixes', 'rdf-data-factory'],
      mostFiles: 20,
    }));
});
