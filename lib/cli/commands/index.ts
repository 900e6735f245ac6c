// The commands, in the order that the help lists them. Every start loads all of these files, so each imports what is
// heavy inside its action.
import type { Command } from 'commander';
import { registerConvert } from './convert.js';
import { registerDump } from './dump.js';
import { registerLoad } from './load.js';
import { registerQuery } from './query.js';
import { registerServe } from './serve.js';
import { registerSynth } from './synth.js';
import { registerUpdate } from './update.js';

export const COMMANDS: readonly ((program: Command) => void)[] = [
  registerServe,
  registerLoad,
  registerQuery,
  registerUpdate,
  registerDump,
  registerConvert,
  registerSynth,
];
