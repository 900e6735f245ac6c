// The start part: how long the smallest jobs take, from the start of the process.
import { join } from 'node:path';
import type { Command } from 'commander';
import { Client } from './client.js';
import { projectPath, withFolder } from './folders.js';
import { finish, jsonOption, parsePositive } from './options.js';
import { Child } from './processes.js';
import { askText } from './queries/timer.js';
import { median } from './statistics.js';
import { runTrefoil, serveTrefoil } from './systems/trefoil.js';
import { figure, table } from './table.js';

interface Job {
  readonly name: string;
  /** `db` does not exist until the job `load` has made it. */
  run(db: string): Promise<{ seconds: number; output: string }>;
  readonly expected: RegExp;
}

const DATA = projectPath('examples/solar-system.ttl');
const QUERY = `PREFIX sol: <https://solar-system.example/vocabulary#>
  SELECT (COUNT(*) AS ?n) { ?moon a sol:Moon ; sol:orbits ?planet . ?planet sol:distance ?distance }`;
const ANSWER = /\b15\b/;
const PROGRAM = `
  import { Trefoil } from 'trefoil';
  const db = await Trefoil.open({ path: process.argv[1] });
  for await (const row of await db.select(process.argv[2])) console.log(row.get('n').value);
  await db.close();`;

function runProgram(text: string, ...args: string[]): ReturnType<Job['run']> {
  return new Child(process.execPath, ['--input-type=module', '--eval', text, ...args], {
    cwd: projectPath(''),
  }).finished();
}

async function firstAnswer(db: string): ReturnType<Job['run']> {
  const started = performance.now();
  const server = await serveTrefoil(db);
  const client = new Client(server.endpoint);
  try {
    const output = await askText(client, server.endpoint, QUERY);
    return { seconds: (performance.now() - started) / 1000, output: output ?? '' };
  } finally {
    await client.close();
    await server.process.stop();
  }
}

const JOBS: readonly Job[] = [
  { name: 'Node.js alone', run: () => runProgram(''), expected: /^$/ },
  { name: '--help', run: () => runTrefoil(['--help']).finished(), expected: /^Usage: trefoil/ },
  { name: 'load', run: (db) => runTrefoil(['load', DATA, '--db', db]).finished(), expected: /\(0 duplicates\)/ },
  { name: 'query --db', run: (db) => runTrefoil(['query', QUERY, '--db', db]).finished(), expected: ANSWER },
  { name: 'query --data', run: () => runTrefoil(['query', QUERY, '--data', DATA]).finished(), expected: ANSWER },
  { name: 'library: open, query, close', run: (db) => runProgram(PROGRAM, db, QUERY), expected: ANSWER },
  { name: 'serve --db, to its first answer', run: firstAnswer, expected: ANSWER },
];

async function timeStarts({ rounds, json }: { rounds: number; json?: string }): Promise<void> {
  const times = JOBS.map((): number[] => []);
  let failures = 0;
  // The first round only brings the files into the system's cache.
  for (let round = 0; round <= rounds; round++) {
    await withFolder(async (folder) => {
      for (const [position, { run, expected }] of JOBS.entries()) {
        const { seconds, output } = await run(join(folder, 'db'));
        if (!expected.test(output)) failures++;
        if (round > 0) times[position].push(1000 * seconds);
      }
    });
  }
  const jobs = JOBS.map(({ name }, i) => ({ name, leastMs: Math.min(...times[i]), medianMs: median(times[i]) }));
  const rows = jobs.map(({ name, leastMs, medianMs }) => [name, figure(leastMs), figure(medianMs)]);
  console.log(table([['Start', 'least, ms', 'median, ms'], ...rows]));
  finish(json, { jobs }, failures);
}

export function registerStart(program: Command): void {
  program
    .command('start')
    .description("time the help, and a load, a query and a server's start on the example data")
    .option('--rounds <count>', 'how many times each is timed', (text) => Math.ceil(parsePositive(text)), 7)
    .addOption(jsonOption())
    .action(timeStarts);
}
