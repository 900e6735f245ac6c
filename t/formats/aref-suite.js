// Runs the decoding cases of RDF::aREF: node t/formats/aref-suite.js DIR. X.json gives the triples in X.nt, and the kind
// of error in X.err. Cases with "strict" in their name run in strict mode.
import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ArefDecoder } from '#lib/formats/aref/decoder.js';
import { assertSameDataset, read } from '../support/formats.js';
import { Tally } from '../support/tally.js';

const [directory] = process.argv.slice(2);
if (!directory || !existsSync(directory)) {
  console.error('Usage: node t/formats/aref-suite.js DIR, where DIR has the test suite of RDF::aREF');
  process.exit(2);
}

async function runCase(name) {
  const [json, nt, err] = ['json', 'nt', 'err'].map((extension) => join(directory, `${name}.${extension}`));
  const strict = name.includes('strict');
  const errors = [];
  const decoder = new ArefDecoder({ strict, complain: (error) => errors.push(error.message.toLowerCase()) });
  const expected = existsSync(nt) ? await read(nt) : [];
  assertSameDataset(decoder.decode(JSON.parse(readFileSync(json, 'utf8'))), expected);
  if (!existsSync(err)) {
    assert.deepEqual(errors, []);
    assertSameDataset(await read(json, { format: 'aref' }), expected);
    return;
  }
  // Perl's word for an array is the only part of a message that is not expected here too.
  const kind = readFileSync(err, 'utf8').trim().replace('ARRAY', 'an array').toLowerCase();
  assert.equal(errors.length, 1);
  assert.ok(errors[0].includes(kind), `Expected "${kind}", but got "${errors[0]}"`);
  if (!strict) await assert.rejects(read(json, { format: 'aref' }), { code: 'RDF_SYNTAX' });
}

const tally = new Tally();
for (const file of readdirSync(directory).filter((name) => name.endsWith('.json'))) {
  await tally.run(file, () => runCase(file.slice(0, -'.json'.length)));
}
tally.finish();
