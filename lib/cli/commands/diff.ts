// `trefoil diff`: the quads that were added and removed between two kept versions.
import type { Command } from 'commander';
import { dbOption, wholeNumber } from '../options.js';
import { writeOutput } from '../output.js';
import { withStore } from '../stored.js';

const CHUNK_CHARACTERS = 1 << 16;

async function run({ db, from, to }: { db: string; from: number; to?: number }): Promise<void> {
  const [{ differences }, { quadToLine }] = await Promise.all([
    import('../../store/operations/diff.js'),
    import('../../formats/term-text.js'),
  ]);
  await withStore(db, async (store) => {
    let text = '';
    for (const { added, quad } of differences(store.snapshot(from), store.snapshot(to))) {
      text += `${added ? '+' : '-'} ${quadToLine(quad)}`;
      if (text.length < CHUNK_CHARACTERS) continue;
      await writeOutput(text);
      text = '';
    }
    await writeOutput(text);
  });
}

export function registerDiff(program: Command): void {
  program
    .command('diff')
    .description('print the quads added (+) and removed (-) between two kept versions')
    .addOption(dbOption().makeOptionMandatory())
    .requiredOption('--from <version>', 'the version to start from', wholeNumber(0))
    .option('--to <version>', 'the version to end at (default: the latest)', wholeNumber(0))
    .action(run);
}
