// For `node --import`: as the process ends, prints the packages that its main thread loaded, on standard error.
import { Session } from 'node:inspector';

process.on('exit', () => {
  const packages = new Set();
  const session = new Session();
  session.connect();
  session.on('Debugger.scriptParsed', ({ params }) => {
    const name = /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(params.url)?.[1];
    if (name) packages.add(name);
  });
  // The debugger starts by listing every script that there is.
  session.post('Debugger.enable');
  process.stderr.write(`\n${JSON.stringify([...packages].sort())}`);
});
