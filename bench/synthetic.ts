// Synthetic N-Triples in the shape of the example data, from `trefoil synth`.
import { closeSync, openSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { projectPath } from './folders.js';
import type { Child } from './processes.js';
import { runTrefoil } from './systems/trefoil.js';

const EXAMPLE = projectPath('examples/solar-system.ttl');
const TRIAL_STEPS = 50;

/** Starts writing the same triples every time. */
export function synthesize(scale: number, stdout: number | 'stream'): Child {
  return runTrefoil(['synth', EXAMPLE, '--scale', String(scale), '--seed', '1'], { stdout });
}

async function linesAt(scale: number): Promise<number> {
  const child = synthesize(scale, 'stream');
  const [output] = await Promise.all([text(child.stdout), child.finished()]);
  return output.split('\n').length - 1;
}

/** The scale that gives about this many triples, as a small trial shows. */
export async function scaleFor(triples: number): Promise<number> {
  const one = await linesAt(1);
  const step = ((await linesAt(1 + TRIAL_STEPS)) - one) / TRIAL_STEPS;
  return 1 + Math.max(0, Math.ceil((triples - one) / step));
}

export async function writeSynthetic(triples: number, path: string): Promise<void> {
  const file = openSync(path, 'w');
  try {
    await synthesize(await scaleFor(triples), file).finished();
  } finally {
    closeSync(file);
  }
}
