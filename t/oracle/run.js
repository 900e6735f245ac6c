// A long run of random requests against the naive evaluator:
//   npm run test:random -- [--count 10000] [--seed 1] [--first 0] [--each-rule] [--failures 3]
// It stops after so many failures. With --each-rule each rule is turned off in turn for each request.
import { parseArgs } from 'node:util';
import { runTrials } from './trials.js';

const DEFAULTS = { count: '10000', seed: '1', first: '0', failures: '3' };
const numeric = Object.entries(DEFAULTS).map(([name, value]) => [name, { type: 'string', default: value }]);
const { values } = parseArgs({ options: { ...Object.fromEntries(numeric), 'each-rule': { type: 'boolean' } } });
const [count, seed, first, failures] = Object.keys(DEFAULTS).map((name) => {
  if (/^\d+$/.test(values[name])) return Number(values[name]);
  console.error(`--${name} takes a whole number.`);
  return process.exit(2);
});

const total = { requests: 0, answered: 0, runs: 0, failed: 0 };
for await (const { isEmpty, runs, failure } of runTrials({ seed, first, count, eachRule: values['each-rule'] })) {
  total.requests++;
  total.runs += runs;
  if (!isEmpty) total.answered++;
  if (total.requests % 10_000 === 0) console.error(`${total.requests} requests…`);
  if (!failure) continue;
  console.log(`${failure}\n`);
  process.exitCode = 1;
  if (++total.failed >= failures) break;
}
console.log(
  `${total.requests - total.failed} requests agreed and ${total.failed} did not; ${total.answered} had solutions; ` +
    `${total.runs} runs in ${Math.round(performance.now() / 1000)} s`,
);
