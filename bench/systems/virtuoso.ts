// Virtuoso, started on free loopback ports in a folder of its own and loaded on two threads.
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { bytesIn } from '../folders.js';
import { Child } from '../processes.js';
import { type Server, type System, nQuadsOf, nTriplesOf } from './system.js';

const GRAPH = 'urn:bench';
const PARTS = ['part00', 'part01'];
/** A smaller file is loaded whole: splitting gains nothing, and a blank node cannot span two files. */
const SMALLEST_SPLIT = 64e6;

interface Virtuoso extends Server {
  sql(statement: string): Promise<string>;
}

async function freePorts(count: number): Promise<number[]> {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

function settings(folder: string, sqlPort: number, httpPort: number, clients: number): string {
  return `[Parameters]
ServerPort = 127.0.0.1:${sqlPort}
DisableUnixSocket = 1
DirsAllowed = ., ${folder}
NumberOfBuffers = 680000
MaxDirtyBuffers = 500000
MaxQueryMem = 4G
ThreadsPerQuery = 2
CheckpointInterval = 0
CaseMode = 2
[HTTPServer]
ServerPort = 127.0.0.1:${httpPort}
ServerThreads = ${Math.max(10, clients + 4)}
MaxKeepAlives = ${Math.max(20, clients * 2)}
[SPARQL]
ResultSetMaxRows = 10000000
`;
}

async function start(folder: string, clients: number, suffix: string): Promise<Virtuoso> {
  const [sqlPort, httpPort] = await freePorts(2);
  writeFileSync(join(folder, 'virtuoso.ini'), settings(folder, sqlPort, httpPort, clients));
  rmSync(join(folder, 'virtuoso.lck'), { force: true });
  const child = new Child('virtuoso-t', ['-f', '-c', 'virtuoso.ini'], { cwd: folder });
  await child.printed(/Server online/);
  return {
    endpoint: new URL(`http://127.0.0.1:${httpPort}/sparql${suffix === '.nt' ? `?default-graph-uri=${GRAPH}` : ''}`),
    process: child,
    async sql(statement) {
      const isql = new Child('isql-vt', [`127.0.0.1:${sqlPort}`, 'dba', 'dba', `exec=${statement};`]);
      const { output } = await isql.finished();
      if (output.includes('*** Error')) throw new Error(`Virtuoso refused ${statement}:\n${output}`);
      return output;
    },
  };
}

async function divide(data: string, folder: string, suffix: string): Promise<void> {
  if (statSync(data).size < SMALLEST_SPLIT) return copyFileSync(data, join(folder, PARTS[0] + suffix));
  await new Child('split', ['-n', 'l/2', '-d', `--additional-suffix=${suffix}`, data, join(folder, 'part')]).finished();
}

/** It gets a thread for each of the clients that will use it at once. */
export function virtuoso(clients = 1): System {
  return {
    name: 'virtuoso',
    async prepare() {
      const missing = ['virtuoso-t', 'isql-vt'].find((command) => spawnSync(command, ['-?']).error);
      if (!missing) return;
      throw new Error(
        `Virtuoso's ${missing} is not on the PATH. Install it (on Debian: apt-get install virtuoso-opensource-7-bin), ` +
          'or leave virtuoso out of --peers.',
      );
    },
    async load(dataset, folder) {
      const quads = nQuadsOf(dataset);
      const suffix = quads ? '.nq' : '.nt';
      await divide(quads ?? nTriplesOf(dataset), folder, suffix);
      const server = await start(folder, clients, suffix);
      const started = performance.now();
      await server.sql(`ld_dir('${folder.replaceAll("'", "''")}', 'part*${suffix}', '${GRAPH}')`);
      await Promise.all(PARTS.map(() => server.sql('rdf_loader_run()')));
      await server.sql('checkpoint');
      const figures = {
        seconds: (performance.now() - started) / 1000,
        peakBytes: server.process.residentBytes('peak'),
        diskBytes: bytesIn(join(folder, 'virtuoso.db')),
      };
      const errors = await server.sql('SELECT ll_error FROM DB.DBA.load_list WHERE ll_error IS NOT NULL');
      if (!/^0 Rows/m.test(errors)) throw new Error(`Virtuoso could not load the data:\n${errors}`);
      for (const part of PARTS) rmSync(join(folder, part + suffix), { force: true });
      return { figures, server, restart: () => start(folder, clients, suffix) };
    },
  };
}
