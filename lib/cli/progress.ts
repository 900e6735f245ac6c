// The progress bar of a load. It shows only on a terminal, and leaves nothing behind.
import type { SingleBar } from 'cli-progress';
import type { LoadProgress } from '../load/load.js';
import { countOf } from './amounts.js';
import { report } from './output.js';

const STEPS = 1000;

export class ProgressBar {
  /** Undefined if there is no terminal to draw on. */
  readonly update?: (progress: LoadProgress) => void;

  private constructor(private readonly bar?: SingleBar) {
    if (bar === undefined) return;
    this.update = (progress) => {
      const step = Math.floor(STEPS * (progress.fraction ?? 0));
      if (bar.isActive) bar.update(step, progress);
      else bar.start(STEPS, step, { ...progress });
    };
  }

  static async create(): Promise<ProgressBar> {
    if (!process.stderr.isTTY || process.env.TERM === 'dumb') return new ProgressBar();
    const { SingleBar, Format, Presets } = (await import('cli-progress')).default;
    const bar = new SingleBar(
      {
        barsize: 30,
        clearOnComplete: true,
        // Lines are cut to fit, and the terminal's modes are left alone, so a killed load leaves it as it was.
        linewrap: true,
        format: (options, { progress }, { phase, fraction, quads }: LoadProgress) => {
          const percent = `${Math.floor(100 * progress)}%`.padStart(4);
          const gauge = fraction === undefined ? '' : `${Format.BarFormat(progress, options)} ${percent}  `;
          return `${phase === 'reading' ? 'Reading ' : 'Indexing'} ${gauge}${countOf(quads, 'quad')}`;
        },
      },
      Presets.shades_classic,
    );
    return new ProgressBar(bar);
  }

  /** Prints a message on a line of its own. */
  report(message: string): void {
    this.clear();
    report(message);
  }

  clear(): void {
    if (this.bar?.isActive) this.bar.stop();
  }
}
