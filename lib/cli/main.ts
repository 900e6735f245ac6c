// Runs one command line, and turns whatever goes wrong into a short message and an exit status.
import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { isForWantOfHost } from '../formats/input/outbound.js';
import { messageOf, TrefoilError } from '../rdf/errors.js';
import { isDatabaseFolder } from '../store/pages/level-folder.js';
import { COMMANDS } from './commands/index.js';
import { UsageError } from './options.js';
import { report } from './output.js';
import { serverOf } from './server-note.js';

const DONE = 0;
const FAILED = 1;
const WRONG_USAGE = 2;
const USAGE_CODES = ['UNKNOWN_FORMAT', 'NOT_ACCEPTABLE'];

/** One of commander's complaints, on one line. */
function reword(text: string): string {
  return text
    .replace(/^error: /, '')
    .replace(/^(too many arguments for '(query|update)'\.).*/, '$1 Put the whole $2 in quotes, or use --file.')
    .replace(/^(too many arguments for 'query'\..*)/, '$1 Files to query go after --data.')
    .replace(/^(too many arguments for '\w+'\.) Expected 0 .*/, '$1 The database is named with --db.')
    .replace(/\n(?=.)/g, ' ');
}

function createProgram(): Command {
  const manifest = readFileSync(new URL('../../../package.json', import.meta.url), 'utf8');
  const { version, description } = JSON.parse(manifest) as { version: string; description: string };
  const program = new Command('trefoil')
    .description(description)
    .version(version)
    .exitOverride()
    .configureOutput({ outputError: (text) => report(reword(text)) });
  for (const register of COMMANDS) register(program);
  for (const command of [program, ...program.commands]) {
    const name = command === program ? 'trefoil' : `trefoil ${command.name()}`;
    command.showHelpAfterError(`Run "${name} --help" for the usage.`);
  }
  return program;
}

function takes(command: Command, flag: string): boolean {
  return command.options.some(({ long }) => long === flag);
}

/** It would otherwise be searched for RDF files, like any other folder. */
function refuseDatabaseAsFile(command: Command): void {
  const folder = [...command.args, ...(command.opts<{ data?: string[] }>().data ?? [])].find(isDatabaseFolder);
  if (folder === undefined) return;
  const remedy = takes(command, '--db') ? 'Name it with' : 'To write it as RDF, use trefoil dump';
  throw new UsageError(`${folder} is a database. ${remedy} --db ${folder}.`);
}

/** Adds the remedy where only the command line knows it. */
function messageFor(error: unknown, command: Command | undefined): string {
  const message = messageOf(error);
  if (!(error instanceof TrefoilError) || !command) return message;
  const { db, server } = command.opts<{ db?: string; server?: URL }>();
  const owner = error.code === 'DATABASE_LOCKED' && db !== undefined ? serverOf(db) : undefined;
  if (owner) {
    const remedy = takes(command, '--server') ? `Use --server ${owner} in place of --db.` : 'Stop that server first.';
    return `The database at ${db} is in use by the server at ${owner}\n${remedy}`;
  }
  const allowable = isForWantOfHost(error) && !server;
  return allowable && !message.includes('--allow-host') ? `${message} Allow the host with --allow-host.` : message;
}

function explainFailure(error: unknown, command?: Command): number {
  // Commander has printed its own message, or the help that was asked for.
  if (error instanceof CommanderError) return error.exitCode === 0 ? DONE : WRONG_USAGE;
  report(messageFor(error, command));
  if (process.env.TREFOIL_DEBUG === '1') console.error(error);
  const wrongUsage = error instanceof UsageError || (error instanceof TrefoilError && USAGE_CODES.includes(error.code));
  return wrongUsage ? WRONG_USAGE : FAILED;
}

/** A reader that has seen enough, such as `head`, is no failure. */
function onOutputError(error: NodeJS.ErrnoException): void {
  if (error.code === 'EPIPE') process.exit(DONE);
  report(`cannot write the output: ${error.message}`);
  process.exit(FAILED);
}

export async function main(args: string[]): Promise<void> {
  process.stdout.on('error', onOutputError);
  process.stderr.on('error', () => undefined);
  process.on('uncaughtException', (error) => process.exit(explainFailure(error)));
  let running: Command | undefined;
  try {
    await createProgram()
      .hook('preAction', (_program, command) => {
        running = command;
        refuseDatabaseAsFile(command);
      })
      .parseAsync(args, { from: 'user' });
  } catch (error) {
    process.exitCode = explainFailure(error, running);
  }
}
