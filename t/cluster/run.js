// Runs the suites that need nats-server: npm run test:cluster -- [--cases FILE] [--grep TEXT]
// The cases are those of test:pitfalls.
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import Mocha from 'mocha';
import { settings } from './support.js';

const SUITES = ['pages', 'nodes', 'commands', 'leases', 'lost-replies', 'security', 'faults'];

const { values } = parseArgs({ options: { cases: { type: 'string' }, grep: { type: 'string' } } });
settings.cases = values.cases;
const mocha = new Mocha({ timeout: 120_000, slow: 0, grep: values.grep, failZero: true });
for (const suite of SUITES) mocha.addFile(fileURLToPath(new URL(`${suite}.js`, import.meta.url)));
await mocha.loadFilesAsync();
// Leaving through process.exit ends the servers and removes their folders.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));
mocha.run((failures) => process.exit(failures > 0 ? 1 : 0));
