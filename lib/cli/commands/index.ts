// The commands, in the order that the help lists them. Every start loads all of these files, so each imports what is
// heavy inside its action.
import type { Command } from 'commander';
import { registerBackup } from './backup.js';
import { registerCompact } from './compact.js';
import { registerConvert } from './convert.js';
import { registerDiff } from './diff.js';
import { registerDump } from './dump.js';
import { registerInfer } from './infer.js';
import { registerLoad } from './load.js';
import { registerNs } from './ns.js';
import { registerQuery } from './query.js';
import { registerRestore } from './restore.js';
import { registerServe } from './serve.js';
import { registerStats } from './stats.js';
import { registerSynth } from './synth.js';
import { registerUpdate } from './update.js';
import { registerVerify } from './verify.js';

export const COMMANDS: readonly ((program: Command) => void)[] = [
  registerServe,
  registerLoad,
  registerQuery,
  registerUpdate,
  registerDump,
  registerStats,
  registerVerify,
  registerCompact,
  registerBackup,
  registerRestore,
  registerDiff,
  registerInfer,
  registerConvert,
  registerNs,
  registerSynth,
];
