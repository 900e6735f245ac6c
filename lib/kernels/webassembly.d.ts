// The part of the WebAssembly API that Trefoil uses. TypeScript declares it only together with a browser's globals.
declare namespace WebAssembly {
  type ModuleImports = Record<string, Memory | number | ((...args: number[]) => unknown)>;

  class Memory {
    constructor(descriptor: { initial: number; maximum?: number; shared?: boolean });
    readonly buffer: ArrayBuffer;
    grow(pages: number): number;
  }

  interface Module {
    readonly [Symbol.toStringTag]: 'WebAssembly.Module';
  }
  const Module: new (bytes: Uint8Array) => Module;

  class Instance {
    constructor(module: Module, imports: Record<string, ModuleImports>);
    readonly exports: unknown;
  }
}
