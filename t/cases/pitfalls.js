// Runs a file of cases, one JSON object a line: npm run test:pitfalls -- FILE
// A case has an `id`, `data` in TriG, perhaps an `update`, a `query`, and what to `expect`: a boolean, or rows of terms
// in N-Triples syntax, which may be `ordered`.
import { readFileSync } from 'node:fs';
import { termFromText } from '#lib/formats/term-text.js';
import { Tally } from '../support/tally.js';
import { verifyCase } from './verify.js';

const [path] = process.argv.slice(2);
if (!path) {
  console.error('Usage: npm run test:pitfalls -- FILE');
  process.exit(2);
}

const rowOf = (row) => Object.fromEntries(Object.entries(row).map(([name, text]) => [name, termFromText(text)]));

const tally = new Tally();
for (const line of readFileSync(path, 'utf8').trim().split('\n')) {
  const { id, expect, ...rest } = JSON.parse(line);
  await tally.run(id, () => verifyCase({ ...rest, answer: typeof expect === 'boolean' ? expect : expect.map(rowOf) }));
}
tally.finish();
