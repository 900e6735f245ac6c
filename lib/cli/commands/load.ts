// `trefoil load`: adds files to a database, all or nothing.
import type { Command } from 'commander';
import type { LoadCounts } from '../../load/load.js';
import { TrefoilError } from '../../rdf/errors.js';
import { iri } from '../../rdf/terms.js';
import { allowHostOption, type ContextFlags, contextOption, contextSettings, formatName } from '../format-options.js';
import { interruptible } from '../interrupt.js';
import { dbOption, parseIri, parseSize, requireDatabase, serverOption } from '../options.js';
import { countOf, ProgressBar } from '../progress.js';
import { keepVersionsOption } from '../stored.js';

interface Flags extends ContextFlags {
  db?: string;
  server?: URL;
  keepVersions?: number;
  graph?: string;
  format?: string;
  base?: string;
  skipErrors?: boolean;
  memory?: number;
}

export function closingLine({ added, duplicates, skipped }: LoadCounts, seconds: number): string {
  const rate = countOf(Math.round((added + duplicates) / seconds), 'quad');
  const bad = skipped > 0 ? `, ${countOf(skipped, 'bad line')} skipped` : '';
  const time = seconds.toFixed(seconds < 10 ? 2 : 1);
  return `Added ${countOf(added, 'quad')} (${countOf(duplicates, 'duplicate')}${bad}) in ${time} s, ${rate}/s.`;
}

function leftOut(path: string): string {
  return `Left out ${path}, whose name is not that of an RDF file.`;
}

async function uploadFiles(
  server: URL,
  files: string[],
  flags: Flags,
  bar: ProgressBar,
  signal: AbortSignal,
): Promise<LoadCounts> {
  const { askServer, multipartOf } = await import('../remote.js');
  const { graph, base, format, skipErrors } = flags;
  const body = await multipartOf(files, { format, skipErrors, signal }, (path) => bar.report(leftOut(path)));
  const parameters = { graph, base, 'skip-errors': skipErrors ? '' : undefined };
  return askServer(server, { route: 'store', parameters, body, signal });
}

async function loadFiles(files: string[], flags: Flags, bar: ProgressBar, signal: AbortSignal): Promise<LoadCounts> {
  const target = requireDatabase(flags);
  if (target instanceof URL) return uploadFiles(target, files, flags, bar, signal);
  const [{ load }, { storeOptionsFor }, { writeToDatabase }] = await Promise.all([
    import('../../load/load.js'),
    import('../../load/budget.js'),
    import('../../load/database.js'),
  ]);
  const { format, skipErrors, memory } = flags;
  return writeToDatabase(target, { ...storeOptionsFor(memory), keepVersions: flags.keepVersions }, (tx) =>
    load(tx, files, {
      graph: flags.graph === undefined ? undefined : iri(flags.graph),
      baseIRI: flags.base,
      ...contextSettings(flags),
      format,
      skipErrors,
      memory,
      signal,
      onProgress: bar.update,
      onBadLine: (error) => bar.report(`Skipped ${error.message}`),
      onSkippedFile: (path) => bar.report(leftOut(path)),
    }),
  );
}

async function run(files: string[], flags: Flags): Promise<void> {
  const started = performance.now();
  const bar = await ProgressBar.create();
  try {
    const counts = await interruptible((signal) => loadFiles(files, flags, bar, signal));
    bar.report(closingLine(counts, (performance.now() - started) / 1000));
  } catch (error) {
    // Only a fault in the data, or an interruption, leaves the user wondering how far the load got.
    // A server that has the whole upload may yet commit it.
    if (!(error instanceof TrefoilError)) throw error;
    if (error.line === undefined && (error.code !== 'CANCELLED' || flags.server)) throw error;
    throw new TrefoilError(error.code, `${error.message}\nNothing was loaded.`, { cause: error });
  } finally {
    bar.clear();
    // A pipe that is still open would keep the process alive.
    if (files.includes('-')) process.stdin.destroy();
  }
}

export function registerLoad(program: Command): void {
  program
    .command('load')
    .description('add RDF files to a database, which is made if need be')
    .argument('<file...>', 'files, folders or URLs, compressed or not; - is standard input')
    .addOption(dbOption())
    .addOption(serverOption().conflicts(['memory', 'allowHost', 'context']))
    .option('--graph <iri>', 'the graph for statements that name none', parseIri)
    .option('--format <name>', 'the format of the files, if their names and content do not tell', formatName('read'))
    .option('--base <iri>', "the base for relative IRIs, in place of each file's own address", parseIri)
    .option('--skip-errors', 'in N-Triples and N-Quads, report bad lines and load the rest')
    .option('--memory <size>', 'the memory to keep within, such as 512M or 4G (default: 1G)', parseSize)
    .addOption(keepVersionsOption().conflicts('server'))
    .addOption(allowHostOption())
    .addOption(contextOption())
    .action(run);
}
