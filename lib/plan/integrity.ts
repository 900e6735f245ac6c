// Checks that a plan can be run as it stands: every operator finds the columns and the order that it relies on.
import { TrefoilError } from '../rdf/errors.js';
import { isVariable } from '../sparql/algebra.js';
import { keysOf } from './access.js';
import type { Access, Plan } from './plan.js';
import { NO_VARIABLES, type Variables, variablesAmong, within, without } from './variables.js';

/** Throws if the plan is at fault, which is a bug in the planner. */
export function checkPlan(plan: Plan, seed?: Variables): void {
  const fault = faultOf(plan, seed);
  if (fault) throw new TrefoilError('INVALID_STATE', `The plan's ${plan.step.operator} ${fault}.`);
  const { step } = plan;
  for (const [i, input] of plan.inputs.entries())
    checkPlan(input, step.operator === 'bind-join' && i === 1 ? step.keys : seed);
}

function variablesIn({ places }: Access): Variables {
  return places.filter((place) => typeof place === 'string');
}

/** The variables that a step binds itself. */
function ownVariables({ step, variables }: Plan, seed: Variables | undefined): Variables {
  switch (step.operator) {
    case 'scan':
    case 'index-join':
      return variablesIn(step.access);
    case 'distinct-scan':
      return [...variablesIn(step.access), ...step.counters];
    case 'seed':
      return seed ?? NO_VARIABLES;
    case 'values':
    case 'graphs':
    case 'service':
    case 'count':
      return variables;
    case 'lateral-join':
      return step.yields;
    case 'intersect':
    case 'path-starts':
    case 'extend':
      return [step.variable];
    case 'path':
      return variablesAmong([step.end]);
    case 'hash-group':
    case 'streaming-group':
      return step.aggregates.map(({ variable }) => variable);
    default:
      return NO_VARIABLES;
  }
}

/** The variables that a step needs bound in every row of its first input, and those that it needs it sorted by. */
function demands({ step }: Plan): { bound?: Variables; sorted?: Variables } {
  switch (step.operator) {
    case 'merge-join':
    case 'streaming-group':
      return { bound: step.keys, sorted: step.keys };
    case 'distinct':
      return { sorted: step.run && [step.run] };
    case 'bind-join':
      return { bound: step.keys };
    case 'intersect':
      return { bound: step.accesses.flatMap(keysOf) };
    case 'path':
      return {
        bound: [step.start, step.graph].filter((slot) => typeof slot === 'string' && isVariable(slot)) as Variables,
      };
    default:
      return {};
  }
}

function startsWith(order: Variables, keys: Variables): boolean {
  return keys.every((key, i) => order[i] === key);
}

function faultOf(plan: Plan, seed: Variables | undefined): string | undefined {
  const { step, inputs, variables } = plan;
  if (new Set(variables).size < variables.length) return 'has a column twice';
  if (!(plan.rows >= 0 && plan.cost >= 0) || plan.domains.length !== variables.length) return 'has no valid estimate';
  const marker = 'rule' in step && step.rule.marker ? [step.rule.marker] : [];
  const missing = without(variables, [
    ...inputs.flatMap((input) => input.variables),
    ...ownVariables(plan, seed),
    ...marker,
  ]);
  if (missing.length > 0) return `yields ${missing.join(' ')}, which nothing binds`;
  if (!within(plan.order, without(variables, plan.loose))) return 'claims an order by a variable that it may not bind';
  if (step.operator === 'seed' && variables.join() !== seed?.join()) return 'is not the seed of the bind join above it';

  const { bound = NO_VARIABLES, sorted = NO_VARIABLES } = demands(plan);
  if (bound.length > 0 && !within(bound, without(inputs[0].variables, inputs[0].loose)))
    return `needs ${bound.join(' ')} bound`;
  if (!inputs.every((input) => startsWith(input.order, sorted))) return `needs its input sorted by ${sorted.join(' ')}`;
  if (step.operator === 'index-join' && !within(keysOf(step.access), inputs[0].variables))
    return 'looks up a variable that its input lacks';
  return undefined;
}
