// `npm run cluster`: three NATS servers and two nodes on the loopback address, with the example data, until Ctrl-C.
import { messageOf } from '../../lib/rdf/errors.js';
import { projectPath, withFolder } from '../folders.js';
import { runTrefoil, serveTrefoil } from '../systems/trefoil.js';
import { progress } from '../table.js';
import { NatsServers } from './nats-servers.js';

async function run(folder: string): Promise<void> {
  progress('Starting three NATS servers and two nodes…');
  const nats = await NatsServers.start(folder);
  const db = nats.url('example');
  await runTrefoil(['load', projectPath('examples/solar-system.ttl'), '--db', db]).finished();
  const nodes = await Promise.all(
    [1, 2].map((n) => serveTrefoil(`${db}?cache=${encodeURIComponent(folder)}/node${n}`, ['--writes'])),
  );
  const [first, second] = nodes.map(({ endpoint }) => endpoint.href);
  console.log(`
${nats.servers.map(({ name, port, process }) => `${name}    127.0.0.1:${port}   process ${process.pid}`).join('\n')}
${nodes.map(({ endpoint, process }, i) => `node ${i + 1}   ${endpoint.origin}/   process ${process.pid}`).join('\n')}

Write through one node, read through the other, and list them:

  curl -i ${first} --data-urlencode 'update=INSERT DATA { <urn:a> <urn:says> "hello" }'
  curl ${second} -d min-version=2 --data-urlencode 'query=SELECT ?words { <urn:a> <urn:says> ?words }'
  node bin/trefoil.js stats --db ${db}

Kill any one of these processes, and the rest go on. Ctrl-C stops them all and deletes the data.`);
  await new Promise(() => setInterval(() => {}, 2 ** 30));
}

// Leaving through process.exit ends the servers and removes their folder.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit());
await withFolder(run).catch((error: unknown) => {
  console.error(messageOf(error));
  process.exit(1);
});
