// A memory of fixed size with the page kernels bound to it. The system backs only the parts that are touched.
import { WASM_PAGE_BYTES } from './module.js';
import { type PageKernels, pageKernels, RESERVED_BYTES, SLACK_BYTES } from './page-kernels.js';

/** Addresses have to stay positive 32-bit integers. */
const MAX_WORKSPACE_BYTES = 2 ** 31 - 2 ** 24;
/** Enough for any small change, so that those share one workspace. */
const COMMON_BYTES = 4 << 20;
/** Allows for the slack around each allocation. */
const SPARE_BYTES = 1 << 16;

export class Workspace {
  readonly capacity: number;
  readonly kernels: PageKernels;
  readonly bytes: Uint8Array;
  readonly words: Int32Array;
  #free = RESERVED_BYTES + SLACK_BYTES;

  constructor(capacity: number, portable?: boolean) {
    const pages = Math.ceil((RESERVED_BYTES + SPARE_BYTES + capacity) / WASM_PAGE_BYTES);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    this.capacity = capacity;
    this.kernels = pageKernels(memory, portable);
    this.bytes = new Uint8Array(memory.buffer);
    this.words = new Int32Array(memory.buffer);
  }

  /** The address of that many bytes, which hold anything. */
  allocate(size: number): number {
    const address = this.#free;
    this.#free += Math.ceil(size / SLACK_BYTES + 1) * SLACK_BYTES;
    if (this.#free > this.bytes.length) throw new RangeError(`A workspace of ${this.capacity} bytes is full`);
    return address;
  }

  /** Takes back all that was allocated. */
  clear(): void {
    this.#free = RESERVED_BYTES + SLACK_BYTES;
  }
}

let idleCommon: Workspace | undefined;
/** Touching fresh memory is slow, so a large workspace is used again, unless the collector takes it first. */
let idleLarge: WeakRef<Workspace> | undefined;

/** An empty workspace of at least this capacity, to be handed to `returnWorkspace` afterwards. */
export function borrowWorkspace(capacity: number): Workspace {
  const common = capacity <= COMMON_BYTES;
  const idle = common ? idleCommon : idleLarge?.deref();
  if (common) idleCommon = undefined;
  else idleLarge = undefined;
  if (idle !== undefined && idle.capacity >= capacity) return idle;
  // Some room to spare lets the next request be a little larger.
  return new Workspace(common ? COMMON_BYTES : Math.min(capacity * 1.5, MAX_WORKSPACE_BYTES));
}

export function returnWorkspace(workspace: Workspace): void {
  workspace.clear();
  if (workspace.capacity === COMMON_BYTES) idleCommon = workspace;
  else idleLarge = new WeakRef(workspace);
}
