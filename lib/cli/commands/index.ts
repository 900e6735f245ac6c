// The commands, in the order that the help lists them. Every start loads all of these files, so each imports what is
// heavy inside its action.
import type { Command } from 'commander';
import { registerLoad } from './load.js';

export const COMMANDS: readonly ((program: Command) => void)[] = [registerLoad];
