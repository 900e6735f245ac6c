// The command-line options that the parts of the benchmark share, and the end of a part: JSON output and exit status.
import { existsSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, totalmem } from 'node:os';
import { resolve } from 'node:path';
import { InvalidArgumentError, Option } from 'commander';
import { PEER_NAMES } from './systems/peers.js';

/** npm runs a script in the project's folder, but paths are meant from where it was typed. */
export function parsePath(text: string): string {
  return resolve(process.env.npm_lifecycle_event === 'bench' ? (process.env.INIT_CWD ?? '') : '', text);
}

export function parseExistingPath(text: string): string {
  const path = parsePath(text);
  if (!existsSync(path)) throw new InvalidArgumentError(`${path} does not exist.`);
  return path;
}

export function parsePositive(text: string): number {
  if (Number(text) > 0 && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('It must be a number above 0.');
}

export function parsePeer(name: string): string {
  if (PEER_NAMES.includes(name)) return name;
  throw new InvalidArgumentError(`The peers are ${PEER_NAMES.join(', ')}.`);
}

export function peersOption(): Option {
  return new Option('--peers <names>', `also run these, separated by commas: ${PEER_NAMES.join(', ')}`)
    .argParser((text) => text.split(',').map(parsePeer))
    .default([], 'none');
}

export function jsonOption(): Option {
  return new Option('--json <file>', 'also write every figure to this file').argParser(parsePath);
}

/** The failures are Trefoil's wrong answers and errors. Being slow is not one. */
export function finish(json: string | undefined, figures: object, failures = 0): void {
  const machine = { cpu: cpus()[0]?.model, cores: availableParallelism(), memory: totalmem(), node: process.version };
  if (json) writeFileSync(json, JSON.stringify({ machine, ...figures }, null, 2) + '\n');
  console.log(`${machine.cores} cores of ${machine.cpu}, Node.js ${machine.node}`);
  if (failures > 0) throw new Error(`Trefoil's answers were wrong or missing ${failures} times.`);
}
