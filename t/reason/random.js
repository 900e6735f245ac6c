// A long run of random rules against the naive evaluator: node t/reason/random.js COUNT [SEED]
import { runTrial } from './trials.js';

const [count, seed = 1] = process.argv.slice(2).map(Number);
if (!(count > 0) || Number.isNaN(seed)) {
  console.error('Usage: node t/reason/random.js COUNT [SEED]');
  process.exit(2);
}
let fruitful = 0;
for (let number = 0; number < count; number++) if ((await runTrial(seed, number)) > 0) fruitful++;
console.log(`${count} rule sets agreed; ${fruitful} inferred something; ${Math.round(performance.now() / 1000)} s`);
