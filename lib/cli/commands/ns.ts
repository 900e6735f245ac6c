// `trefoil ns`: looks up prefixes and namespaces.
import { type Command, InvalidArgumentError } from 'commander';
import {
  DECLARATION_FORMATS,
  type DeclarationFormat,
  declarationFormat,
} from '../../toolkit/namespaces/declarations.js';
import { UsageError } from '../options.js';
import { report, writeOutput } from '../output.js';

interface Flags {
  format?: DeclarationFormat;
  prefixes?: string;
  skipErrors?: boolean;
}

function parseFormat(text: string): DeclarationFormat {
  const format = declarationFormat(text);
  if (!format) throw new InvalidArgumentError(`Use one of: ${DECLARATION_FORMATS.join(', ')}.`);
  return format;
}

async function run(words: string[], flags: Flags): Promise<void> {
  if (flags.skipErrors && flags.prefixes === undefined) throw new UsageError('--skip-errors needs --prefixes FILE.');
  const [{ namespaces }, { readNamespaces }, { lookUp }] = await Promise.all([
    import('../../toolkit/namespaces/map.js'),
    import('../../toolkit/namespaces/file.js'),
    import('../../toolkit/namespaces/look-up.js'),
  ]);
  const onError = flags.skipErrors ? (error: Error) => report(`Skipped ${error.message}`) : undefined;
  const known = flags.prefixes === undefined ? namespaces() : await readNamespaces(flags.prefixes, { onError });
  await writeOutput(lookUp(known, words, flags.format));
}

export function registerNs(program: Command): void {
  program
    .command('ns')
    .description('look up prefixes and namespaces')
    .argument('[name...]', 'prefixes such as rdf,foaf; a name such as foaf:Person; or an IRI (default: all prefixes)')
    .option('--format <name>', `how to declare prefixes: ${DECLARATION_FORMATS.join(', ')}`, parseFormat)
    .option('--prefixes <file>', 'more prefixes, from a mapping file or an export of prefix.cc')
    .option('--skip-errors', 'report bad entries of that file, and use the rest')
    .action(run);
}
