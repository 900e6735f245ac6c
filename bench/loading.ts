// The loading part: Turtle beside n3's parsing alone, and synthetic triples from a pipe at growing sizes.
import { closeSync, openSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Command } from 'commander';
import { Client } from './client.js';
import { bytesIn, withFolder } from './folders.js';
import { finish, jsonOption, parseExistingPath, parsePositive } from './options.js';
import { Child, type Finished } from './processes.js';
import { askText, countQuads } from './queries/timer.js';
import { scaleFor, synthesize, writeSynthetic } from './synthetic.js';
import { runTrefoil, serveTrefoil } from './systems/trefoil.js';
import { figure, megabytes, progress, table } from './table.js';

const TURTLE_TRIPLES = 1e6;

interface Load extends Omit<Finished, 'output'> {
  quads: number;
  diskBytes: number;
}

/** Serves the database, and checks that the index by predicate holds what the index by subject does. */
async function inspect(db: string, { seconds, peakBytes }: Finished): Promise<Load> {
  const diskBytes = bytesIn(db);
  const server = await serveTrefoil(db);
  const client = new Client(server.endpoint);
  try {
    const quads = await countQuads(client, server.endpoint);
    const query = 'SELECT (SUM(?n) AS ?all) { SELECT ?p (COUNT(*) AS ?n) { ?s ?p ?o } GROUP BY ?p }';
    const byPredicate = Number(await askText(client, server.endpoint, query));
    if (!quads || quads !== byPredicate) throw new Error(`It holds ${quads} quads, but ${byPredicate} by predicate.`);
    return { seconds, peakBytes, quads, diskBytes };
  } finally {
    await client.close();
    await server.process.stop();
  }
}

async function asTurtle(data: string | undefined, folder: string): Promise<string> {
  if (data?.toLowerCase().endsWith('.ttl')) return data;
  const source = data ?? join(folder, 'synthetic.nt');
  if (!data) await writeSynthetic(TURTLE_TRIPLES, source);
  const turtle = join(folder, 'data.ttl');
  const stdout = openSync(turtle, 'w');
  await runTrefoil(['convert', source, '--format', 'turtle'], { stdout }).finished();
  closeSync(stdout);
  return turtle;
}

async function timeTurtle({ data, json }: { data?: string; json?: string }): Promise<void> {
  const figures = await withFolder(async (folder) => {
    const turtle = await asTurtle(data, folder);
    const parser = fileURLToPath(new URL('n3-parse.js', import.meta.url));
    const { seconds, peakBytes, output } = await new Child(process.execPath, [parser, turtle]).finished();
    const db = join(folder, 'db');
    const load = await inspect(db, await runTrefoil(['load', turtle, '--db', db]).finished());
    return { n3: { seconds, peakBytes, quads: Number(output) }, trefoil: load };
  });
  const rows = [['n3, parsing alone', figures.n3] as const, ['trefoil load', figures.trefoil] as const].map(
    ([name, { quads, seconds, peakBytes }]) => [
      name,
      ...[quads, seconds, seconds / figures.n3.seconds].map(figure),
      megabytes(peakBytes),
    ],
  );
  console.log(table([['Turtle', 'triples', 's', "× n3's time", 'peak, MB'], ...rows]));
  finish(json, figures);
}

function loadFromPipe(triples: number): Promise<Load> {
  return withFolder(async (folder) => {
    progress(`Loading about ${figure(triples)} triples`);
    const db = join(folder, 'db');
    const source = synthesize(await scaleFor(triples), 'stream');
    const load = runTrefoil(['load', '-', '--format', 'ntriples', '--db', db], { stdin: source.stdout });
    // The loader has its own handle on the pipe now, and this process must take nothing out of it.
    source.stdout.destroy();
    const [finished] = await Promise.all([load.finished(), source.finished()]);
    return inspect(db, finished);
  });
}

async function timePipe({ triples, json }: { triples: number[]; json?: string }): Promise<void> {
  const loads: Load[] = [];
  for (const size of triples) loads.push(await loadFromPipe(size));
  const rows = loads.map(({ quads, seconds, diskBytes, peakBytes }) => [
    ...[quads, seconds, quads / seconds, quads / loads[0].quads, seconds / loads[0].seconds].map(figure),
    figure(diskBytes / quads),
    megabytes(peakBytes),
  ]);
  console.log(table([['quads', 's', 'quads a second', '× size', '× time', 'bytes a quad', 'peak, MB'], ...rows]));
  finish(json, { loads });
}

export function registerLoading(program: Command): void {
  program
    .command('turtle')
    .description("load Turtle, beside n3's parsing alone")
    .option('--data <file>', 'a .ttl file, or other RDF to convert first (default: synthetic)', parseExistingPath)
    .addOption(jsonOption())
    .action(timeTurtle);
  program
    .command('pipe')
    .description('load synthetic triples from a pipe, at several sizes')
    .option('--triples <sizes>', 'separated by commas', (text) => text.split(',').map(parsePositive), [1e7, 1e8])
    .addOption(jsonOption())
    .action(timePipe);
}
