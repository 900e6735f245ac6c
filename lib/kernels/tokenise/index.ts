// Chooses between the tokenising kernel and its twin.
import { PORTABLE_KERNELS } from '../module.js';
import { PortableTokeniser } from './portable.js';
import type { Tokeniser } from './tokeniser.js';
import { WasmTokeniser } from './wasm.js';

export function createTokeniser(): Tokeniser {
  return PORTABLE_KERNELS ? new PortableTokeniser() : new WasmTokeniser();
}
