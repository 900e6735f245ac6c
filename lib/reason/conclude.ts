// Takes the matches of a rule's patterns through the built-ins that the planner cannot run, and on to conclusions.
import { compileScalar, NO_ROWS } from '../expr/scalar.js';
import { truthOf, valueOf } from '../expr/value.js';
import { constant, reference } from '../plan/expressions.js';
import type { Batch } from '../rdf/batch.js';
import { UNBOUND } from '../rdf/ids.js';
import type { Term } from '../rdf/terms.js';
import { type Expression, isVariable, type Slot, type Variable } from '../sparql/algebra.js';
import { type Procedure, sameValue, type Surroundings } from './builtins/definition.js';
import { builtinOf } from './builtins/index.js';
import { Atom } from './delta.js';
import type { Call } from './rule.js';

type Step = () => boolean;

const REMEMBERED_CALLS = 100_000;

/** A count or a walk along a list is long, and many matches may ask for the same one. It holds until the facts change. */
function remembering(run: Procedure['run']): Procedure['run'] {
  const results = new Map<string, ReturnType<typeof run>>();
  let visible = 0;
  return (inputs, surroundings) => {
    if (visible !== surroundings.facts.visible || results.size === REMEMBERED_CALLS) results.clear();
    visible = surroundings.facts.visible;
    const key = JSON.stringify(inputs);
    const result = results.get(key) ?? run(inputs, surroundings);
    results.set(key, result);
    return result;
  };
}

/** The call as a SPARQL expression, if it is one. */
export function conditionOf({ name, inputs }: Call): Expression | undefined {
  const builtin = builtinOf(name);
  if (!('condition' in builtin)) return undefined;
  return builtin.condition(...(inputs as Slot[]).map((slot) => (isVariable(slot) ? reference(slot) : constant(slot))));
}

export class Concluder {
  /** The variables of the patterns that it needs. */
  readonly variables: readonly Variable[];
  /** Whether a conclusion has a term that a built-in computed. */
  readonly invents: boolean;
  readonly #surroundings: Omit<Surroundings, 'call'>;
  readonly #heads: readonly Atom[];
  readonly #steps: readonly Step[];
  /** The variables of the patterns that the calls need, and those of the heads that only the calls bind. */
  readonly #decoded: readonly Variable[];
  readonly #computed: readonly Variable[];
  /** The current match. */
  readonly #values = new Map<Variable, Term>();

  constructor(calls: readonly Call[], matched: ReadonlySet<Variable>, surroundings: Omit<Surroundings, 'call'>) {
    const { rule, facts } = surroundings;
    this.#surroundings = surroundings;
    this.#heads = rule.conclusions.map((pattern) => new Atom(pattern, facts.terms));
    const concluded = new Set(this.#heads.flatMap(({ variables }) => variables));
    const used = new Set(calls.flatMap(({ inputs, outputs }) => [...inputs, ...outputs]));
    this.#decoded = [...matched].filter((variable) => used.has(variable));
    this.#computed = [...concluded].filter((variable) => !matched.has(variable));
    this.variables = [...matched].filter((variable) => used.has(variable) || concluded.has(variable));
    this.invents = this.#computed.length > 0;
    const bound = new Set(matched);
    this.#steps = calls.map((call) => this.#compile(call, bound));
  }

  /** `variables` name the columns of the matches. */
  take(matches: Batch, variables: readonly Variable[]): void {
    const { length, columns } = this.#steps.length === 0 ? matches : this.#passing(matches, variables);
    const names = [...variables, ...this.#computed];
    for (const { slots, ids } of this.#heads) {
      const triples = ids.map((id, position) =>
        id === UNBOUND ? columns[names.indexOf(slots[position] as Variable)] : new Int32Array(length).fill(id),
      );
      this.#surroundings.facts.add(triples, length);
    }
  }

  /** The matches that pass all calls, with a further column for each computed variable. */
  #passing({ length, columns }: Batch, variables: readonly Variable[]): Batch {
    const { terms } = this.#surroundings.facts;
    const values = this.#values;
    const sources = this.#decoded.map((variable) => columns[variables.indexOf(variable)]);
    const passed = [...variables, ...this.#computed].map(() => new Int32Array(length));
    let count = 0;
    for (let row = 0; row < length; row++) {
      this.#decoded.forEach((variable, i) => values.set(variable, terms.term(sources[i][row])));
      if (!this.#steps.every((step) => step())) continue;
      let column = 0;
      for (; column < variables.length; column++) passed[column][count] = columns[column][row];
      for (const variable of this.#computed) passed[column++][count] = terms.id(values.get(variable) as Term);
      count++;
    }
    return { length: count, columns: passed };
  }

  /** Adds the variables that the call binds to `bound`. */
  #compile(call: Call, bound: Set<Variable>): Step {
    const termOf = (slot: Slot | undefined): Term => (slot && isVariable(slot) ? this.#values.get(slot) : slot) as Term;
    const builtin = builtinOf(call.name);
    if ('condition' in builtin) {
      const { now } = this.#surroundings;
      const test = compileScalar(conditionOf(call) as Expression, {
        now,
        variable: (name) => () => valueOf(termOf(name)),
      });
      return () => truthOf(test(NO_ROWS, 0)) === true;
    }
    const surroundings = { ...this.#surroundings, call };
    const run = builtin.mayPassLater && !builtin.writes ? remembering(builtin.run) : builtin.run;
    const binds = call.outputs.map((slot) => isVariable(slot) && bound.size < bound.add(slot).size);
    return () => {
      const results = run(call.inputs.map(termOf), surroundings);
      if (typeof results === 'boolean') return results;
      return call.outputs.every((slot, i) =>
        binds[i] ? this.#values.set(slot as Variable, results[i]) : sameValue(termOf(slot), results[i]),
      );
    };
  }
}
