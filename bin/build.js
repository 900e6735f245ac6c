// Brings a clone up to date: installs the dependencies, compiles the kernels and the TypeScript, and bundles them,
// each only when its inputs have changed. It is JavaScript because it runs before there is a compiler.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const KERNEL_SOURCES = 'lib/kernels/assembly';
const COMPILED_STAMP = 'dist/compiled';
const BUNDLED_STAMP = 'dist/bundled';

/**
 * @param {string} path a file, or a folder to search
 * @returns {number} when anything in it last changed, or 0 if it is missing
 */
function lastChange(path) {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats?.mtimeMs ?? 0;
  return Math.max(stats.mtimeMs, ...readdirSync(path).map((name) => lastChange(`${path}/${name}`)));
}

/**
 * @param {string} command
 * @param {string[]} args
 * @returns {void}
 */
function run(command, args) {
  const shell = command === 'npm' && process.platform === 'win32';
  const { status, error } = spawnSync(command, args, { stdio: ['ignore', 2, 2], shell });
  if (error) console.error(`Could not run ${command}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

/** @returns {void} */
function install() {
  const missing = !existsSync('node_modules/typescript');
  // During `prepare` npm is itself installing, and has not yet recorded that it did.
  const stale =
    process.env.npm_lifecycle_event !== 'prepare' &&
    lastChange('package-lock.json') > lastChange('node_modules/.package-lock.json') + 1000;
  if (!missing && !stale) return;
  console.error('Installing dependencies…');
  run('npm', ['install', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund']);
}

/**
 * Each folder of AssemblyScript with an asconfig.json becomes one WASM module.
 * @returns {void}
 */
function compileKernels() {
  if (!existsSync(KERNEL_SOURCES)) return;
  for (const name of readdirSync(KERNEL_SOURCES)) {
    const config = `${KERNEL_SOURCES}/${name}/asconfig.json`;
    const output = `dist/lib/kernels/${name}.wasm`;
    if (!existsSync(config) || lastChange(output) > lastChange(KERNEL_SOURCES)) continue;
    console.error(`Compiling the ${name} kernels…`);
    run(process.execPath, ['node_modules/assemblyscript/bin/asc.js', '--config', config, '--outFile', output]);
  }
}

/** @returns {void} */
function compileTypeScript() {
  if (lastChange(COMPILED_STAMP) > Math.max(...['lib', 'bench', 'tsconfig.json'].map(lastChange))) return;
  console.error('Compiling…');
  run(process.execPath, ['node_modules/typescript/bin/tsc']);
  writeFileSync(COMPILED_STAMP, '');
}

/** @returns {void} */
function bundle() {
  if (lastChange(BUNDLED_STAMP) > Math.max(...['dist/lib', 'bin/bundle.js'].map(lastChange))) return;
  run(process.execPath, ['bin/bundle.js']);
  writeFileSync(BUNDLED_STAMP, '');
}

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
install();
compileKernels();
compileTypeScript();
bundle();
