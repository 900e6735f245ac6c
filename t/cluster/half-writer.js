// Writes many pages to a database, says so, and commits once it reads a line.
import { once } from 'node:events';
import { iri } from '#lib/rdf/terms.js';
import { openPageStore } from '#lib/store/pages/open.js';
import { Store } from '#lib/store/store.js';
import { insertQuads } from '../support/store.js';

const store = await Store.open(await openPageStore(process.argv[2]), { batchBytes: 1, leafRows: 64 });
const quads = Array.from({ length: 500 }, (_, n) => ({
  subject: iri(`urn:new${n}`),
  predicate: iri('urn:p'),
  object: iri('urn:o'),
}));
let runs = 0;
await store.transact(async (tx) => {
  await insertQuads(tx, quads);
  if (runs++ > 0) return;
  console.log('written');
  await once(process.stdin, 'data');
});
await store.close();
console.log(`committed in run ${runs}`);
