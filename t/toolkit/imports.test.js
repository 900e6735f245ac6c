import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import * as toolkit from 'trefoil/toolkit';
import { COMMAND } from '../support/command.js';

const { dependencies } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url)));

/** Those of Trefoil's own dependencies that Node.js loads with these arguments. */
async function packagesOf(...args) {
  const cwd = fileURLToPath(new URL('../..', import.meta.url));
  const watched = ['--import', './t/support/loaded-packages.js', ...args];
  const { stderr } = await promisify(execFile)(process.execPath, watched, { cwd });
  return JSON.parse(stderr.split('\n').at(-1)).filter((name) => name in dependencies);
}

describe('what is loaded at the start', () => {
  it('is light for the toolkit', async () => {
    const packages = await packagesOf('--input-type=module', '--eval', 'import "trefoil/toolkit"');
    assert.deepEqual(packages, ['@zazuko/prefixes', 'negotiator', 'rdf-data-factory']);
  });

  it('is light for the help', async () => {
    assert.deepEqual(await packagesOf(COMMAND, '--help'), ['commander', 'negotiator']);
  });

  it('is light for a query on a file', async () => {
    const packages = await packagesOf(COMMAND, 'query', 'ASK {}', '--data', 'examples/solar-system.ttl');
    assert.deepEqual(packages, ['@zazuko/prefixes', 'commander', 'n3', 'negotiator', 'sparqljs']);
  });
});

describe("the toolkit's entry point", () => {
  it('has the promised names and no others', () => {
    const names = `ArefDecoder HttpRecorder arefSyntax blank curie decodeAref decodeArefTerm encodeAref encodeArefTerm iri
      lazyGraph literal namespaces parse readNamespaces serialize statement turtleIri turtleLiteral turtleStatement variable`;
    assert.deepEqual(Object.keys(toolkit), names.split(/\s+/));
  });
});
