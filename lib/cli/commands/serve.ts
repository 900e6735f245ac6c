// `trefoil serve`: the SPARQL endpoint and the site, for a database or for files.
import type { Command } from 'commander';
import { allowHostOption, contextOption } from '../format-options.js';
import { dbOption, keepVersionsOption, parseIri, parseSeconds, unionOption, wholeNumber } from '../options.js';
import type { ServeFlags } from '../serve/settings.js';

export function registerServe(program: Command): void {
  program
    .command('serve')
    .description('serve a database or some files over HTTP')
    .argument('[file...]', 'RDF to load first; without --db it goes into a temporary database')
    .addOption(dbOption())
    .option('--config <file>', 'a settings file, which these flags override')
    .option('--host <address>', 'the address to listen on (default: 127.0.0.1)')
    .option('--port <number>', 'the port, or 0 for any free one (default: 3000)', wholeNumber(0, 65535))
    .option('--base-uri <uri>', "where the data's own IRIs start", parseIri)
    .option('--writes', 'allow updates and uploads: from this machine, or with the token in TREFOIL_TOKEN')
    .option('--timeout <seconds>', 'the longest that a query may take, or 0 for no limit (default: 60)', parseSeconds)
    .option('--workers <count>', 'threads for queries (default: one more than there are cores)', wholeNumber(1, 256))
    .addOption(keepVersionsOption())
    .addOption(unionOption())
    .addOption(allowHostOption())
    .addOption(contextOption())
    .action(async (files: string[], flags: ServeFlags) => (await import('../serve/start.js')).serve(files, flags));
}
