// The peers that are npm packages. They are installed under bench/peers when first asked for, and each runs in a
// process of its own, behind the few lines of peer-endpoint.ts.
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { bytesIn, projectPath } from '../folders.js';
import { Child } from '../processes.js';
import { progress } from '../table.js';
import { type LoadFigures, type Server, type System, nTriplesOf } from './system.js';

async function start(name: string, args: string[]): Promise<{ server: Server; figures: LoadFigures }> {
  const child = new Child(process.execPath, [fileURLToPath(new URL(`${name}-server.js`, import.meta.url)), ...args]);
  const [, port, quads, seconds] = await child.printed(/port (\d+), (\d+) quads in ([\d.]+) s/);
  return {
    server: { endpoint: new URL(`http://127.0.0.1:${port}/sparql`), process: child },
    figures: { seconds: Number(seconds), quads: Number(quads), peakBytes: child.residentBytes('peak') },
  };
}

export function npmPeer(name: 'oxigraph' | 'quadstore'): System {
  return {
    name,
    async prepare() {
      if (existsSync(projectPath(`bench/peers/node_modules/${name}`))) return;
      progress('Installing the peers under bench/peers…');
      const flags = ['--ignore-scripts', '--no-audit', '--no-fund', '--no-package-lock'];
      await new Child('npm', ['install', '--prefix', projectPath('bench/peers'), ...flags]).finished();
    },
    async load(dataset, folder) {
      const args = [nTriplesOf(dataset), folder];
      const { server, figures } = await start(name, args);
      return {
        figures: { ...figures, diskBytes: bytesIn(folder) || undefined },
        server,
        restart: async () => (await start(name, args)).server,
      };
    },
  };
}
