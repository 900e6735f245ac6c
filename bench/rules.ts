// The rules part: the RDFS closure of some data, beside the load of the same data.
import { join } from 'node:path';
import type { Command } from 'commander';
import { Client } from './client.js';
import { withFolder } from './folders.js';
import { finish, jsonOption, parseExistingPath, parsePositive } from './options.js';
import { askText } from './queries/timer.js';
import { writeSynthetic } from './synthetic.js';
import { runTrefoil, serveTrefoil } from './systems/trefoil.js';
import { figure, megabytes, table } from './table.js';

interface Options {
  data?: string;
  triples: number;
  json?: string;
}

const GRAPH = '<urn:example:closure>';
const PREFIX = 'PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>';
/** Each pattern finds, in the data alone, triples that RDFS entails, in the form ?s ?p ?o. */
const ENTAILED = [
  '?s ?p ?o',
  '?s a/rdfs:subClassOf+ ?o BIND (<http://www.w3.org/1999/02/22-rdf-syntax-ns#type> AS ?p)',
  '?s rdfs:subClassOf+ ?o BIND (rdfs:subClassOf AS ?p)',
  '?q rdfs:subPropertyOf+ ?p . ?s ?q ?o',
  '{ SELECT DISTINCT ?s { ?s ?q ?v } } VALUES (?p ?o) { (<http://www.w3.org/1999/02/22-rdf-syntax-ns#type> rdfs:Resource) }',
];

/** Counts the triples of the closure, and those that it should have and lacks. */
async function inspect(db: string): Promise<{ triples: number; missing: number }> {
  const server = await serveTrefoil(db);
  const client = new Client(server.endpoint);
  const count = async (pattern: string): Promise<number> =>
    Number(await askText(client, server.endpoint, `${PREFIX} SELECT (COUNT(*) AS ?n) { ${pattern} }`));
  try {
    let missing = 0;
    for (const pattern of ENTAILED)
      missing += await count(`${pattern} FILTER NOT EXISTS { GRAPH ${GRAPH} { ?s ?p ?o } }`);
    return { triples: await count(`GRAPH ${GRAPH} { ?s ?p ?o }`), missing };
  } finally {
    await client.close();
    await server.process.stop();
  }
}

async function timeClosure({ data, triples: size, json }: Options): Promise<void> {
  const { steps, triples, missing } = await withFolder(async (folder) => {
    const [source, db] = [data ?? join(folder, 'synthetic.nt'), join(folder, 'db')];
    if (!data) await writeSynthetic(size, source);
    const infer = ['infer', '--rules', 'rdfs', '--db', db, '--graph', GRAPH];
    const steps = [];
    for (const [name, args] of Object.entries({ load: ['load', source, '--db', db], closure: infer, refresh: infer })) {
      const { seconds, peakBytes } = await runTrefoil(args).finished();
      steps.push({ name, seconds, peakBytes });
    }
    return { steps, ...(await inspect(db)) };
  });
  const rows = steps.map(({ name, seconds, peakBytes }) => [
    name,
    figure(seconds),
    figure(seconds / steps[0].seconds),
    megabytes(peakBytes),
  ]);
  console.log(table([['RDFS', 's', "× the load's time", 'peak, MB'], ...rows]));
  console.log(`The closure has ${figure(triples)} triples, the input among them.`);
  finish(json, { steps, triples }, missing);
}

export function registerRules(program: Command): void {
  program
    .command('rules')
    .description('store the RDFS closure of some data in a graph and refresh it, beside the load of that data')
    .option('--data <file>', 'triples to load (default: synthetic)', parseExistingPath)
    .option('--triples <count>', 'the amount of synthetic data', parsePositive, 500_000)
    .addOption(jsonOption())
    .action(timeClosure);
}
