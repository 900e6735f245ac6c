// `trefoil synth`: writes any amount of data in the shape of some examples.
import type { Command } from 'commander';
import { TrefoilError } from '../../rdf/errors.js';
import { allowHostOption, type ContextFlags, contextOption, contextSettings } from '../format-options.js';
import { wholeNumber } from '../options.js';
import { reportLeftOut, writeOutput } from '../output.js';

interface Flags extends ContextFlags {
  scale: number;
  seed: number;
}

async function run(files: string[], flags: Flags): Promise<void> {
  const [{ readQuads }, { learnModel }, { generate }] = await Promise.all([
    import('../../formats/input/input.js'),
    import('../../load/synth/model.js'),
    import('../../load/synth/generate.js'),
  ]);
  const model = await learnModel(readQuads(files, { ...contextSettings(flags), onSkip: reportLeftOut }));
  if (model.resources.length === 0) {
    const problem =
      'The examples describe no resources other than classes and properties, so there is nothing to scale.';
    throw new TrefoilError('INVALID_ARGUMENT', problem);
  }
  for (const piece of generate(model, flags.scale, flags.seed)) await writeOutput(piece);
}

export function registerSynth(program: Command): void {
  program
    .command('synth')
    .description('write N-Triples in the shape of example data, many times as much')
    .argument('<file...>', 'the examples: files, folders or URLs; - is standard input')
    .requiredOption('--scale <n>', 'how many resources to write for each one in the examples', wholeNumber(1, 2 ** 32))
    .option('--seed <n>', 'the same seed gives the same data', wholeNumber(0), 1)
    .addOption(allowHostOption())
    .addOption(contextOption())
    .action(run);
}
