// The order of the rules that look at what is absent, as noValue does. Each waits for the rules that can feed it, so
// that a stratified rule set gets its one right result however its file is arranged.
import { TYPE } from '../rdf/standard-terms.js';
import { isVariable, type Slot, type TriplePattern } from '../sparql/algebra.js';
import { builtinOf } from './builtins/index.js';
import type { Rule } from './rule.js';

const ANY_PREDICATE = '?';

function lookedAt({ calls }: Rule): TriplePattern[] {
  return calls.flatMap((call) => builtinOf(call.name).reads?.(call) ?? []);
}

function written({ conclusions, calls }: Rule): TriplePattern[] {
  return [...conclusions, ...calls.flatMap((call) => builtinOf(call.name).writes?.(call) ?? [])];
}

function mayMeet(a: Slot, b: Slot): boolean {
  return a === b || isVariable(a) || isVariable(b);
}

/** Whether only the data says which property or class a conclusion is about. */
function isOpen({ predicate, object }: TriplePattern): boolean {
  return isVariable(predicate) || (predicate === TYPE && isVariable(object));
}

/** For each of `waiting`, the rules whose conclusions can reach it, with or without the open conclusions. */
function feeders(rules: readonly Rule[], waiting: readonly Rule[], open: boolean, checkpoint: () => void): Set<Rule>[] {
  const heads = new Map<string, [Rule, TriplePattern][]>();
  for (const rule of rules) {
    for (const head of written(rule)) {
      const key = isVariable(head.predicate) ? ANY_PREDICATE : head.predicate;
      if (!heads.has(key)) heads.set(key, []);
      if (open || !isOpen(head)) heads.get(key)?.push([rule, head]);
    }
  }
  return waiting.map((start) => {
    checkpoint();
    const reached = new Set([start]);
    for (const rule of reached) {
      for (const { subject, predicate, object } of [...rule.patterns, ...lookedAt(rule)]) {
        const keys = !isVariable(predicate) ? [predicate, ANY_PREDICATE] : open ? [...heads.keys()] : [];
        for (const [feeder, head] of keys.flatMap((key) => heads.get(key) ?? [])) {
          if (mayMeet(subject, head.subject) && mayMeet(object, head.object)) reached.add(feeder);
        }
      }
    }
    return reached;
  });
}

/**
 * The rules that wait, in the order in which to try them. A rule has more feeders than any rule that feeds it and is
 * not fed by it. The open conclusions of rules such as those of RDFS make all feed all; a second count leaves them out
 * to break that tie, and the order of the file breaks the last.
 */
export function waitingRules(rules: readonly Rule[], checkpoint: () => void): Rule[] {
  const waiting = rules.filter((rule) => lookedAt(rule).length > 0);
  const [all, named] = [true, false].map((open) => feeders(rules, waiting, open, checkpoint).map(({ size }) => size));
  return [...waiting.keys()].sort((a, b) => all[a] - all[b] || named[a] - named[b]).map((i) => waiting[i]);
}
