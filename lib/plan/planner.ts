// Turns a logical plan into alternative physical ones, node by node, asking of each input only what is looked at.
import { isDeterministic } from '../expr/analysis.js';
import type { Variable } from '../sparql/algebra.js';
import { costOfFirst, worthKeeping } from './alternatives.js';
import type { JoinMethod, Needs, Planner, PlannerOptions } from './context.js';
import * as costs from './costs.js';
import { variablesOf } from '../sparql/expression-variables.js';
import { planGroup } from './grouping.js';
import { operandOf } from './joins/operand.js';
import { planJoin } from './joins/search.js';
import { planLateral, planSided } from './joins/sided.js';
import { planGraphs, planSeed, planService, planValues } from './leaves.js';
import { distributed } from './logical/distribute.js';
import { type Node, type NodeOf, seed, UNIT } from './logical/nodes.js';
import { withSeed } from './logical/seed.js';
import {
  distinctPlan,
  distinctRows,
  domainOf,
  EMPTY_PLAN,
  filterPlan,
  isBoundIn,
  narrowed,
  unaryPlan,
} from './make-plan.js';
import { planPath } from './paths.js';
import type { Plan } from './plan.js';
import type { RuleName } from './rules/names.js';
import type { Statistics } from './statistics.js';
import { common, NO_VARIABLES, unite, type Variables, without } from './variables.js';

/** After this many steps of search, a query gets the first plan that works for whatever is left of it. */
const MOST_STEPS = 20_000;
/** From this cost on, a plan whose first rows alone are wanted is also planned with joins that need no table. */
const WORTH_STREAMING = 200_000;

/** From this cost on, a join with a union is also planned as a union of joins. */
const WORTH_DISTRIBUTING = 500_000;

const NO_RULES: readonly string[] = [];

interface Remembered {
  readonly needs: Needs;
  readonly seed: string;
  readonly plans: readonly Plan[];
}

export class CostPlanner implements Planner {
  readonly statistics: Statistics;
  readonly thorough: boolean;
  readonly parallel: boolean;
  readonly prefer: JoinMethod | undefined;
  readonly graphs: Variable[] = [];
  readonly #options: PlannerOptions;
  readonly #disabledRules: readonly string[];
  readonly #checkpoint: (() => void) | undefined;
  readonly #remembered = new Map<Node, Remembered[]>();
  #steps = 0;

  constructor(statistics: Statistics, options: PlannerOptions) {
    this.statistics = statistics;
    this.thorough = options.thorough ?? false;
    this.parallel = options.helpers !== undefined;
    this.prefer = options.prefer;
    this.#options = options;
    this.#disabledRules = options.disabledRules ?? NO_RULES;
    this.#checkpoint = options.checkpoint;
  }

  uses(rule: RuleName): boolean {
    return this.#disabledRules.length === 0 || !this.#disabledRules.includes(rule);
  }

  step(): boolean {
    if (++this.#steps % 64 === 0) this.#checkpoint?.();
    return this.#steps < MOST_STEPS;
  }

  plan(node: Node, asked: Needs): readonly Plan[] {
    const variables = this.uses('prune-columns') ? common(node.variables, asked.variables) : node.variables;
    const needs = { variables, duplicates: asked.duplicates };
    const plans = this.#remember(node, needs, '', () => this.#alternatives(node, needs));
    return plans.map((plan) => narrowed(plan, asked.variables));
  }

  planSeeded(node: Node, keys: Variables, rows: number, needs: Needs): Plan {
    // Seeds of about the same size share a plan, or each level of nesting would multiply the search.
    const size = `${keys.join()}${Math.round(Math.log(rows + 1))}`;
    const given = seed(
      keys,
      rows,
      keys.map(() => Math.max(rows, 1)),
    );
    return this.#remember(node, needs, size, () => this.plan(withSeed(node, given), needs))[0];
  }

  #remember(node: Node, needs: Needs, seedSize: string, work: () => readonly Plan[]): readonly Plan[] {
    const known = this.#remembered.get(node) ?? [];
    const same = ({ variables, duplicates }: Needs): boolean =>
      duplicates === needs.duplicates &&
      variables.length === needs.variables.length &&
      without(variables, needs.variables).length === 0;
    const found = known.find((entry) => entry.seed === seedSize && same(entry.needs));
    if (found) return found.plans;
    const plans = work();
    known.push({ needs, seed: seedSize, plans });
    this.#remembered.set(node, known);
    return plans;
  }

  #alternatives(node: Node, needs: Needs): readonly Plan[] {
    switch (node.type) {
      case 'quad':
        return operandOf(node, [], needs, this).plans;
      case 'path':
        return planPath(node, UNIT, needs, this);
      case 'values':
        return [planValues(node, needs)];
      case 'graphs':
        return [planGraphs(node, needs, this)];
      case 'seed':
        return [planSeed(node)];
      case 'service':
        return [planService(node, undefined, needs)];
      case 'join':
        return this.#join(node, needs);
      case 'filter':
        return this.#filter(node, needs);
      case 'sided':
        return planSided(node, needs, this);
      case 'lateral':
        return planLateral(node, needs, this);
      case 'union':
        return [this.#union(node, needs)];
      case 'extend':
        return this.#extend(node, needs);
      case 'group':
        return planGroup(node, needs, this);
      case 'project':
        return this.plan(node.input, needs);
      case 'distinct': {
        if (!needs.duplicates && this.uses('drop-distinct')) return this.plan(node.input, needs);
        return worthKeeping(this.plan(node.input, { variables: node.variables, duplicates: false }).map(distinctPlan));
      }
      case 'sort':
        return [this.#sort(node, needs)];
      case 'slice':
        return [this.#slice(node, needs)];
    }
  }

  #join({ inputs }: NodeOf<'join'>, needs: Needs): readonly Plan[] {
    const [first, second] = inputs;
    if (first.type === 'seed' && inputs.length === 2) {
      if (second.type === 'path') return planPath(second, first, needs, this);
      if (second.type === 'service') return [planService(second, first, needs)];
    }
    const plans = planJoin(inputs, [], needs, this);
    const worthIt = (this.thorough || plans[0].cost > WORTH_DISTRIBUTING) && this.uses('distribute-joins');
    const branches = worthIt && this.step() ? distributed(inputs) : undefined;
    return branches ? worthKeeping([...plans, ...this.plan(branches, needs)]) : plans;
  }

  #filter(node: NodeOf<'filter'>, needs: Needs): readonly Plan[] {
    const { input, conditions } = node;
    const random = !conditions.every(isDeterministic);
    if (input.type === 'quad' && !random) return operandOf(node, [], needs, this).plans;
    const walked =
      input.type === 'join' &&
      input.inputs.length === 2 &&
      input.inputs[0].type === 'seed' &&
      input.inputs[1].type !== 'quad';
    if (input.type === 'join' && !walked) return planJoin(input.inputs, conditions, needs, this);
    const variables = unite(needs.variables, variablesOf(conditions));
    const plans = this.plan(input, { variables, duplicates: needs.duplicates || random });
    return plans.map((plan) => filterPlan(plan, conditions, needs.variables));
  }

  #union(node: NodeOf<'union'>, needs: Needs): Plan {
    const inputs = node.inputs.map((input) => this.plan(input, needs)[0]).filter((plan) => plan !== EMPTY_PLAN);
    if (inputs.length <= 1) return inputs[0] ?? EMPTY_PLAN;
    const variables = inputs.map((input) => input.variables).reduce(unite);
    const sum = (of: (input: Plan) => number): number => inputs.reduce((total, input) => total + of(input), 0);
    return {
      step: { operator: 'union' },
      inputs,
      variables,
      loose: variables.filter((variable) => !inputs.every((input) => isBoundIn(input, variable))),
      order: NO_VARIABLES,
      domains: variables.map((v) =>
        inputs.reduce((most, input) => Math.max(most, input.variables.includes(v) ? domainOf(input, v) : 1), 1),
      ),
      rows: sum((input) => input.rows),
      cost: costs.OPERATOR + sum((input) => input.cost),
      startup: inputs[0].startup,
    };
  }

  #extend({ input, variable, expression, certain }: NodeOf<'extend'>, needs: Needs): readonly Plan[] {
    if (!needs.variables.includes(variable)) return this.plan(input, needs);
    const read = variablesOf([expression]);
    const random = !isDeterministic(expression);
    const plans = this.plan(input, { variables: unite(needs.variables, read), duplicates: needs.duplicates || random });
    return plans.map((plan) => {
      if (plan === EMPTY_PLAN) return plan;
      const variables = [...common(plan.variables, needs.variables), variable];
      const work = expression.type === 'call' ? plan.rows * costs.CONDITION : 0;
      const changes = { loose: without([variable], certain), domain: random ? plan.rows : distinctRows(plan, read) };
      return unaryPlan({ operator: 'extend', variable, expression }, plan, variables, work, changes);
    });
  }

  #sort({ input, keys, limit }: NodeOf<'sort'>, needs: Needs): Plan {
    const variables = unite(
      needs.variables,
      keys.map(({ variable }) => variable),
    );
    const [plan] = this.plan(input, { variables, duplicates: needs.duplicates || limit < Infinity });
    if (plan === EMPTY_PLAN) return plan;
    const step = {
      operator: 'sort',
      keys: keys.filter(({ variable }) => plan.variables.includes(variable)),
      limit,
    } as const;
    const rows = Math.min(plan.rows, limit);
    const work = plan.rows * costs.CONDITION + rows * keys.length * costs.SORT;
    return unaryPlan(step, plan, common(plan.variables, needs.variables), work, {
      rows,
      order: NO_VARIABLES,
      blocking: true,
    });
  }

  #slice({ input, offset, limit }: NodeOf<'slice'>, { variables }: Needs): Plan {
    if (limit === 0) return EMPTY_PLAN;
    const end = offset + limit;
    const needs = { variables, duplicates: end > 1 };
    const cheapest = (plans: readonly Plan[]): Plan =>
      plans.reduce((a, b) => (costOfFirst(b, end) < costOfFirst(a, end) ? b : a));
    let plan = cheapest(this.plan(input, needs));
    if (plan === EMPTY_PLAN) return plan;
    if (plan.startup > WORTH_STREAMING && plan.rows > end && !this.prefer && this.uses('push-limits')) {
      const streaming = new CostPlanner(this.statistics, { ...this.#options, prefer: 'index-join' });
      plan = cheapest([plan, ...streaming.plan(input, needs)]);
    }
    const rows = Math.max(0, Math.min(plan.rows - offset, limit));
    return unaryPlan({ operator: 'slice', offset, limit }, plan, plan.variables, costOfFirst(plan, end) - plan.cost, {
      rows,
    });
  }
}
