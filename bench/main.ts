// `npm run bench`: the parts of the benchmark, each a subcommand. docs/benchmarks.md gives the method.
import { Command } from 'commander';
import { messageOf } from '../lib/rdf/errors.js';
import { registerCluster } from './cluster/command.js';
import { registerConcurrency } from './concurrency/command.js';
import { registerKernels } from './kernels/command.js';
import { registerLoading } from './loading.js';
import { registerPages } from './pages.js';
import { registerWorkloads } from './queries/command.js';
import { registerRules } from './rules.js';
import { registerStart } from './start.js';
import { registerUpdates } from './updates/command.js';

const USAGE_STATUS = 2;
const INTERRUPTED_STATUS = 130;

// Leaving through process.exit ends the servers and removes their folders.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(INTERRUPTED_STATUS));

const program = new Command('npm run bench --').exitOverride(({ exitCode }) => process.exit(exitCode && USAGE_STATUS));
for (const register of [
  registerWorkloads,
  registerKernels,
  registerLoading,
  registerConcurrency,
  registerUpdates,
  registerPages,
  registerRules,
  registerStart,
  registerCluster,
])
  register(program);

try {
  await program.parseAsync();
} catch (error) {
  console.error(messageOf(error));
  process.exit(1);
}
