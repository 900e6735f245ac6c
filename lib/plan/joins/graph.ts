// The inputs of an inner join and the conditions over them, and the partial joins that the search builds from them.
import { isDeterministic } from '../../expr/analysis.js';
import type { Expression, Variable } from '../../sparql/algebra.js';
import { weightOf, worthKeeping } from '../alternatives.js';
import type { Needs, Planner } from '../context.js';
import * as costs from '../costs.js';
import { variablesOf } from '../../sparql/expression-variables.js';
import type { JoinRule, Node } from '../logical/nodes.js';
import { distinctPlan, distinctRows } from '../make-plan.js';
import type { Plan } from '../plan.js';
import { unite, type Variables } from '../variables.js';
import type { JoinRequest } from './join-plan.js';
import { joinAlternatives, preferred } from './methods.js';
import { type Operand, operandFromPlans, operandOf } from './operand.js';
import { sampleJoin } from './sampling.js';

/** The join of some of the inputs. */
export interface Part {
  /** The inputs, by number. */
  readonly members: readonly number[];
  readonly operand: Operand;
}

interface Condition {
  readonly expression: Expression;
  readonly variables: Variables;
}

const PLAIN: JoinRule = { kind: 'inner', conditions: [] };
/** Duplicates are dropped between joins when that is expected to leave at most this share of the rows. */
const WORTH_DEDUPLICATING = 0.5;

export class JoinGraph {
  readonly leaves: readonly Part[];
  /** Conditions that must see each finished solution. */
  readonly finalConditions: readonly Expression[];
  /** Whether estimates are corrected by samples. */
  sampling = false;
  readonly #nodes: readonly Node[];
  readonly #needs: Needs;
  readonly #planner: Planner;
  /** For each variable, the inputs that may bind it. */
  readonly #binders = new Map<Variable, number[]>();
  /** The conditions that span inputs. */
  readonly #conditions: Condition[] = [];
  readonly #samples = new Map<number, number>();

  constructor(nodes: readonly Node[], conditions: readonly Expression[], needs: Needs, planner: Planner) {
    this.#nodes = nodes;
    this.#planner = planner;
    for (const [number, node] of nodes.entries()) {
      for (const variable of node.variables) {
        const binders = this.#binders.get(variable);
        if (binders) binders.push(number);
        else this.#binders.set(variable, [number]);
      }
    }

    const early = planner.uses('push-filters') ? conditions.filter(isDeterministic) : [];
    this.finalConditions = conditions.filter((condition) => !early.includes(condition));
    const variables = unite(needs.variables, variablesOf(this.finalConditions));
    this.#needs = { variables, duplicates: needs.duplicates || this.finalConditions.length > 0 };
    const own = nodes.map((): Expression[] => []);
    for (const expression of early) {
      const condition = { expression, variables: variablesOf([expression]) };
      const home = this.#homeOf(condition);
      if (home < 0) this.#conditions.push(condition);
      else own[home].push(expression);
    }
    this.leaves = nodes.map((node, number) => {
      const members = [number];
      const wanted = { variables: this.#wanted(node.variables, members), duplicates: this.#needs.duplicates };
      return { members, operand: operandOf(node, own[number], wanted, planner) };
    });
  }

  /** Whether the parts share a variable. */
  connected(a: Part, b: Part): boolean {
    const { variables } = a.operand.needs;
    return b.operand.needs.variables.some((variable) => variables.includes(variable));
  }

  /** The conditions that can be checked once the parts are joined, and not before. */
  conditionsBetween(left: Part, right: Part): readonly Expression[] {
    if (this.#conditions.length === 0) return PLAIN.conditions;
    const members = [...left.members, ...right.members];
    return this.#conditions
      .filter((c) => this.#settled(c, members) && !this.#settled(c, left.members) && !this.#settled(c, right.members))
      .map(({ expression }) => expression);
  }

  /** The ways to join two parts with `left` on the left, and with `bothWays` on the right too. */
  join(left: Part, right: Part, bothWays: boolean): Part {
    const members = [...left.members, ...right.members];
    const due = this.conditionsBetween(left, right);
    const wanted = this.#wanted(unite(left.operand.needs.variables, right.operand.needs.variables), members);
    const request: JoinRequest = {
      rule: due.length === 0 ? PLAIN : { kind: 'inner', conditions: due },
      wanted,
      duplicates: this.#needs.duplicates,
      correction: this.correction(left, right),
      graphs: this.#planner.graphs,
    };
    const plans: Plan[] = [];
    for (const plan of left.operand.plans) joinAlternatives(plan, right.operand, request, this.#planner, plans);
    if (bothWays)
      for (const plan of right.operand.plans) joinAlternatives(plan, left.operand, request, this.#planner, plans);

    let kept = worthKeeping(preferred(plans, this.#planner));
    if (!request.duplicates && members.length < this.#nodes.length) kept = kept.map((plan) => this.#deduplicated(plan));
    return { members, operand: operandFromPlans(kept, { variables: wanted, duplicates: request.duplicates }) };
  }

  /** What a sample of the smallest two patterns that link the parts says about joining them. */
  correction(left: Part, right: Part): number {
    if (!this.sampling) return 1;
    let best: [number, number] | undefined;
    let smallest = Infinity;
    for (const a of left.members) {
      for (const b of right.members) {
        const size =
          (this.leaves[a].operand.pattern?.rows ?? Infinity) * (this.leaves[b].operand.pattern?.rows ?? Infinity);
        if (size < smallest && this.connected(this.leaves[a], this.leaves[b]))
          [best, smallest] = [a < b ? [a, b] : [b, a], size];
      }
    }
    if (!best) return 1;
    const key = best[0] * this.leaves.length + best[1];
    const [a, b] = best.map((number) => this.leaves[number].operand.pattern);
    const correction = this.#samples.get(key) ?? (a && b ? sampleJoin(a, b, this.#planner.statistics) : 1);
    this.#samples.set(key, correction);
    return correction;
  }

  #deduplicated(plan: Plan): Plan {
    const repeats = distinctRows(plan, plan.variables) < WORTH_DEDUPLICATING * plan.rows;
    const worthIt = this.#planner.thorough || weightOf(plan) > 10 * costs.TABLE;
    return repeats && worthIt && this.#planner.uses('drop-duplicates-early') ? distinctPlan(plan) : plan;
  }

  /** The input that can check a condition alone, the one with the fewest variables if there are several, or -1. */
  #homeOf(condition: Condition): number {
    let home = -1;
    for (const [number, node] of this.#nodes.entries()) {
      const better = home < 0 || node.variables.length < this.#nodes[home].variables.length;
      if (better && this.#settled(condition, [number])) home = number;
    }
    return home;
  }

  /** Whether joining the other inputs can no longer change what the condition reads. */
  #settled({ variables }: Condition, members: readonly number[]): boolean {
    return variables.every((variable) => {
      const binders = this.#binders.get(variable) ?? [];
      const certain = binders.some(
        (number) => members.includes(number) && this.#nodes[number].certain.includes(variable),
      );
      return certain || binders.every((number) => members.includes(number));
    });
  }

  /** Those of the variables that the result, another input or a condition still to come will look at. */
  #wanted(variables: Variables, members: readonly number[]): Variables {
    return variables.filter(
      (variable) =>
        this.#needs.variables.includes(variable) ||
        this.#binders.get(variable)?.some((number) => !members.includes(number)) ||
        this.#conditions.some((c) => c.variables.includes(variable) && !this.#settled(c, members)),
    );
  }
}
