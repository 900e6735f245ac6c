// What the writer does with data to load.
import { statSync } from 'node:fs';
import type { Input, StreamInput } from '../../formats/input/input.js';
import { pathOf } from '../../formats/input/source.js';
import { load, type LoadCounts } from '../../load/load.js';
import { TrefoilError } from '../../rdf/errors.js';
import type { Term } from '../../rdf/terms.js';
import type { Transaction } from '../../store/transaction.js';
import type { WriteOptions } from '../writer/protocol.js';
import { readSpooled, type Spooled } from '../writer/spool.js';

export interface SpooledInput extends Omit<StreamInput, 'bytes'> {
  readonly spooled: Spooled;
}

export interface LoadArgs {
  /** A string is a path or a URL, and never comes from a request. */
  readonly inputs: readonly (string | SpooledInput)[];
  readonly graph?: Term;
  readonly format?: string;
  readonly baseIRI?: string;
  readonly skipErrors?: boolean;
}

/** A load shares its process with readers, so it takes less than it would alone. */
export const LOAD_MEMORY = 512 << 20;

export function inputOf(input: string | SpooledInput): Input {
  return typeof input === 'string' ? input : { ...input, bytes: readSpooled(input.spooled) };
}

/** Whether an input is a file that gives its bytes only once. */
export function isPipe(input: string | SpooledInput): boolean {
  if (typeof input !== 'string') return false;
  try {
    const stats = statSync(pathOf(input) ?? '');
    return !stats.isFile() && !stats.isDirectory();
  } catch {
    return false;
  }
}

/** In a cluster, a write is run again with the same arguments when it has lost a race. */
const begun = new WeakSet<LoadArgs['inputs']>();

export function loadInputs(tx: Transaction, { inputs, ...args }: LoadArgs, options: WriteOptions): Promise<LoadCounts> {
  if (begun.has(inputs) && inputs.some(isPipe)) {
    throw new TrefoilError(
      'BUSY',
      'Another node wrote meanwhile, and a pipe cannot be read again. Nothing was loaded.',
    );
  }
  begun.add(inputs);
  const { signal, outbound, contexts } = options;
  return load(tx, inputs.map(inputOf), { ...args, memory: LOAD_MEMORY, signal, outbound, contexts });
}
