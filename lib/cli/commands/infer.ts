// `trefoil infer`: runs rules on a database or on files, and prints the result or keeps it in a graph.
import { type Command, Option } from 'commander';
import { requireFormat } from '../../formats/registry.js';
import { iri, type Quad } from '../../rdf/terms.js';
import type { ClosureRequest, Report } from '../../reason/closure.js';
import { MOST_REPORTS_PER_RULE } from '../../reason/findings.js';
import { type SchemaName, schemasNamed } from '../../reason/schemas.js';
import { hasOnlyNamedGraphs } from '../../store/root.js';
import type { Store } from '../../store/store.js';
import { amountOf, countOf } from '../amounts.js';
import {
  allowHostOption,
  type ContextFlags,
  contextOption,
  contextSettings,
  formatName,
  WRITABLE_NAMES,
} from '../format-options.js';
import { asOptionValue, dbOption, parseGraph, unionOption, UsageError, wholeNumber } from '../options.js';
import { report, writeAllOutput } from '../output.js';
import { EMPTY_DEFAULT_GRAPH, withFiles, withStore } from '../stored.js';

interface Flags extends ContextFlags {
  rules: string;
  db?: string;
  data?: string[];
  graph?: string;
  format?: string;
  additionsOnly?: boolean;
  purgeSchemas?: SchemaName[];
  limit?: number;
  unionDefaultGraph?: boolean;
}

function parseSchemas(text: string, earlier: SchemaName[] = []): SchemaName[] {
  return [...earlier, ...asOptionValue(() => schemasNamed(text.split(',')))];
}

function* inGraph(batches: Iterable<Quad[]>, name: string | undefined): Generator<Quad[]> {
  for (const quads of batches) yield name === undefined ? quads : quads.map((quad) => ({ ...quad, graph: iri(name) }));
}

async function infer(
  store: Store,
  request: ClosureRequest,
  declared: Record<string, string>,
  flags: Flags,
): Promise<Report> {
  const { inferClosure, inferIntoGraph } = await import('../../engine/tasks/infer.js');
  const options = { unionDefaultGraph: flags.unionDefaultGraph, print: report };
  if (!flags.unionDefaultGraph && hasOnlyNamedGraphs(store.latest.trees)) report(EMPTY_DEFAULT_GRAPH);
  const name = flags.graph === 'default' ? undefined : flags.graph;
  if (flags.db !== undefined && flags.graph !== undefined) {
    const graph = name === undefined ? 'default' : iri(name);
    const result = await store.transact((tx) => inferIntoGraph(tx, { ...request, graph }, options));
    const [gained, lost] = [result.inserted, result.deleted].map(amountOf);
    report(`Inferred ${countOf(result.inferred, 'triple')}. The graph gained ${gained} and lost ${lost}.`);
    return result;
  }
  const snapshot = store.snapshot();
  const format = requireFormat(flags.format ?? (name === undefined ? 'ntriples' : 'nquads'));
  const settings = { prefixes: { ...declared, ...snapshot.prefixes }, bySubject: true };
  const { quadsOf } = await import('../../reason/closure.js');
  const closure = await inferClosure(snapshot, request, options);
  await writeAllOutput(format.serialize(inGraph(quadsOf(closure), name), settings));
  await closure.triples.close();
  return closure.report;
}

/** The result has been written by now, and the failure only tells scripts not to trust it. */
function failIfInconsistent({ inconsistencies }: Report): void {
  if (inconsistencies.length === 0) return;
  for (const { rule, message } of inconsistencies) report(`Inconsistency${rule && ` (${rule})`}: ${message}`);
  const cut =
    inconsistencies.length >= MOST_REPORTS_PER_RULE ? ` A rule reports at most ${MOST_REPORTS_PER_RULE} faults.` : '';
  throw new Error(`The data is inconsistent. The result was written all the same.${cut}`);
}

async function run(flags: Flags): Promise<void> {
  const { db, data, graph, format, additionsOnly, purgeSchemas, limit } = flags;
  if (db === undefined && !data) throw new UsageError('Say what to infer from: --db DIR or --data FILE.');
  if (flags.rules === '-' && data?.includes('-'))
    throw new UsageError('Standard input can give the rules or the data, not both.');
  if (format && graph !== undefined && db !== undefined)
    throw new UsageError('With --db, --graph stores the result. Leave out --format.');
  if (format && graph !== undefined && graph !== 'default' && !requireFormat(format).graphs) {
    throw new UsageError(`The format ${format} has no named graphs. Use nquads or trig, or leave out --graph.`);
  }
  // A mistake in the rules shows before any data is loaded.
  const { rules, prefixes } = await (await import('../../reason/rule-sets.js')).loadRules(flags.rules);
  const work = (store: Store): Promise<Report> =>
    infer(store, { rules, additionsOnly, purgeSchemas, limit }, prefixes, flags);
  failIfInconsistent(
    await (db === undefined ? withFiles(data ?? [], contextSettings(flags), work) : withStore(db, work)),
  );
}

export function registerInfer(program: Command): void {
  program
    .command('infer')
    .description('run rules, and print the result or keep it in a graph')
    .requiredOption('--rules <name|file>', 'rdfs, rdfs-noresource, owl-rl, daml-micro, or a file of Jena rules')
    .addOption(dbOption())
    .addOption(new Option('--data <file...>', 'read these files in place of a database').conflicts('db'))
    .option('--graph <iri>', 'fill or refresh this graph with the result; "default" adds it to the data', parseGraph)
    .option('--additions-only', 'leave the input out of the result')
    .option(
      '--purge-schemas <list>',
      'infer nothing about the terms of rdf, rdfs, owl, xsd, daml, jena, or all',
      parseSchemas,
    )
    .option('--format <name>', `${WRITABLE_NAMES} (default: ntriples)`, formatName('write'))
    .option(
      '--limit <triples>',
      'fail after inferring this many (default: 10 million, plus 10 for each that is read)',
      wholeNumber(1),
    )
    .addOption(unionOption())
    .addOption(allowHostOption().conflicts('db'))
    .addOption(contextOption().conflicts('db'))
    .action(run);
}
