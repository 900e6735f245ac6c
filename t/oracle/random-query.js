// Random queries and updates over the vocabulary of the random data, as trees of text.
import { GRAPHS, INTEGERS, LINKS, NODES } from './random-data.js';
import { PatternWriter } from './random-patterns.js';
import { ABSENT, VALUE_VARIABLES } from './random-terms.js';
import { optional, piece } from './text-tree.js';

export class QueryWriter extends PatternWriter {
  aggregate(scope, depth) {
    const random = this.random;
    const distinct = optional(random.chance(0.3) ? 'DISTINCT' : '');
    const argument = (pool) => (random.chance(0.8) ? this.used(scope, pool) : this.value(scope, depth));
    return this.favouring(
      'aggregate',
      [4, () => ['COUNT(', distinct, '*)']],
      [4, () => ['COUNT(', distinct, argument(), ')']],
      [2, () => ['SUM(', distinct, argument(VALUE_VARIABLES), ')']],
      [2, () => [random.pick(['MIN(', 'MAX(']), argument(), ')']],
      [0.3, () => ['SAMPLE(', argument(), ')']],
    );
  }

  /** The items of a SELECT that groups, and its GROUP BY and HAVING. */
  grouping(scope, selected, depth) {
    const random = this.random;
    const keys = random.several(0, random.pick([1, 1, 2]), () => {
      if (random.chance(0.85)) return [this.used(scope)];
      const expression = this.value(scope, 1);
      const alias = this.target(scope);
      return [alias, ['(', expression, 'AS', alias, ')']];
    });
    const names = keys.map(([name]) => name);
    const shown = names.filter(() => random.chance(0.85)).map((name) => optional(this.bind(name, selected)));
    const aggregates = random.several(shown.length > 0 && random.chance(0.15) ? 0 : 1, 2, () => {
      const aggregate = this.aggregate(scope, depth);
      return optional(
        '(',
        aggregate,
        'AS',
        this.bind(this.target(new Set([...scope, ...names, ...selected])), selected),
        ')',
      );
    });
    const having = () =>
      random.chance(0.6) || names.length === 0
        ? ['(', this.aggregate(scope, 0), random.pick(['>', '<=', '=']), random.pick(INTEGERS), ')']
        : this.condition(new Set(names), 1);
    const clauses = [
      keys.length > 0
        ? optional(
            'GROUP BY',
            keys.map(([name, written = name]) => optional(written)),
          )
        : [],
      random.chance(0.2) ? optional('HAVING', having()) : [],
    ];
    return [[shown, aggregates], clauses];
  }

  columns(scope, selected, depth) {
    const random = this.random;
    if (random.chance(0.4)) {
      for (const variable of scope) selected.add(variable);
      return '*';
    }
    const variables = random.several(1, 3, () => optional(this.bind(this.used(scope), selected)));
    if (random.chance(0.8)) return variables;
    const expression = this.value(scope, depth);
    return [
      variables,
      optional('(', expression, 'AS', this.bind(this.target(new Set([...scope, ...selected])), selected), ')'),
    ];
  }

  select(outer, depth, dataset = []) {
    const random = this.random;
    const [scope, selected] = [new Set(), new Set()];
    const where = this.group(scope, depth);
    const grouped = random.chance(0.27);
    const values = !grouped && random.chance(0.04) ? optional(this.values(scope)) : [];
    const [items, grouping] = grouped
      ? this.grouping(scope, selected, depth)
      : [this.columns(scope, selected, depth), []];
    const modifiers = [];
    const sliced = random.chance(0.2);
    if (sliced ? random.chance(0.9) : random.chance(0.12)) {
      const leading = random.several(0, 2, () =>
        grouped && selected.size > 0 ? random.pick([...selected]) : this.value(scope, random.pick([0, 0, 1])),
      );
      // Ending with every column makes the order, and so a slice of it, determined.
      const keys = [...leading, ...(sliced || leading.length === 0 ? selected : [])];
      const directed = keys.map((key) => optional(random.pick(['ASC(', 'ASC(', 'DESC(']), key, ')'));
      if (keys.length > 0) modifiers.push(optional('ORDER BY', directed));
    }
    if (sliced && random.chance(0.9)) modifiers.push(optional(`LIMIT ${random.pick([0, 1, 1, 2, 2, 3, 3, 5, 8, 50])}`));
    if (sliced && random.chance(0.35)) modifiers.push(optional(`OFFSET ${random.between(0, 3)}`));
    for (const variable of selected) outer.add(variable);
    const distinct = random.chance(0.25) ? optional('DISTINCT') : [];
    return piece('select', 'SELECT', distinct, items, dataset, where, grouping, modifiers, values);
  }

  /** FROM or USING clauses, most often none. */
  dataset(keyword) {
    const random = this.random;
    const clause = () => optional(keyword, random.pick(['', 'NAMED']), random.pick([...GRAPHS, ':g', ':h', ABSENT]));
    return random.chance(this.hasGraphs ? 0.2 : 0.01) ? random.several(1, 4, clause) : [];
  }

  template(scope) {
    const random = this.random;
    const slot = (constants) => (random.chance(0.7) ? this.used(scope) : random.pick(constants));
    const predicate = () => (random.chance(0.15) ? this.used(scope) : random.pick(LINKS));
    return random.several(1, 2, () => optional(slot(NODES), predicate(), slot(INTEGERS), '.'));
  }

  query() {
    const random = this.random;
    const depth = random.pick([0, 1, 1, 1, 1, 2, 2, 2, 3]);
    const dataset = this.dataset('FROM');
    if (random.chance(0.92)) return this.select(new Set(), depth, dataset);
    const scope = new Set();
    const where = this.group(scope, depth);
    return piece('query', random.chance(0.5) ? 'ASK' : ['CONSTRUCT {', this.template(scope), '}'], dataset, where);
  }

  update() {
    const random = this.random;
    const scope = new Set();
    const where = this.group(scope, random.between(0, 2));
    const graph = () => (random.chance(0.5) ? this.used(scope, ['?g']) : random.pick([...GRAPHS, ABSENT]));
    const quads = () => [
      '{',
      random.chance(0.3) ? ['GRAPH', graph(), '{', this.template(scope), '}'] : this.template(scope),
      '}',
    ];
    const target = random.chance(0.2) ? optional('WITH', random.pick([...GRAPHS, ABSENT])) : [];
    return piece(
      'update',
      target,
      optional('DELETE', quads()),
      optional('INSERT', quads()),
      this.dataset('USING'),
      'WHERE',
      where,
    );
  }
}
