// Synthetic N-Triples in the shape of the example data, from `trefoil synth`.
import { closeSync, openSync, readFileSync } from 'node:fs';
import { Parser } from 'n3';
import { projectPath } from './folders.js';
import type { Child } from './processes.js';
import { runTrefoil } from './systems/trefoil.js';

const EXAMPLE = projectPath('examples/solar-system.ttl');

/** Starts writing about this many triples, the same ones every time. */
export function synthesize(triples: number, stdout: number | 'stream'): Child {
  const scale = Math.ceil(triples / new Parser().parse(readFileSync(EXAMPLE, 'utf8')).length);
  return runTrefoil(['synth', EXAMPLE, '--scale', String(scale), '--seed', '1'], { stdout });
}

export async function writeSynthetic(triples: number, path: string): Promise<void> {
  const file = openSync(path, 'w');
  try {
    await synthesize(triples, file).finished();
  } finally {
    closeSync(file);
  }
}
