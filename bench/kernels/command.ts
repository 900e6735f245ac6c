// The kernels part: each WASM kernel beside its TypeScript twin, on the same input, with their outputs compared.
import { isDeepStrictEqual } from 'node:util';
import type { Command } from 'commander';
import { finish, jsonOption, parsePositive } from '../options.js';
import { median } from '../statistics.js';
import { figure, table } from '../table.js';
import type { Run, Trial } from './trial.js';

const ROUNDS = 5;

/** Nanoseconds a call, in the median round after one that warms it up. */
function time(run: Run, roundMs: number): number {
  const rounds = Array.from({ length: 1 + ROUNDS }, () => {
    const start = performance.now();
    let calls = 0;
    for (let batch = 1; performance.now() - start < roundMs; calls += batch, batch = Math.ceil(calls / 4)) {
      for (let call = 0; call < batch; call++) run.work();
    }
    return (1e6 * (performance.now() - start)) / calls;
  });
  return median(rounds.slice(1));
}

function outcomeOf(run: Run): { result: number; output?: number[] } {
  const result = run.work();
  return { result, output: run.output && [...run.output(result)] };
}

function measure(trial: Trial, roundMs: number): { wasmNs: number; twinNs: number; agree: boolean } {
  const [wasm, twin] = [false, true].map((portable) => trial.prepare(portable));
  const agree = isDeepStrictEqual(outcomeOf(wasm), outcomeOf(twin));
  return { wasmNs: time(wasm, roundMs) / trial.units, twinNs: time(twin, roundMs) / trial.units, agree };
}

async function run({ round, json }: { round: number; json?: string }): Promise<void> {
  // Loaded only now, to keep their memory out of the process that times the other parts.
  const trials = [
    ...(await import('./pages.js')).PAGE_TRIALS,
    ...(await import('./filters.js')).FILTER_TRIALS,
    ...(await import('./sorted.js')).SORTED_TRIALS,
    ...(await import('./text.js')).TEXT_TRIALS,
  ];
  const kernels = trials.map((trial) => ({ name: trial.name, unit: trial.unit, ...measure(trial, round) }));
  const rows = kernels.map(({ name, unit, wasmNs, twinNs, agree }) => [
    agree ? name : `! ${name} differs from its twin`,
    unit,
    ...[wasmNs, twinNs, twinNs / wasmNs].map(figure),
  ]);
  console.log(table([['kernel', 'for each', 'WASM, ns', 'twin, ns', 'speed-up'], ...rows]));
  finish(json, { kernels }, kernels.filter(({ agree }) => !agree).length);
}

export function registerKernels(program: Command): void {
  program
    .command('kernels')
    .description('time each WASM kernel against its TypeScript twin')
    .option('--round <ms>', 'the length of each round of calls', parsePositive, 30)
    .addOption(jsonOption())
    .action(run);
}
