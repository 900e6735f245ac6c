// One rule in a run. Its body is a query, which the planner plans anew in each round. After the first, only matches
// with a new fact are looked for: each pattern in turn gives way to the new facts that fit it.
import type { ExecutionContext } from '../exec/context.js';
import type { QueryMemory } from '../exec/memory.js';
import { cheapestPlan } from '../plan/index.js';
import { distinct, filter, join, type Node, project, quad, seed } from '../plan/logical/nodes.js';
import type { Batch } from '../rdf/batch.js';
import { type Expression, isVariable, type Variable } from '../sparql/algebra.js';
import type { Snapshot } from '../store/snapshot.js';
import type { Surroundings } from './builtins/definition.js';
import { builtinOf } from './builtins/index.js';
import { Concluder, conditionOf } from './conclude.js';
import { Atom, type Delta } from './delta.js';
import type { Facts } from './facts.js';
import type { Call, Rule } from './rule.js';

/** Makes the context for one run of a plan. */
export type NewExecution = (snapshot: Snapshot) => ExecutionContext & { readonly memory: QueryMemory };

export class RunningRule {
  readonly rule: Rule;
  readonly concluder: Concluder;
  readonly #facts: Facts;
  readonly #newExecution: NewExecution;
  readonly #atoms: readonly Atom[];
  readonly #quads: readonly Node[];
  readonly #conditions: Expression[] = [];
  /** What its built-ins read, where more of it can make an old match pass. */
  readonly #watched: readonly Atom[];
  /** How many conclusions were visible when it last ran. */
  #seen: number | undefined;

  constructor(surroundings: Omit<Surroundings, 'call'>, newExecution: NewExecution) {
    const { rule, facts } = surroundings;
    this.rule = rule;
    this.#facts = facts;
    this.#newExecution = newExecution;
    this.#atoms = rule.patterns.map((pattern) => new Atom(pattern, facts.terms));
    this.#quads = rule.patterns.map(({ subject, predicate, object }) =>
      quad(subject, predicate, object, { type: 'default' }),
    );
    this.#watched = rule.calls.flatMap((call) => {
      const { reads, mayPassLater } = builtinOf(call.name);
      return reads && mayPassLater ? reads(call).map((pattern) => new Atom(pattern, facts.terms)) : [];
    });
    const matched = new Set<Variable>(this.#atoms.flatMap(({ variables }) => variables));
    const others: Call[] = [];
    for (const call of rule.calls) {
      const condition = conditionOf(call);
      const plannable = call.inputs.every((slot) => slot === undefined || !isVariable(slot) || matched.has(slot));
      if (condition && plannable) this.#conditions.push(condition);
      else others.push(call);
    }
    this.concluder = new Concluder(others, matched, surroundings);
  }

  /** Adds the conclusions of the matches that it has not met. */
  async run(deltaFrom: (seen: number) => Delta): Promise<void> {
    const facts = this.#facts;
    const seen = this.#seen;
    this.#seen = facts.visible;
    if (seen === facts.visible) return;
    if (seen === undefined) return this.#match(this.#quads);
    const delta = deltaFrom(seen);
    if (this.#watched.some((atom) => delta.rowsOf(atom).length > 0)) return this.#match(this.#quads);

    const fitting = this.#atoms.map((atom) => delta.rowsOf(atom));
    if (fitting.every((rows) => rows.length === 0)) return;
    const counts = this.#atoms.map(({ ids }) => facts.count(ids));
    if (counts.includes(0)) return;
    // If all that fits some pattern is new, so is every match.
    if (fitting.some((rows, i) => rows.length === counts[i])) return this.#match(this.#quads);
    for (const [i, atom] of this.#atoms.entries()) {
      const { length } = fitting[i];
      if (length === 0) continue;
      const news = seed(
        atom.variables,
        length,
        atom.variables.map(() => length),
      );
      await this.#match([news, ...this.#quads.toSpliced(i, 1)], delta.seed(atom, fitting[i]));
    }
  }

  async #match(inputs: readonly Node[], news?: Batch): Promise<void> {
    const { variables } = this.concluder;
    const body = filter(join(inputs), this.#conditions);
    const root = variables.length < body.variables.length ? distinct(project(body, variables)) : body;
    const snapshot = this.#facts.snapshot();
    const execution = this.#newExecution(snapshot);
    const plan = cheapestPlan(root, variables, snapshot, { checkpoint: () => execution.checkpoint() });
    const operator = execution.build(plan, { seed: news });
    try {
      operator.open();
      for (let batch = await operator.next(); batch; batch = await operator.next()) {
        execution.checkpoint();
        this.concluder.take(batch, plan.variables);
      }
    } finally {
      operator.close();
      execution.memory.close();
    }
  }
}
