// Semi-naive forward chaining: runs the rules in rounds until none has anything to add.
import { errorAt } from '../formats/place.js';
import { TrefoilError } from '../rdf/errors.js';
import { Delta } from './delta.js';
import type { Facts } from './facts.js';
import type { Findings } from './findings.js';
import { waitingRules } from './order.js';
import type { Rule } from './rule.js';
import { type NewExecution, RunningRule } from './running-rule.js';

export interface FixpointOptions {
  readonly newExecution: NewExecution;
  readonly checkpoint: () => void;
}

/** The failures that are a rule's own, and so get its place. */
const FAULTS = ['LIMIT_EXCEEDED', 'INVALID_ARGUMENT', 'MEMORY_LIMIT'];

export async function reachFixpoint(
  rules: readonly Rule[],
  facts: Facts,
  findings: Findings,
  { newExecution, checkpoint }: FixpointOptions,
): Promise<void> {
  const now = Date.now();
  const start = (rule: Rule): RunningRule => new RunningRule({ rule, facts, findings, now }, newExecution);
  const late = new Set(waitingRules(rules, checkpoint));
  const eager = rules.filter((rule) => !late.has(rule)).map(start);
  const waiting = [...late].map(start);
  const inventions = new Map<Rule, number>();
  const deltas = new Map<number, Delta>();

  function deltaFrom(seen: number): Delta {
    const delta = deltas.get(seen) ?? new Delta(facts, seen);
    deltas.set(seen, delta);
    return delta;
  }

  function countInvention(rule: Rule): void {
    const rounds = (inventions.get(rule) ?? 0) + 1;
    inventions.set(rule, rounds);
    facts.limits.checkRounds(rounds);
  }

  /** Gives the rules that added something. */
  async function round(group: readonly RunningRule[]): Promise<RunningRule[]> {
    const fruitful: RunningRule[] = [];
    for (const running of group) {
      const { rule, concluder } = running;
      const before = facts.concluded;
      checkpoint();
      try {
        await running.run(deltaFrom);
        if (facts.concluded === before) continue;
        fruitful.push(running);
        if (concluder.invents) countInvention(rule);
      } catch (error) {
        if (!(error instanceof TrefoilError && FAULTS.includes(error.code))) throw error;
        const problem = `The rule${rule.name && ` ${rule.name}`} was stopped. ${error.message}`;
        throw errorAt(error.code, problem, rule.place, error);
      }
    }
    await facts.commit();
    if (fruitful.length > 0) deltas.clear();
    return fruitful;
  }

  /** As soon as a waiting rule adds something, the others get their turn again. */
  async function advance(): Promise<boolean> {
    let fruitful = await round(eager);
    if (fruitful.length > 0) {
      // A walk along a list takes a round for each step. The rules that have no part in it catch up afterwards, at once.
      while (fruitful.length > 0) fruitful = await round(fruitful);
      return true;
    }
    for (const rule of waiting) if ((await round([rule])).length > 0) return true;
    return false;
  }

  while (await advance());
}
