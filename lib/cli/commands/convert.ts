// trefoil convert: from one RDF format to another, without a database.
import type { Command } from 'commander';
import { type Format, requireFormat } from '../../formats/registry.js';
import { TrefoilError } from '../../rdf/errors.js';
import type { Quad } from '../../rdf/terms.js';
import {
  allowHostOption,
  type ContextFlags,
  contextOption,
  contextSettings,
  formatName,
  WRITABLE_NAMES,
} from '../format-options.js';
import { parseIri } from '../options.js';
import { reportLeftOut, writeAllOutput } from '../output.js';

interface Flags extends ContextFlags {
  format: string;
  from?: string;
  base?: string;
  mergeGraphs?: boolean;
}

/** Drops the names of graphs if it may, and otherwise refuses them with the option that would. */
async function* inOneGraph(batches: AsyncIterable<Quad[]>, { title }: Format, merge = false): AsyncGenerator<Quad[]> {
  for await (const quads of batches) {
    if (!merge && quads.some(({ graph }) => graph !== undefined)) {
      const remedy = 'Add --merge-graphs to drop their names, or keep them with the format trig or nquads.';
      throw new TrefoilError('NOT_EXPRESSIBLE', `${title} cannot express the named graphs in this data. ${remedy}`);
    }
    yield merge ? quads.map(({ subject, predicate, object }) => ({ subject, predicate, object })) : quads;
  }
}

async function convert(files: string[], flags: Flags): Promise<void> {
  const { readQuads } = await import('../../formats/input/input.js');
  const prefixes = Object.create(null) as Record<string, string>;
  const quads = readQuads(files, {
    format: flags.from,
    baseIRI: flags.base,
    ...contextSettings(flags),
    onPrefix: (prefix, namespace) => (prefixes[prefix] ??= namespace),
    onSkip: reportLeftOut,
  });
  const format = requireFormat(flags.format);
  const written = format.graphs && !flags.mergeGraphs ? quads : inOneGraph(quads, format, flags.mergeGraphs);
  await writeAllOutput(format.serialize(written, { prefixes }));
}

export function registerConvert(program: Command): void {
  program
    .command('convert')
    .description('write RDF files in another format')
    .argument('<file...>', 'files, folders, URLs, or - for standard input')
    .requiredOption('--format <name>', `the format to write: ${WRITABLE_NAMES}`, formatName('write'))
    .option('--from <name>', 'the format to read, if not the one that the name or content shows', formatName('read'))
    .option('--base <iri>', "the base of relative IRIs, if not each file's own address", parseIri)
    .option('--merge-graphs', 'drop the names of graphs, and write all triples as one graph')
    .addOption(allowHostOption())
    .addOption(contextOption())
    .action(convert);
}
