// `trefoil load`: adds files to a database, all or nothing.
import type { Command } from 'commander';
import type { Input } from '../../formats/input/input.js';
import type { LoadCounts } from '../../load/load.js';
import { messageOf, TrefoilError } from '../../rdf/errors.js';
import { iri } from '../../rdf/terms.js';
import { isClusterUrl } from '../../store/cluster/location.js';
import type { Transaction } from '../../store/transaction.js';
import { countOf } from '../amounts.js';
import { allowHostOption, type ContextFlags, contextOption, contextSettings, formatName } from '../format-options.js';
import type { HttpLog } from '../http-log.js';
import { interruptible } from '../interrupt.js';
import {
  dbOption,
  keepVersionsOption,
  parseIri,
  parseSize,
  requireDatabase,
  serverOption,
  UsageError,
} from '../options.js';
import { leftOut } from '../output.js';
import { ProgressBar } from '../progress.js';

interface Flags extends ContextFlags {
  db?: string;
  server?: URL;
  keepVersions?: number;
  graph?: string;
  format?: string;
  base?: string;
  skipErrors?: boolean;
  memory?: number;
  recordHttp?: string;
}

function closingLine({ added, duplicates, skipped }: LoadCounts, seconds: number): string {
  const rate = countOf(Math.round((added + duplicates) / seconds), 'quad');
  const bad = skipped > 0 ? `, ${countOf(skipped, 'bad line')} skipped` : '';
  const time = seconds.toFixed(seconds < 10 ? 2 : 1);
  return `Added ${countOf(added, 'quad')} (${countOf(duplicates, 'duplicate')}${bad}) in ${time} s, ${rate}/s.`;
}

interface Job {
  files: string[];
  flags: Flags;
  bar: ProgressBar;
  signal: AbortSignal;
  /** Set with --record-http. */
  log?: HttpLog;
}

async function uploadFiles(server: URL, { files, flags, bar, signal, log }: Job): Promise<LoadCounts> {
  const [{ askServer }, { multipartOf }] = await Promise.all([import('../remote.js'), import('../multipart.js')]);
  const { graph, base, format, skipErrors } = flags;
  const options = { format, skipErrors, signal, outbound: { hosts: [], onExchange: log?.add } };
  const body = await multipartOf(files, options, (path) => bar.report(leftOut(path)));
  const parameters = { graph, base, 'skip-errors': skipErrors ? '' : undefined };
  const counts = await askServer<LoadCounts>(server, { route: 'store', parameters, body, signal });
  if (!log) return counts;
  // An upload to one graph cannot write to another, so the record is a request of its own.
  const record = { type: 'application/n-quads', content: log.toNQuads() };
  await askServer(server, { route: 'store', body: record, signal }).catch((cause: unknown) => {
    throw new TrefoilError('IO', `The data was loaded, but not the record of it. ${messageOf(cause)}`, { cause });
  });
  return counts;
}

async function loadFiles(job: Job): Promise<LoadCounts> {
  const { files, flags, bar, signal, log } = job;
  const target = requireDatabase(flags);
  if (target instanceof URL) return uploadFiles(target, job);
  const [{ load }, { storeOptionsFor }, { writeToDatabase }] = await Promise.all([
    import('../../load/load.js'),
    import('../../load/budget.js'),
    import('../../load/database.js'),
  ]);
  const { format, skipErrors, memory } = flags;
  const { outbound = { hosts: [] }, contexts } = contextSettings(flags);
  const loadAll = async (tx: Transaction, inputs: readonly Input[]): Promise<LoadCounts> => {
    const counts = await load(tx, inputs, {
      graph: flags.graph === undefined ? undefined : iri(flags.graph),
      baseIRI: flags.base,
      outbound: { ...outbound, onExchange: log?.add },
      contexts,
      format,
      skipErrors,
      memory,
      signal,
      onProgress: bar.update,
      onBadLine: (error) => bar.report(`Skipped ${error.message}`),
      onSkippedFile: (path) => bar.report(leftOut(path)),
    });
    if (log) await load(tx, [{ quads: [log.quads] }], { memory, signal });
    return counts;
  };
  const options = { ...storeOptionsFor(memory), keepVersions: flags.keepVersions };
  if (!isClusterUrl(target)) return writeToDatabase(target, options, (tx) => loadAll(tx, files));
  const { withRereadable } = await import('../rereadable.js');
  return withRereadable(files, signal, (inputs) => writeToDatabase(target, options, (tx) => loadAll(tx, inputs())));
}

async function httpLogFor(files: string[], { recordHttp, graph }: Flags): Promise<HttpLog | undefined> {
  if (recordHttp === undefined) return undefined;
  if (!files.some((file) => /^https?:\/\//i.test(file))) {
    throw new UsageError('--record-http records what is fetched, and none of the inputs is an http or https URL.');
  }
  return new (await import('../http-log.js')).HttpLog(recordHttp, graph);
}

async function run(files: string[], flags: Flags): Promise<void> {
  const started = performance.now();
  const log = await httpLogFor(files, flags);
  const bar = await ProgressBar.create();
  try {
    const counts = await interruptible((signal) => loadFiles({ files, flags, bar, signal, log }));
    bar.report(closingLine(counts, (performance.now() - started) / 1000));
    if (log) bar.report(`Recorded ${countOf(log.requests, 'HTTP request')} in <${flags.recordHttp}>.`);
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
    .option('--record-http <graph>', 'describe the requests and responses for URLs in this graph', parseIri)
    .addOption(keepVersionsOption().conflicts('server'))
    .addOption(allowHostOption())
    .addOption(contextOption())
    .action(run);
}
