// Runs the W3C test suites: npm run test:w3c -- DIR [FILTER...]. A filter is part of a suite's name or of a test's id.
//
// Each file in handlers/ exports
//   suites: [{ name, manifest }], where the manifest's path is relative to DIR;
//   handlers: by type of test, a function that takes the test (see manifest.js) and throws if it fails. A suite's own
//     file is asked first, then the others;
//   expectedFailures, if any: by id, why the test contradicts the specifications, or what it needs that Trefoil
//     lacks. Such a test must fail.
import { existsSync, readdirSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { Tally } from '../support/tally.js';
import { readManifest } from './manifest.js';

const [directory, ...filters] = process.argv.slice(2);
if (!directory) {
  console.error('Usage: npm run test:w3c -- DIR [FILTER...], where DIR is a copy of https://github.com/w3c/rdf-tests');
  process.exit(2);
}

const handlerFolder = new URL('handlers/', import.meta.url);
const modules = await Promise.all(readdirSync(handlerFolder).map((name) => import(new URL(name, handlerFolder))));

/** The manifest's folder and the test's name, such as `sparql/sparql11/bind#bind01`. */
function idOf(test) {
  return `${relative(directory, dirname(test.manifest)).replaceAll(sep, '/')}#${test.value.split(/[#/]/).pop()}`;
}

function isChosen(text) {
  return filters.length === 0 || filters.some((filter) => text.toLowerCase().includes(filter.toLowerCase()));
}

function runTest(module, test) {
  const handler = [module, ...modules].map(({ handlers }) => handlers[test.type]).find(Boolean);
  if (!handler) throw new Error(`No handler takes a test of the type ${test.type}.`);
  return handler(test);
}

const total = new Tally();
for (const module of modules) {
  for (const { name, manifest } of module.suites) {
    const path = resolve(directory, manifest);
    if (!existsSync(path)) {
      console.error(`${join(directory, manifest)} is missing. DIR must be a copy of https://github.com/w3c/rdf-tests`);
      process.exit(2);
    }
    const tests = readManifest(path).filter((test) => isChosen(name) || isChosen(idOf(test)));
    if (tests.length === 0) continue;
    const tally = new Tally(total);
    for (const test of tests) {
      await tally.run(idOf(test), () => runTest(module, test), module.expectedFailures?.[idOf(test)]);
    }
    console.log(`${name}: ${tally}`);
  }
}
total.finish();
