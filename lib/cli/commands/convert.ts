// trefoil convert: from one RDF format to another, without a database.
import type { Command } from 'commander';
import { requireFormat, WRITABLE_FORMATS } from '../../formats/registry.js';
import { allowHostOption, type ContextFlags, contextOption, contextSettings, formatName } from '../format-options.js';
import { parseIri } from '../options.js';
import { reportLeftOut, writeAllOutput } from '../output.js';

interface Flags extends ContextFlags {
  format: string;
  from?: string;
  base?: string;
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
  await writeAllOutput(requireFormat(flags.format).serialize(quads, { prefixes }));
}

export function registerConvert(program: Command): void {
  const names = WRITABLE_FORMATS.map(({ name }) => name).join(', ');
  program
    .command('convert')
    .description('write RDF files in another format')
    .argument('<file...>', 'files, folders, URLs, or - for standard input')
    .requiredOption('--format <name>', `the format to write: ${names}`, formatName('write'))
    .option('--from <name>', 'the format to read, if not the one that the name or content shows', formatName('read'))
    .option('--base <iri>', "the base of relative IRIs, if not each file's own address", parseIri)
    .addOption(allowHostOption())
    .addOption(contextOption())
    .action(convert);
}
