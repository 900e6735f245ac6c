// Loads the WebAssembly modules that the build compiles from assembly/, and says whether to use them at all.
import { readFileSync } from 'node:fs';

/** The unit in which a WebAssembly memory is measured and grows. */
export const WASM_PAGE_BYTES = 65_536;

/** Whether TREFOIL_KERNELS=portable asks for the TypeScript twins in place of the WebAssembly kernels. */
export const PORTABLE_KERNELS = process.env.TREFOIL_KERNELS === 'portable';

const SYSTEM_PAGE_WORDS = 1024;

/** Has the system back a memory now, and changes nothing in it. The first write to each page costs microseconds. */
export function touchMemory(buffer: ArrayBuffer): void {
  const words = new Int32Array(buffer);
  for (let word = 0; word < words.length; word += SYSTEM_PAGE_WORDS) Atomics.or(words, word, 0);
}

const modules = new Map<string, WebAssembly.Module>();

/**
 * Instantiates assembly/NAME, which is compiled once a thread, and returns its exports. The module is to be built with
 * `importMemory`; `imports` are further functions of its `env`.
 */
export function instantiateKernels<Exports>(
  name: string,
  memory: WebAssembly.Memory,
  imports: WebAssembly.ModuleImports = {},
): Exports {
  let module = modules.get(name);
  if (module === undefined) {
    module = new WebAssembly.Module(readFileSync(new URL(`${name}.wasm`, import.meta.url)));
    modules.set(name, module);
  }
  return new WebAssembly.Instance(module, { env: { ...imports, memory } }).exports as Exports;
}
