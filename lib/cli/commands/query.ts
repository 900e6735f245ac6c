// `trefoil query`: one query on a database, on files or on a running server.
import { type Command, Option } from 'commander';
import { explanationFormat } from '../../engine/explain-formats.js';
import { answerFormatsByName } from '../../formats/results/by-name.js';
import type { Sink } from '../../formats/results/format.js';
import { RESULT_FORMATS } from '../../formats/results/names.js';
import { checkRuleNames } from '../../plan/rules/names.js';
import { hasOnlyNamedGraphs } from '../../store/root.js';
import type { Store } from '../../store/store.js';
import { allowHostOption, type ContextFlags, contextOption, contextSettings } from '../format-options.js';
import { asOptionValue, atOption, dbOption, parseSize, serverOption, unionOption, UsageError } from '../options.js';
import { report, writeOutput } from '../output.js';
import { namingFile, readRequest, type RequestText } from '../request-text.js';
import { EMPTY_DEFAULT_GRAPH, withFiles, withStore } from '../stored.js';

interface Flags extends ContextFlags {
  file?: string;
  db?: string;
  data?: string[];
  server?: URL;
  at?: number;
  format?: string;
  explain?: boolean;
  analyze?: boolean;
  unionDefaultGraph?: boolean;
  memory?: number;
  disableRule?: string[];
}

/** Chunks are copied, since one is good only until the next is made. */
const output: Sink = { write: (chunk) => writeOutput(typeof chunk === 'string' ? chunk : Buffer.from(chunk)) };

async function runHere({ text, baseIRI }: RequestText, flags: Flags): Promise<void> {
  const [{ explainAsText, writeAnswer }, { serviceClient }, { parseQuery }] = await Promise.all([
    import('../../engine/tasks/query.js'),
    import('../../engine/service/client.js'),
    import('../../sparql/parse.js'),
  ]);
  const explanation = flags.explain || flags.analyze ? explanationFormat(flags.format ?? 'tree') : undefined;
  const { results, graph } = answerFormatsByName(flags.format && !explanation ? [flags.format] : defaultFormats());
  // A mistake in the query shows before any data is loaded.
  parseQuery(text, { baseIRI });
  const options = {
    unionDefaultGraph: flags.unionDefaultGraph,
    memoryLimit: flags.memory,
    disabledRules: flags.disableRule,
    service: serviceClient(contextSettings(flags).outbound),
  };
  const answer = async (store: Store): Promise<void> => {
    const snapshot = store.snapshot(flags.at);
    const namesGraphs = flags.unionDefaultGraph || /(?<![\w?$:/#])(?:graph|from|service)\b/i.test(text);
    if (!namesGraphs && hasOnlyNamedGraphs(snapshot.indexes)) report(EMPTY_DEFAULT_GRAPH);
    if (explanation)
      await explainAsText(
        snapshot,
        { text, baseIRI, analyze: Boolean(flags.analyze), format: explanation },
        options,
        output,
      );
    else
      await writeAnswer(
        snapshot,
        { text, baseIRI, resultFormat: results?.name, graphFormat: graph?.name },
        options,
        output,
      );
  };
  await (flags.db === undefined
    ? withFiles(flags.data ?? [], contextSettings(flags), answer)
    : withStore(flags.db, answer));
}

/** One for graphs and one for other results. */
function defaultFormats(): string[] {
  return ['turtle', process.stdout.isTTY ? 'table' : 'json'];
}

async function runOnServer(server: URL, { text }: RequestText, flags: Flags): Promise<void> {
  const { printFromServer } = await import('../remote.js');
  const explain = flags.analyze ? 'analyze' : flags.explain ? 'plan' : undefined;
  await printFromServer(server, {
    route: 'sparql',
    parameters: { version: flags.at?.toString(), explain, format: flags.format ?? (explain && 'tree') },
    accept: `text/turtle, ${process.stdout.isTTY ? 'text/plain' : 'application/sparql-results+json'};q=0.9`,
    body: { type: 'application/sparql-query', content: text },
  });
}

async function run(text: string | undefined, flags: Flags): Promise<void> {
  if (!flags.db && !flags.data && !flags.server)
    throw new UsageError('Say what to query: --db DIR, --data FILE or --server URL.');
  // --data takes every word after it, and so also a query that comes last.
  if (
    text === undefined &&
    !flags.file &&
    flags.data?.length !== 1 &&
    /[{<]|\.(?:rq|sparql)$|^describe\s/i.test(flags.data?.at(-1) ?? '')
  )
    text = flags.data?.pop();
  if (flags.data?.includes('-') && (text ?? flags.file) === '-')
    throw new UsageError('Standard input can give the query or the data, not both.');
  const request = await readRequest('query', text, flags.file);
  await namingFile(request, () => (flags.server ? runOnServer(flags.server, request, flags) : runHere(request, flags)));
}

function parseRule(name: string, earlier: string[] = []): string[] {
  asOptionValue(() => checkRuleNames([name]));
  return [...earlier, name];
}

export function registerQuery(program: Command): void {
  const results = RESULT_FORMATS.map(({ name }) => name).join(', ');
  const rule = new Option('--disable-rule <name>', 'plan without an optimiser rule (repeatable)');
  program
    .command('query')
    .description('run a SPARQL query')
    .argument('[text]', 'the query; - is standard input')
    .option('--file <file>', 'read the query from a file')
    .addOption(dbOption())
    .addOption(new Option('--data <file...>', 'query these files in place of a database').conflicts(['db', 'server']))
    .addOption(serverOption())
    .addOption(atOption().conflicts('data'))
    .option('--format <name>', `${results}; an RDF format for a graph; tree, sse, dot or json for a plan`)
    .option('--explain', 'show the plan in place of the answer')
    .addOption(
      new Option('--analyze', 'run the query, and show the plan with real rows and times').conflicts('explain'),
    )
    .addOption(unionOption().conflicts('server'))
    .addOption(
      new Option('--memory <size>', 'the most that the query may hold, such as 4G')
        .argParser(parseSize)
        .conflicts('server'),
    )
    .addOption(rule.argParser(parseRule).conflicts('server'))
    .addOption(allowHostOption().conflicts('server'))
    .addOption(contextOption().conflicts('server'))
    .action(run);
}
