// The tokeniser that runs as WebAssembly with SIMD. Its source is in assembly/tokenise.
import { inlineId, UNBOUND } from '../../rdf/ids.js';
import { kindOf, type Term } from '../../rdf/terms.js';
import { instantiateKernels } from '../module.js';
import type { Tokeniser, Tokens } from './tokeniser.js';

const LINE_FEED = 0x0a;
const MAX_BYTES_PER_CODE_UNIT = 3;

interface Address {
  readonly value: number;
}

interface Kernel {
  INPUT: Address;
  ROWS: Address;
  SCOPE: Address;
  SCOPE_BYTES: Address;
  reach(address: number): void;
  clearTable(seed: number): void;
  setScopeLength(length: number): void;
  scan(start: number, end: number, allowGraphs: boolean): number;
  scannedLines(): number;
  nextBody(): number;
  intern(kind: number, body: number, length: number): number;
  addRow(subject: number, predicate: number, object: number, graph: number): void;
  takeRows(): number;
  exportTerms(): number;
  termCount(): number;
  tableBytes(): number;
}

export class WasmTokeniser implements Tokeniser {
  private readonly memory = new WebAssembly.Memory({ initial: 1 });
  private readonly kernel = instantiateKernels<Kernel>('tokenise', this.memory);
  private readonly inputStart = this.kernel.INPUT.value;
  private view = Buffer.alloc(0);
  private takenTerms = 0;

  constructor() {
    this.clear();
  }

  get termCount(): number {
    return this.kernel.termCount();
  }

  get termBytes(): number {
    return this.kernel.tableBytes();
  }

  get scannedLines(): number {
    return this.kernel.scannedLines();
  }

  input(length: number): Buffer {
    const bytes = this.bytes();
    bytes[this.inputStart + length] = LINE_FEED;
    return bytes.subarray(this.inputStart, this.inputStart + length);
  }

  setScope(scope: string): void {
    this.kernel.setScopeLength(this.bytes().write(scope, this.kernel.SCOPE.value, this.kernel.SCOPE_BYTES.value));
  }

  scan(start: number, end: number, allowGraphs: boolean): number {
    return this.kernel.scan(this.inputStart + start, this.inputStart + end, allowGraphs) - this.inputStart;
  }

  addTerm(term: Term): number {
    const inline = inlineId(term);
    if (inline !== UNBOUND) return inline;
    const body = this.kernel.nextBody();
    this.kernel.reach(body + MAX_BYTES_PER_CODE_UNIT * term.length);
    return this.kernel.intern(kindOf(term), body, this.bytes().write(term.slice(1), body));
  }

  addRow(subject: number, predicate: number, object: number, graph: number): void {
    this.kernel.addRow(subject, predicate, object, graph);
  }

  take(): Tokens {
    const firstNumber = this.takenTerms + 1;
    const count = this.termCount - this.takenTerms;
    this.takenTerms += count;
    const start = this.kernel.exportTerms();
    const { buffer } = this.memory;
    const hashes = new Int32Array(buffer, start, count);
    const offsets = new Int32Array(buffer, start + hashes.byteLength, count + 1);
    const kinds = new Uint8Array(buffer, offsets.byteOffset + offsets.byteLength, count);
    const bytes = new Uint8Array(buffer, kinds.byteOffset + count, offsets[count]);
    const rows = new Int32Array(buffer, this.kernel.ROWS.value, 4 * this.kernel.takeRows());
    return { rows, terms: { count, kinds, hashes, offsets, bytes }, firstNumber };
  }

  clear(): void {
    this.kernel.clearTable(Math.random() * 2 ** 32);
    this.kernel.takeRows();
    this.takenTerms = 0;
  }

  /** The whole memory. A view becomes empty when the memory grows. */
  private bytes(): Buffer {
    if (this.view.length === 0) this.view = Buffer.from(this.memory.buffer);
    return this.view;
  }
}
