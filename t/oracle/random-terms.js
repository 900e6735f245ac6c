// Chooses the variables and constants of a random query. Few variable names are used, so that they meet everywhere.
import { INTEGERS, NODES, OTHER_LITERALS, OTHER_NUMBERS } from './random-data.js';

export const NODE_VARIABLES = ['?a', '?b', '?c', '?d'];
export const VALUE_VARIABLES = ['?x', '?y', '?z'];
export const VARIABLES = [...NODE_VARIABLES, ...VALUE_VARIABLES];
export const ABSENT = ':absent';

/** A `scope` is the set of variables in scope so far, which the methods that bind variables add to. */
export class TermWriter {
  /** Variables met anywhere so far, which new patterns prefer. */
  #seen = [];
  #aliases = 0;
  #favours = new Map();

  constructor(random, hasGraphs) {
    this.random = random;
    this.hasGraphs = hasGraphs;
  }

  /** A weighted choice. Each query favours a few of the choices throughout, so that rare ones meet each other. */
  favouring(name, ...choices) {
    const random = this.random;
    if (!this.#favours.has(name))
      this.#favours.set(
        name,
        choices.map(() => random.pick([0.1, 0.3, 1, 1, 6])),
      );
    const favours = this.#favours.get(name);
    return random.weighted(...choices.map(([weight, make], i) => [weight * favours[i], make]));
  }

  bind(variable, scope) {
    scope.add(variable);
    this.#seen.push(variable);
    return variable;
  }

  variable(pool, reuse) {
    const random = this.random;
    const seen = this.#seen.filter((variable) => pool.includes(variable));
    if (seen.length > 0 && random.chance(reuse)) return random.pick(seen);
    // The same variable twice in a row seldom matches, so it is made rare.
    const recent = random.chance(0.1) ? [] : this.#seen.slice(-2);
    return random.pick(pool.filter((variable) => !recent.includes(variable)));
  }

  /** Mostly one that is in scope, and else one that is bound somewhere that cannot be seen from here. */
  used(scope, pool) {
    const random = this.random;
    const candidates = [...scope].filter((variable) => !pool || pool.includes(variable));
    const outside = this.#seen.filter((variable) => !scope.has(variable) && (!pool || pool.includes(variable)));
    if (outside.length > 0 && random.chance(0.2)) return random.pick(outside);
    if (candidates.length > 0 && random.chance(0.93)) return random.pick(candidates);
    return scope.size > 0 && random.chance(0.5) ? random.pick([...scope]) : this.variable(pool ?? VARIABLES, 0.8);
  }

  /** A variable that is not in scope here, though it may well be elsewhere. */
  target(scope) {
    const free = VARIABLES.filter((variable) => !scope.has(variable));
    return this.bind(
      free.length > 0 && this.random.chance(0.75) ? this.random.pick(free) : `?v${this.#aliases++}`,
      scope,
    );
  }

  node() {
    return this.random.chance(0.06) ? ABSENT : this.random.pick(NODES.slice(0, 3));
  }

  literal() {
    return this.random.pick(this.random.pick([INTEGERS, INTEGERS, INTEGERS, OTHER_NUMBERS, OTHER_LITERALS]));
  }
}
