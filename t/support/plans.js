// A generated social network, and ways to look at the plans for queries on it.
import { explainQuery } from '#lib/engine/explain.js';
import { parseQuery } from '#lib/sparql/parse.js';
import { PREFIXES } from './answers.js';
import { storeFrom, withSnapshot } from './query.js';

export const PEOPLE = 2000;

let network;

/** Person i has an age, a name and a city, knows ten others, and reports to person i / 2. Every 100th is a chief. */
export function socialNetwork() {
  const lines = Array.from({ length: PEOPLE }, (_, i) => {
    const known = Array.from({ length: 10 }, (_, k) => `:p${(i * 7 + k * k * 13 + 1) % PEOPLE}`);
    const chief = i % 100 === 0 ? '; a :Chief' : '';
    return `:p${i} :age ${i % 80}; :name "name ${i}"; :city :c${i % 20}; :boss :p${i >> 1}; :knows ${known.join(', ')} ${chief}.`;
  });
  return (network ??= storeFrom(lines.join('\n'), { leafRows: 128 }));
}

export async function explanationOf(text, options) {
  return withSnapshot(await socialNetwork(), (snapshot) =>
    explainQuery(snapshot, parseQuery(PREFIXES + text), options),
  );
}

export function stepsOf(plan) {
  return [plan, ...plan.inputs.flatMap(stepsOf)];
}

/** The chosen plan, with a line for each operator. */
export async function planText(text, options) {
  const { plan } = await explanationOf(text, options);
  return stepsOf(plan)
    .map(({ operator, detail }) => `${operator} ${detail}`)
    .join('\n');
}
