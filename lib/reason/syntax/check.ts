// Turns a rule as it is written into rules that can run, and refuses what cannot: an unknown built-in, or a variable
// that is used and never bound. A rule inside a head becomes a rule of its own, with the outer body before its own.
import { isNumeric, valueOf } from '../../expr/value.js';
import { errorAt, type Place } from '../../formats/place.js';
import { messageOf } from '../../rdf/errors.js';
import { literal } from '../../rdf/terms.js';
import { excerpt } from '../../rdf/valid-terms.js';
import { isVariable, type Slot, type TriplePattern, type Variable } from '../../sparql/algebra.js';
import type { Builtin } from '../builtins/definition.js';
import { BUILTINS, REFUSED } from '../builtins/index.js';
import type { Call, Rule } from '../rule.js';

interface Argument {
  readonly slot: Slot;
  readonly place: Place;
}

export interface Clause {
  /** Undefined for a triple pattern. */
  readonly builtin: string | undefined;
  readonly place: Place;
  readonly args: Argument[];
}

export interface WrittenRule {
  readonly name: string;
  readonly place: Place;
  readonly body: readonly Clause[];
  readonly head: readonly Clause[];
  readonly inner: readonly WrittenRule[];
}

/** What the rules around a rule, and its own clauses so far, have gathered. */
interface Scope {
  readonly name: string;
  /** Tells this rule from any other, wherever its file lies. */
  readonly identity: string;
  readonly patterns: TriplePattern[];
  readonly calls: Call[];
  readonly bound: Set<Variable>;
}

function definitionOf(name: string, { place, args }: Clause, side: 'body' | 'head'): Builtin {
  const builtin = BUILTINS.get(name);
  if (!builtin) {
    const alike = [...BUILTINS.keys()].find((known) => known.toLowerCase() === name.toLowerCase());
    const remedy = REFUSED.get(name) ?? (alike && `Write ${alike}.`) ?? '';
    throw errorAt('UNSUPPORTED', `The built-in ${excerpt(name)} is not supported. ${remedy}`.trimEnd(), place);
  }
  const {
    arity: [least, most],
    side: allowed = 'body',
  } = builtin;
  if (allowed !== side && allowed !== 'both') {
    throw errorAt('UNSUPPORTED', `The built-in ${name} is supported only in the ${allowed} of a rule.`, place);
  }
  if (args.length >= least && args.length <= most) return builtin;
  const count = least === most ? least : most === Infinity ? `at least ${least}` : `${least} or ${most}`;
  throw errorAt(
    'RULE_SYNTAX',
    `${name} takes ${count} argument${/\b1$/.test(`${count}`) ? '' : 's'}, not ${args.length}.`,
    place,
  );
}

function isBound({ slot }: Argument, { bound }: Scope): boolean {
  return !isVariable(slot) || bound.has(slot);
}

function boundSlot(argument: Argument, scope: Scope): Slot {
  if (isBound(argument, scope)) return argument.slot;
  const problem = `${excerpt(argument.slot)} has no value here. A triple pattern of the body, or an earlier built-in, must bind it.`;
  throw errorAt('RULE_SYNTAX', problem, argument.place);
}

function addCall(name: string, clause: Clause, side: 'body' | 'head', scope: Scope): void {
  const builtin = definitionOf(name, clause, side);
  const args = builtin.resultFirst ? [...clause.args.slice(1), clause.args[0]] : clause.args;
  const split = builtin.firstOutput?.(args.length) ?? args.length;
  const inputs = builtin.perMatch
    ? [literal(`${scope.calls.length} ${scope.identity}`), ...scope.bound]
    : args
        .slice(0, split)
        .map((argument) => (builtin.wildcards && !isBound(argument, scope) ? undefined : boundSlot(argument, scope)));
  const call = { name, inputs, outputs: args.slice(split).map(({ slot }) => slot) };
  try {
    builtin.check?.(call);
  } catch (error) {
    throw errorAt('RULE_SYNTAX', messageOf(error), clause.place);
  }
  for (const slot of call.outputs) if (isVariable(slot)) scope.bound.add(slot);
  scope.calls.push(call);
}

/** A number matches by its value, so that 1 finds "1"^^xsd:nonNegativeInteger. */
function addPattern({ args }: Clause, { patterns, calls, bound }: Scope): void {
  const [subject, predicate, object] = args.map(({ slot }) => slot);
  for (const slot of [subject, predicate, object]) if (isVariable(slot)) bound.add(slot);
  if (isVariable(object) || !isNumeric(valueOf(object))) return void patterns.push({ subject, predicate, object });
  const number: Variable = `?.number${patterns.length}`;
  patterns.push({ subject, predicate, object: number });
  calls.push({ name: 'equal', inputs: [number, object], outputs: [] });
}

function within(outer: Scope | undefined, name: string, clauses: readonly Clause[]): Scope {
  return {
    name: name || (outer?.name ?? ''),
    identity:
      (outer?.identity ?? '') +
      JSON.stringify([name, clauses.map(({ builtin, args }) => [builtin, args.map(({ slot }) => slot)])]),
    patterns: [...(outer?.patterns ?? [])],
    calls: [...(outer?.calls ?? [])],
    bound: new Set(outer?.bound),
  };
}

export function checkRule({ name, place, body, head, inner }: WrittenRule, outer?: Scope): Rule[] {
  const scope = within(outer, name, [...body, ...head]);
  for (const clause of body) if (clause.builtin === undefined) addPattern(clause, scope);
  for (const clause of body) if (clause.builtin !== undefined) addCall(clause.builtin, clause, 'body', scope);

  const own = { ...scope, calls: [...scope.calls] };
  const conclusions: TriplePattern[] = [];
  for (const clause of head) {
    if (clause.builtin !== undefined) addCall(clause.builtin, clause, 'head', own);
    else {
      const [subject, predicate, object] = clause.args.map((argument) => boundSlot(argument, own));
      conclusions.push({ subject, predicate, object });
    }
  }
  const rule = { name: own.name, place, patterns: own.patterns, calls: own.calls, conclusions };
  return [...(head.length > 0 ? [rule] : []), ...inner.flatMap((nested) => checkRule(nested, scope))];
}
