// The pages part: the time to serve the home page, and the pages that are likely to be the dearest.
import type { Command } from 'commander';
import { RDF } from '../lib/rdf/vocabulary.js';
import { Client, bodyOf } from './client.js';
import { withFolder } from './folders.js';
import { finish, jsonOption, parseExistingPath } from './options.js';
import { askText, warmUp } from './queries/timer.js';
import { median } from './statistics.js';
import type { Dataset, Server } from './systems/system.js';
import { trefoil } from './systems/trefoil.js';
import { figure, table } from './table.js';

const RUNS = 6;
const TIMEOUT_MS = 60_000;

interface PageFigures {
  name: string;
  path: string;
  first: number;
  repeated: number;
  bytes: number;
}

async function choosePages({ endpoint }: Server): Promise<[name: string, path: string][]> {
  const client = new Client(endpoint);
  const commonest = async (pattern: string): Promise<string> => {
    const query = `SELECT ?x { ${pattern} FILTER isIRI(?x) } GROUP BY ?x ORDER BY DESC(COUNT(*)) LIMIT 1`;
    return encodeURIComponent((await askText(client, endpoint, query)) ?? '');
  };
  const type = encodeURIComponent(`${RDF}type`);
  const pages: [string, string][] = [
    ['home', '/'],
    ['most linked-to resource', `/describe/page?uri=${await commonest('?s ?p ?x FILTER EXISTS { ?x ?q ?o }')}`],
    ['links to the most linked-to IRI', `/-/browse?object=${await commonest('?s ?p ?x')}`],
    ['resource with most values', `/describe/page?uri=${await commonest('?x ?p ?o')}`],
    ['largest class', `/-/browse?predicate=${type}&object=${await commonest('?s a ?x')}`],
    ['search', '/-/search?q=ar'],
  ];
  await client.close();
  return pages;
}

async function fetchPage(client: Client, path: string): Promise<{ ms: number; bytes: number }> {
  const reply = await client.send({ method: 'GET', path, headers: { accept: 'text/html' } }, TIMEOUT_MS);
  const body = bodyOf(reply);
  if (reply.status !== 200 || !body.includes('</html>')) throw new Error(`${path} gave ${reply.status}, not a page.`);
  return { ms: reply.ms, bytes: Buffer.byteLength(body) };
}

async function timePages({ endpoint }: Server, pages: [string, string][]): Promise<PageFigures[]> {
  const client = new Client(endpoint);
  await warmUp(client, endpoint);
  const figures: PageFigures[] = [];
  for (const [name, path] of pages) {
    const runs = [];
    while (runs.length < RUNS) runs.push(await fetchPage(client, path));
    const repeated = median(runs.slice(1).map(({ ms }) => ms));
    figures.push({ name, path, first: runs[0].ms, repeated, bytes: runs[0].bytes });
  }
  await client.close();
  return figures;
}

async function run(flags: Dataset & { json?: string }): Promise<void> {
  if (!flags.data && !flags.db) throw new Error('Give --data or --db.');
  const pages = await withFolder(async (folder) => {
    const loaded = await trefoil().load(flags, folder);
    const chosen = await choosePages(loaded.server);
    // Choosing has warmed this server's caches, so another one is timed.
    await loaded.server.process.stop();
    const server = await loaded.restart();
    return timePages(server, chosen).finally(() => server.process.stop());
  });
  const rows = pages.map(({ name, first, repeated, bytes }) => [name, ...[first, repeated, bytes].map(figure)]);
  console.log(table([['page', 'first, ms', 'repeated, ms', 'bytes'], ...rows]));
  finish(flags.json, { pages });
}

export function registerPages(program: Command): void {
  program
    .command('pages')
    .description('time the HTML pages')
    .option('--data <file>', 'RDF to load', parseExistingPath)
    .option('--db <dir>', 'a database to serve instead', parseExistingPath)
    .addOption(jsonOption())
    .action(run);
}
