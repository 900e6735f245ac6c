// NATS servers on free ports of the loopback address, for the benchmark, the tests and `npm run cluster`.
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Child } from '../processes.js';

const READY = /Server is ready/;
const HOST = '127.0.0.1';
/** Debian puts it where only root's PATH looks. */
const PROGRAMS = ['nats-server', '/usr/sbin/nats-server'];

export interface NatsServer {
  readonly name: string;
  readonly port: number;
  readonly configFile: string;
  process: Child;
}

export async function freePorts(count: number): Promise<number[]> {
  const listeners = Array.from({ length: count }, () => createServer().listen(0, HOST));
  await Promise.all(listeners.map((listener) => once(listener, 'listening')));
  const ports = listeners.map((listener) => (listener.address() as AddressInfo).port);
  await Promise.all(listeners.map((listener) => once(listener.close(), 'close')));
  return ports;
}

function launch(configFile: string): Child {
  const program = PROGRAMS.find((name) => !spawnSync(name, ['--version']).error);
  if (!program)
    throw new Error('There is no nats-server on the PATH. Install it, as with "apt-get install nats-server".');
  return new Child(program, ['--config', configFile]);
}

export class NatsServers {
  readonly servers: readonly NatsServer[];

  private constructor(servers: NatsServer[]) {
    this.servers = servers;
  }

  /** More than one form a cluster. `settings` go into the configuration of each. */
  static async start(folder: string, count = 3, settings = ''): Promise<NatsServers> {
    const ports = await freePorts(2 * count);
    const routes = ports.slice(count).map((port) => `nats-route://${HOST}:${port}`);
    const servers = ports.slice(0, count).map((port, i) => {
      const name = `nats${i + 1}`;
      const configFile = join(folder, `${name}.conf`);
      const others = JSON.stringify(routes.toSpliced(i, 1));
      const lines = [
        `server_name: ${name}`,
        `listen: "${HOST}:${port}"`,
        `jetstream { store_dir: ${JSON.stringify(join(folder, name))} }`,
        count > 1 ? `cluster { name: trefoil, listen: "${HOST}:${ports[count + i]}", routes: ${others} }` : '',
        settings,
      ];
      writeFileSync(configFile, `${lines.join('\n')}\n`);
      return { name, port, configFile, process: launch(configFile) };
    });
    await Promise.all(servers.map(({ process }) => process.printed(READY)));
    while (count > 1 && !servers.some(({ process }) => process.output.includes('metadata leader'))) await sleep(20);
    return new NatsServers(servers);
  }

  /** `path` is a database's name, with any options. */
  url(path: string, credentials?: string): string {
    const hosts = this.servers.map(({ port }) => `${HOST}:${port}`).join(',');
    return `nats://${credentials ? `${credentials}@` : ''}${hosts}/${path}`;
  }

  /** Starts a server that has ended again, with its data. */
  async restart(server: NatsServer): Promise<void> {
    server.process = launch(server.configFile);
    await server.process.printed(READY);
  }

  async stop(): Promise<void> {
    await Promise.all(this.servers.map(({ process }) => process.stop('SIGKILL')));
  }
}
