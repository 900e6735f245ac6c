// What the writer does with data to load.
import type { Input, StreamInput } from '../../formats/input/input.js';
import { load, type LoadCounts } from '../../load/load.js';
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

export function loadInputs(tx: Transaction, { inputs, ...args }: LoadArgs, options: WriteOptions): Promise<LoadCounts> {
  const { signal, outbound, contexts } = options;
  return load(tx, inputs.map(inputOf), { ...args, memory: LOAD_MEMORY, signal, outbound, contexts });
}
