import assert from 'node:assert/strict';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { trefoil } from '../support/command.js';

const FILES = {
  'data.nt': '<urn:a> <urn:p> <urn:b> .\n',
  'inverse.rules': '[(?x <urn:p> ?y) -> (?y <urn:q> ?x) (rdf:nil <urn:q> ?x)]',
  'broken.rules': '\n[(?x <urn:p> ?y) -> (?y <urn:q> ?z)]',
};

describe('trefoil infer', () => {
  let cwd;
  before(() => {
    cwd = mkdtempSync(join(tmpdir(), 'trefoil-infer-'));
    for (const [name, text] of Object.entries(FILES)) writeFileSync(join(cwd, name), text);
  });
  after(() => rmSync(cwd, { recursive: true }));
  const run = (line, input) => trefoil(line.split(' '), { cwd, input });

  it('prints the closure of files, without the purged schemas', async () => {
    assert.deepEqual(await run('infer --rules inverse.rules --data data.nt --graph urn:g --purge-schemas RDF,owl'), {
      status: 0,
      stdout: '<urn:a> <urn:p> <urn:b> <urn:g> .\n<urn:b> <urn:q> <urn:a> <urn:g> .\n',
      stderr: '',
    });
  });

  it('changes a database only when it is given a graph', async () => {
    await run('load data.nt --db db');
    const printed = await run('infer --rules - --db db --additions-only', '[(?x <urn:p> ?y) -> (?y <urn:r> ?x)]');
    assert.equal(printed.stdout, '<urn:b> <urn:r> <urn:a> .\n');
    const stored = await run('infer --rules inverse.rules --db db --graph urn:g --additions-only --purge-schemas all');
    assert.deepEqual(stored, {
      status: 0,
      stdout: '',
      stderr: 'trefoil: Inferred 1 triple. The graph gained 1 and lost 0.\n',
    });
    assert.equal((await run('dump --db db')).stdout, '<urn:a> <urn:p> <urn:b> .\n<urn:b> <urn:q> <urn:a> <urn:g> .\n');
  });

  it('reports inconsistencies beside the result, and fails', async () => {
    const { status, stdout, stderr } = await run(
      'infer --rules owl-fb --data -',
      '<urn:a> a <http://www.w3.org/2002/07/owl#Nothing> .',
    );
    assert.equal(status, 1);
    assert.match(stdout, /^<urn:a> \S+#sameAs> <urn:a> \.$/m);
    assert.match(
      stderr,
      /^trefoil: Inconsistency \(cls-nothing2\): <urn:a> is in \S+Nothing>\ntrefoil: The data is inconsistent/,
    );
  });

  for (const [line, expected, message] of [
    ['--rules broken.rules --db none', 1, /broken.rules, line 2, column 33: \?z has no value/],
    ['--rules rdf-s --data data.nt', 1, /no rule set or file "rdf-s". The rule sets are rdfs, /],
    ['--rules inverse.rules --data data.nt --limit 1', 1, /limit of 1 triples/],
    ['--rules rdfs --db none --graph urn:g', 1, /no database/i],
    ['--rules rdfs', 2, /--db DIR or --data FILE/],
    ['--rules rdfs --data data.nt --purge-schemas foaf', 2, /no schema "foaf"/],
    ['--rules rdfs --data data.nt --graph urn:g --format turtle', 2, /has no named graphs/],
  ]) {
    it(`refuses ${line}`, async () => {
      const { status, stdout, stderr } = await run(`infer ${line}`);
      assert.deepEqual([status, stdout, existsSync(join(cwd, 'none'))], [expected, '', false]);
      assert.match(stderr, message);
    });
  }
});
