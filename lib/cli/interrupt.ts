// Lets a command clean up after Ctrl-C or a polite kill.
import { TrefoilError } from '../rdf/errors.js';

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

/** The first such signal aborts the work's AbortSignal. A second one ends the process at once. */
export async function interruptible<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const stopListening = (): void => SIGNALS.forEach((name) => process.off(name, interrupt));
  const interrupt = (): void => {
    stopListening();
    controller.abort(new TrefoilError('CANCELLED', 'Interrupted.'));
  };
  for (const name of SIGNALS) process.on(name, interrupt);
  try {
    return await work(controller.signal);
  } finally {
    stopListening();
  }
}
