// Commits 20 new quads at a time until it is killed, as a process or as a thread. It holds and sends each root.
import { parentPort } from 'node:worker_threads';
import { iri } from '#lib/rdf/terms.js';
import { openLevelPageStore } from '#lib/store/pages/level.js';
import { Store } from '#lib/store/store.js';
import { insertQuads, TINY_PAGES } from '../support/store.js';

const store = await Store.open(await openLevelPageStore(process.argv[2]), TINY_PAGES);
for (;;) {
  const { root } = store.snapshot();
  if (parentPort) parentPort.postMessage(root);
  else process.send(root);
  const quads = Array.from({ length: 20 }, (_, n) => ({
    subject: iri(`urn:${root.version}`),
    predicate: iri('urn:p'),
    object: iri(`urn:${n}`),
  }));
  await store.transact((tx) => insertQuads(tx, quads));
}
