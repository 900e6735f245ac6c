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
  /** The most rounds in which one rule may conclude something with a term that it computed. */
  readonly maxRounds: number;
}

/** The failures that are a rule's own, and so get its place. */
const FAULTS = ['LIMIT_EXCEEDED', 'INVALID_ARGUMENT', 'MEMORY_LIMIT'];

export async function reachFixpoint(
  rules: readonly Rule[],
  facts: Facts,
  findings: Findings,
  { newExecution, checkpoint, maxRounds }: FixpointOptions,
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

  // Only computed terms can keep rules going for ever, and a counter would take days to reach the limit on triples.
  function countInvention(rule: Rule): void {
    const rounds = (inventions.get(rule) ?? 0) + 1;
    inventions.set(rule, rounds);
    if (rounds <= maxRounds) return;
    const problem = `It has computed new triples in more than ${maxRounds.toLocaleString('en-US')} rounds.`;
    throw new TrefoilError('LIMIT_EXCEEDED', `${problem} If it does end, set a limit of over 100 times its rounds.`);
  }

  async function round(group: readonly RunningRule[]): Promise<boolean> {
    for (const running of group) {
      const { rule, concluder } = running;
      const before = facts.concluded;
      checkpoint();
      try {
        await running.run(deltaFrom);
        if (concluder.invents && facts.concluded > before) countInvention(rule);
      } catch (error) {
        if (!(error instanceof TrefoilError && FAULTS.includes(error.code))) throw error;
        throw errorAt(
          error.code,
          `The rule${rule.name && ` ${rule.name}`} was stopped. ${error.message}`,
          rule.place,
          error,
        );
      }
    }
    const grown = await facts.commit();
    if (grown) deltas.clear();
    return grown;
  }

  /** As soon as a waiting rule adds something, the others get their turn again. */
  async function advance(): Promise<boolean> {
    if (await round(eager)) return true;
    for (const rule of waiting) if (await round([rule])) return true;
    return false;
  }

  while (await advance());
}
