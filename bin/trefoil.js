#!/usr/bin/env node
// The `trefoil` command. It only finds the compiled program and starts it.
import { existsSync } from 'node:fs';

const entry = new URL('../dist/bundle/cli/main.js', import.meta.url);
if (existsSync(entry)) {
  const { main } = await import(entry.href);
  await main(process.argv.slice(2));
} else {
  console.error('trefoil: this clone has not been built. Run "npm run build" in it first.');
  process.exitCode = 1;
}
