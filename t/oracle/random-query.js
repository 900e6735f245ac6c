// Random query text over the vocabulary of the random data. Few variable names are used, so that they meet everywhere.
import { GRAPHS, INTEGERS, LINKS, NODES, OTHER_LITERALS, OTHER_NUMBERS } from './random-data.js';
import { optional, piece } from './text-tree.js';

const NODE_VARIABLES = ['?a', '?b', '?c', '?d'];
const VALUE_VARIABLES = ['?x', '?y', '?z'];
const VARIABLES = [...NODE_VARIABLES, ...VALUE_VARIABLES];
const ABSENT = ':absent';

const separated = (items, separator) => items.map((item, i) => (i === 0 ? item : optional(separator, item)));

/** A `scope` is the set of variables in scope so far, which the methods that bind variables add to. */
export class QueryWriter {
  #random;
  #hasGraphs;
  /** Variables met anywhere so far, which new patterns prefer. */
  #seen = [];
  #aliases = 0;

  constructor(random, hasGraphs) {
    this.#random = random;
    this.#hasGraphs = hasGraphs;
  }

  #bind(variable, scope) {
    scope.add(variable);
    this.#seen.push(variable);
    return variable;
  }

  #variable(pool, reuse) {
    const random = this.#random;
    const seen = this.#seen.filter((variable) => pool.includes(variable));
    if (seen.length > 0 && random.chance(reuse)) return random.pick(seen);
    // The same variable twice in a row seldom matches, so it is made rare.
    const recent = random.chance(0.1) ? [] : this.#seen.slice(-2);
    return random.pick(pool.filter((variable) => !recent.includes(variable)));
  }

  /** Mostly one that is in scope, and else one that is bound somewhere that cannot be seen from here. */
  #used(scope, pool) {
    const random = this.#random;
    const candidates = [...scope].filter((variable) => !pool || pool.includes(variable));
    const outside = this.#seen.filter((variable) => !scope.has(variable) && (!pool || pool.includes(variable)));
    if (outside.length > 0 && random.chance(0.2)) return random.pick(outside);
    if (candidates.length > 0 && random.chance(0.93)) return random.pick(candidates);
    return scope.size > 0 && random.chance(0.5) ? random.pick([...scope]) : this.#variable(pool ?? VARIABLES, 0.8);
  }

  #node() {
    return this.#random.chance(0.06) ? ABSENT : this.#random.pick(NODES.slice(0, 3));
  }

  #literal() {
    return this.#random.pick(this.#random.pick([INTEGERS, INTEGERS, INTEGERS, OTHER_NUMBERS, OTHER_LITERALS]));
  }

  #end(scope, reuse) {
    return this.#random.weighted(
      [80, () => this.#bind(this.#variable(NODE_VARIABLES, reuse), scope)],
      [3, () => this.#bind(this.#variable([...VARIABLES, '?g', '?p'], 0.8), scope)],
      [10, () => this.#node()],
      [4, () => '[]'],
    );
  }

  #property(scope) {
    const random = this.#random;
    const value = () =>
      random.chance(0.1) ? this.#literal() : this.#bind(this.#variable(VALUE_VARIABLES, 0.1), scope);
    return random.weighted(
      [55, () => [random.chance(0.02) ? ABSENT : random.pick(LINKS), this.#end(scope, 0.1)]],
      [32, () => [random.pick([':n', ':n', ':v']), value()]],
      [
        8,
        () => [
          this.#bind(random.pick(['?p', '?p', '?p', '?a']), scope),
          random.chance(0.5) ? value() : this.#end(scope, 0.1),
        ],
      ],
    );
  }

  #path(depth) {
    const random = this.#random;
    const link = () => random.pick([...LINKS, ...LINKS, ':v', ABSENT]);
    const inner = () => this.#path(depth - 1);
    const members = () => random.several(1, 2, () => random.pick(['', '', '^']) + link()).join('|');
    const parts = random.weighted(
      [depth > 0 ? 1 : 1000, link],
      [5, () => ['(', inner(), `)${random.pick(['*', '+', '?'])}`]],
      [2, () => ['(', separated(random.several(2, 3, inner), '/'), ')']],
      [2, () => ['(', separated(random.several(2, 3, inner), '|'), ')']],
      [1, () => ['(^', inner(), ')']],
      [1, () => `!(${members()})`],
    );
    return piece('path', parts);
  }

  #triples(scope) {
    const random = this.#random;
    const triple = (...parts) => piece('element', parts, '.');
    const cycle = () => {
      const ring = NODE_VARIABLES.slice(0, random.between(2, 4)).map((variable) => this.#bind(variable, scope));
      return ring.map((from, i) => triple(from, random.pick(LINKS), ring[(i + 1) % ring.length]));
    };
    const star = () => {
      const centre = this.#bind(this.#variable(NODE_VARIABLES, 0.6), scope);
      return random.several(2, 4, () => triple(centre, this.#property(scope)));
    };
    return random.weighted(
      [70, () => triple(this.#end(scope, 0.7), this.#property(scope))],
      [
        15,
        () =>
          triple(
            this.#end(scope, 0.6),
            this.#path(random.between(1, 3)),
            random.chance(0.03) ? this.#literal() : this.#end(scope, 0.1),
          ),
      ],
      [11, star],
      [4, cycle],
    );
  }

  #value(scope, depth) {
    const random = this.#random;
    const inner = () => this.#value(scope, depth - 1);
    const deep = depth > 0 ? 1 : 0;
    const parts = random.weighted(
      [6, () => this.#used(scope)],
      [3, () => this.#used(scope, VALUE_VARIABLES)],
      [2, () => this.#literal()],
      [1, () => this.#node()],
      [
        3 * deep,
        () => [
          '(',
          this.#used(scope, VALUE_VARIABLES),
          random.pick(['+', '-', '*']),
          random.chance(0.5) ? inner() : '1',
          ')',
        ],
      ],
      [2 * deep, () => ['COALESCE(', separated(random.several(2, 3, inner), ','), ')']],
      [deep, () => ['IF(', this.#condition(scope, depth - 1), ',', inner(), ',', inner(), ')']],
      [deep, () => [random.pick(['STR(', 'STR(', 'LANG(', 'DATATYPE(']), inner(), ')']],
      [2 * deep, () => this.#condition(scope, depth)],
    );
    return piece('expression', parts);
  }

  #condition(scope, depth) {
    const random = this.#random;
    const inner = () => this.#condition(scope, depth - 1);
    const value = () => this.#value(scope, depth - 1);
    const either = (a, sign, b) => (random.chance(0.75) ? [a, sign, b] : [b, sign, a]);
    const comparison = () => random.pick(['=', '=', '!=', '<', '<=', '>', '>=']);
    const constant = () => (random.chance(0.5) ? this.#node() : this.#literal());
    const [number, node] = [() => this.#used(scope, VALUE_VARIABLES), () => this.#used(scope, NODE_VARIABLES)];
    const deep = depth > 0 ? 1 : 0;
    const parts = random.weighted(
      [5, () => either(number(), comparison(), this.#literal())],
      [
        1,
        () =>
          ((x) => [
            x,
            random.pick(['>', '>=']),
            random.pick(INTEGERS),
            '&&',
            x,
            random.pick(['<', '<=']),
            this.#literal(),
          ])(number()),
      ],
      [3, () => either(node(), random.pick(['=', '!=']), this.#node())],
      [2, () => [node(), random.pick(['=', '!=']), node()]],
      [2, () => [number(), comparison(), number()]],
      [2, () => [value(), comparison(), value()]],
      [3, () => [random.pick(['BOUND(', '!BOUND(']), this.#used(scope), ')']],
      [
        1,
        () => ['sameTerm(', either(this.#used(scope), ',', random.chance(0.5) ? constant() : this.#used(scope)), ')'],
      ],
      [1, () => [random.pick(['isIRI(', 'isBlank(', 'isLiteral(', 'isNumeric(']), value(), ')']],
      [
        2,
        () => [
          this.#used(scope),
          random.pick(['IN (', 'NOT IN (']),
          separated(random.several(0, 3, constant), ','),
          ')',
        ],
      ],
      [
        1,
        () => [
          random.pick(['CONTAINS(', 'STRSTARTS(', 'REGEX(']),
          random.pick([number(), `STR(${this.#used(scope)})`]),
          random.pick([', "a")', ', "b")', ', "")']),
        ],
      ],
      [1, () => (random.chance(0.5) ? random.pick(['true', 'false', '1 = 1', '1 < "a"']) : value())],
      [5 * deep, () => separated(random.several(2, 3, inner), random.pick(['&&', '||', '||']))],
      [2 * deep, () => ['!', inner()]],
      [7 * deep, () => [random.pick(['EXISTS', 'NOT EXISTS']), this.#group(new Set(), depth - 1)]],
    );
    return piece('expression', '(', parts, ')');
  }

  #values(scope) {
    const random = this.#random;
    const variables = [
      ...new Set(random.several(random.chance(0.03) ? 0 : 1, 2, () => this.#variable(VARIABLES, 0.6))),
    ];
    const cell = (variable) =>
      random.chance(0.2) ? 'UNDEF' : NODE_VARIABLES.includes(variable) ? this.#node() : this.#literal();
    const rows = random.several(random.chance(0.05) ? 0 : 1, 4, () => optional('(', variables.map(cell), ')'));
    return ['VALUES (', variables.map((variable) => this.#bind(variable, scope)), ') {', rows, '}'];
  }

  /** A variable that is not in scope here, though it may well be elsewhere. */
  #target(scope) {
    const free = VARIABLES.filter((variable) => !scope.has(variable));
    return this.#bind(
      free.length > 0 && this.#random.chance(0.75) ? this.#random.pick(free) : `?v${this.#aliases++}`,
      scope,
    );
  }

  #element(scope, depth) {
    const random = this.#random;
    const group = (into = scope) => this.#group(into, depth - 1);
    const graph = () =>
      random.chance(0.6) ? this.#bind(random.pick(['?g', '?g', '?g', '?a']), scope) : random.pick([...GRAPHS, ABSENT]);
    const deep = depth > 0 ? 1 : 0;
    const parts = random.weighted(
      [6, () => this.#triples(scope)],
      [5, () => ['FILTER', this.#condition(scope, depth)]],
      [2, () => ['BIND(', this.#value(scope, depth), 'AS', this.#target(scope), ')']],
      [1.5, () => this.#values(scope)],
      [5 * deep, () => ['OPTIONAL', group()]],
      [
        3 * deep,
        () =>
          separated(
            random.several(2, 3, () => group()),
            'UNION',
          ),
      ],
      [2 * deep, () => ['MINUS', group(new Set())]],
      [1.5 * deep, group],
      [(this.#hasGraphs ? 4 : 0.2) * deep, () => ['GRAPH', graph(), group()]],
      [2.5 * deep, () => ['{', this.#select(scope, depth - 1), '}']],
    );
    return piece('element', parts);
  }

  #group(outer, depth) {
    const random = this.#random;
    const scope = new Set();
    const first = random.chance(0.8) ? this.#triples(scope) : [];
    const rest = random.several(depth > 0 ? 1 : 0, random.pick(depth > 0 ? [1, 2, 2, 3] : [1, 1, 2]), () =>
      this.#element(scope, depth),
    );
    for (const variable of scope) outer.add(variable);
    return piece('group', '{', first, rest, '}');
  }

  #aggregate(scope, depth) {
    const random = this.#random;
    const distinct = optional(random.chance(0.3) ? 'DISTINCT' : '');
    const argument = (pool) => (random.chance(0.8) ? this.#used(scope, pool) : this.#value(scope, depth));
    return random.weighted(
      [4, () => ['COUNT(', distinct, '*)']],
      [4, () => ['COUNT(', distinct, argument(), ')']],
      [2, () => ['SUM(', distinct, argument(VALUE_VARIABLES), ')']],
      [2, () => [random.pick(['MIN(', 'MAX(']), argument(), ')']],
      [0.3, () => ['SAMPLE(', argument(), ')']],
    );
  }

  /** The items of a SELECT that groups, and its GROUP BY and HAVING. */
  #grouping(scope, selected, depth) {
    const random = this.#random;
    const keys = random.several(0, random.pick([1, 1, 2]), () => {
      if (random.chance(0.85)) return [this.#used(scope)];
      const expression = this.#value(scope, 1);
      const alias = this.#target(scope);
      return [alias, ['(', expression, 'AS', alias, ')']];
    });
    const names = keys.map(([name]) => name);
    const shown = names.filter(() => random.chance(0.85)).map((name) => optional(this.#bind(name, selected)));
    const aggregates = random.several(shown.length > 0 && random.chance(0.15) ? 0 : 1, 2, () => {
      const aggregate = this.#aggregate(scope, depth);
      return optional(
        '(',
        aggregate,
        'AS',
        this.#bind(this.#target(new Set([...scope, ...names, ...selected])), selected),
        ')',
      );
    });
    const having = () =>
      random.chance(0.6) || names.length === 0
        ? ['(', this.#aggregate(scope, 0), random.pick(['>', '<=', '=']), random.pick(INTEGERS), ')']
        : this.#condition(new Set(names), 1);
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

  #columns(scope, selected, depth) {
    const random = this.#random;
    if (random.chance(0.4)) {
      for (const variable of scope) selected.add(variable);
      return '*';
    }
    const variables = random.several(1, 3, () => optional(this.#bind(this.#used(scope), selected)));
    if (random.chance(0.8)) return variables;
    const expression = this.#value(scope, depth);
    return [
      variables,
      optional('(', expression, 'AS', this.#bind(this.#target(new Set([...scope, ...selected])), selected), ')'),
    ];
  }

  #select(outer, depth, dataset = []) {
    const random = this.#random;
    const [scope, selected] = [new Set(), new Set()];
    const where = this.#group(scope, depth);
    const grouped = random.chance(0.27);
    const values = !grouped && random.chance(0.04) ? optional(this.#values(scope)) : [];
    const [items, grouping] = grouped
      ? this.#grouping(scope, selected, depth)
      : [this.#columns(scope, selected, depth), []];
    const modifiers = [];
    const sliced = random.chance(0.2);
    if (sliced ? random.chance(0.9) : random.chance(0.12)) {
      const leading = random.several(0, 2, () =>
        grouped && selected.size > 0 ? random.pick([...selected]) : this.#value(scope, random.pick([0, 0, 1])),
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
  #dataset(keyword) {
    const random = this.#random;
    const clause = () => optional(keyword, random.pick(['', 'NAMED']), random.pick([...GRAPHS, ':g', ':h', ABSENT]));
    return random.chance(this.#hasGraphs ? 0.2 : 0.01) ? random.several(1, 4, clause) : [];
  }

  #template(scope) {
    const random = this.#random;
    const slot = (constants) => (random.chance(0.7) ? this.#used(scope) : random.pick(constants));
    const predicate = () => (random.chance(0.15) ? this.#used(scope) : random.pick(LINKS));
    return random.several(1, 2, () => optional(slot(NODES), predicate(), slot(INTEGERS), '.'));
  }

  query() {
    const random = this.#random;
    const depth = random.pick([0, 1, 1, 1, 1, 2, 2, 2, 3]);
    const dataset = this.#dataset('FROM');
    if (random.chance(0.92)) return this.#select(new Set(), depth, dataset);
    const scope = new Set();
    const where = this.#group(scope, depth);
    return piece('query', random.chance(0.5) ? 'ASK' : ['CONSTRUCT {', this.#template(scope), '}'], dataset, where);
  }

  update() {
    const random = this.#random;
    const scope = new Set();
    const where = this.#group(scope, random.between(0, 2));
    const graph = () => (random.chance(0.5) ? this.#used(scope, ['?g']) : random.pick([...GRAPHS, ABSENT]));
    const quads = () => [
      '{',
      random.chance(0.3) ? ['GRAPH', graph(), '{', this.#template(scope), '}'] : this.#template(scope),
      '}',
    ];
    const target = random.chance(0.2) ? optional('WITH', random.pick([...GRAPHS, ABSENT])) : [];
    return piece(
      'update',
      target,
      optional('DELETE', quads()),
      optional('INSERT', quads()),
      this.#dataset('USING'),
      'WHERE',
      where,
    );
  }
}
