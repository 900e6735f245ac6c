// Joins the modules of dist/lib into the few files of dist/bundle, which the command and the package run. Node.js takes
// about half a millisecond to load a module, and each thread of a query needs over three hundred of them.
import { cpSync, readdirSync, rmSync } from 'node:fs';
import { dirname, isAbsolute, posix, relative, resolve, sep } from 'node:path';
import { rollup } from 'rollup';

const MODULES = 'dist/lib';
const BUNDLE = 'dist/bundle';
const ENTRIES = ['index.js', 'toolkit/index.js', 'cli/main.js'];

/**
 * The files that most starts need. Each gets these modules and all that they import, unless an earlier one has it.
 * A small module that a start needs without the rest of its part is listed in an earlier one.
 * Rollup divides the rest by who loads it, which alone would give a query some sixty files.
 */
const PARTS = {
  basics: [
    'engine/answer.js',
    'engine/explain-formats.js',
    'formats/input/outbound.js',
    'formats/results/by-name.js',
    'load/abort.js',
    'plan/rules/names.js',
    'rdf/ids.js',
    'rdf/sizes.js',
    'reason/findings.js',
    'reason/schemas.js',
    'store/cluster/location.js',
    'store/pages/level-folder.js',
    'store/root.js',
    'toolkit/namespaces/declarations.js',
  ],
  threads: [
    'engine/pool/protocol.js',
    'engine/service/client.js',
    'engine/tasks/names.js',
    'engine/writer/protocol.js',
    'engine/writer/spool.js',
    'formats/input/source.js',
    'store/pages/level-hold.js',
  ],
  vocabularies: ['formats/well-known.js', 'rdf/standard-terms.js'],
  input: ['formats/input/input.js'],
  rdfjs: ['engine/library/quad-lists.js'],
  store: ['store/pages/memory.js', 'store/store.js'],
  load: ['load/database.js', 'load/load.js'],
  turtle: ['formats/turtle/parser.js'],
  query: ['engine/tasks/query.js'],
  library: ['engine/trefoil.js'],
};

/** How a module names the program of a thread, or the module of a task. */
const MODULE_URL = /new URL\((['`])([^'`]+\.js)\1, import\.meta\.url\)/g;

/**
 * @param {string} id a module's file
 * @returns {string} its place in either folder
 */
function placeOf(id) {
  return relative(MODULES, id).replaceAll(sep, '/');
}

/**
 * @param {import('rollup').ManualChunkMeta} graph
 * @returns {Map<string, string>} the name of its part, by a module's file
 */
function partsOfModules({ getModuleInfo }) {
  const parts = new Map();
  for (const [name, places] of Object.entries(PARTS)) {
    const ids = new Set(places.map((place) => resolve(MODULES, place)));
    for (const id of ids) {
      const info = getModuleInfo(id);
      if (!info) throw new Error(`The part ${name} lists ${placeOf(id)}, which nothing imports.`);
      if (info.isExternal || parts.has(id)) continue;
      parts.set(id, name);
      for (const imported of info.importedIds) ids.add(imported);
    }
  }
  return parts;
}

/**
 * Makes every address that is relative to a module mean in the bundle what it means in dist/lib.
 * @type {import('rollup').Plugin}
 */
const keepAddresses = {
  name: 'keep-addresses',
  moduleParsed({ id, code }) {
    for (const [, , path] of (code ?? '').matchAll(MODULE_URL)) {
      if (path.includes('${')) this.error(`${placeOf(id)} must spell out the module's name in ${path}.`);
      const target = resolve(dirname(id), path);
      this.emitFile({ type: 'chunk', id: target, name: placeOf(target) });
    }
  },
  resolveImportMeta(property, { chunkId, moduleId }) {
    if (property !== 'url') throw new Error(`${placeOf(moduleId)} may use only the url of import.meta.`);
    return `new URL('${posix.relative(posix.dirname(chunkId), placeOf(moduleId))}', import.meta.url).href`;
  },
};

const bundle = await rollup({
  input: Object.fromEntries(ENTRIES.map((entry) => [entry, resolve(MODULES, entry)])),
  // Other packages stay in node_modules, where their users can audit and update them.
  external: (id) => !id.startsWith('.') && !isAbsolute(id),
  plugins: [keepAddresses],
  // The tests of dist/lib are then tests of the same statements.
  treeshake: false,
  onwarn(warning) {
    if (warning.code !== 'CIRCULAR_DEPENDENCY') throw new Error(warning.message);
  },
});
/** @type {Map<string, string> | undefined} */
let parts;
rmSync(BUNDLE, { recursive: true, force: true });
await bundle.write({
  dir: BUNDLE,
  entryFileNames: '[name]',
  chunkFileNames: ({ isEntry }) => (isEntry ? '[name]' : 'parts/[name].js'),
  manualChunks: (id, graph) => (parts ??= partsOfModules(graph)).get(id),
  onlyExplicitManualChunks: true,
  hoistTransitiveImports: false,
  minifyInternalExports: false,
  generatedCode: 'es2015',
});
for (const name of readdirSync(`${MODULES}/kernels`).filter((name) => name.endsWith('.wasm'))) {
  cpSync(`${MODULES}/kernels/${name}`, `${BUNDLE}/kernels/${name}`);
}
