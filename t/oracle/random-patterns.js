// Random graph patterns and expressions, which hold each other. A subclass supplies `select`, for subqueries.
import { GRAPHS, INTEGERS, LINKS } from './random-data.js';
import { idiom } from './random-idioms.js';
import { ABSENT, NODE_VARIABLES, TermWriter, VALUE_VARIABLES, VARIABLES } from './random-terms.js';
import { optional, piece } from './text-tree.js';

const separated = (items, separator) => items.map((item, i) => (i === 0 ? item : optional(separator, item)));

export class PatternWriter extends TermWriter {
  end(scope, reuse) {
    return this.random.weighted(
      [80, () => this.bind(this.variable(NODE_VARIABLES, reuse), scope)],
      [3, () => this.bind(this.variable([...VARIABLES, '?g', '?p'], 0.8), scope)],
      [10, () => this.node()],
      [4, () => '[]'],
    );
  }

  property(scope) {
    const random = this.random;
    const value = () => (random.chance(0.1) ? this.literal() : this.bind(this.variable(VALUE_VARIABLES, 0.1), scope));
    return random.weighted(
      [55, () => [this.favouring('link', [30, () => random.pick(LINKS)], [1, () => ABSENT]), this.end(scope, 0.1)]],
      [32, () => [random.pick([':n', ':n', ':v']), value()]],
      [
        8,
        () => [
          this.bind(random.pick(['?p', '?p', '?p', '?a']), scope),
          random.chance(0.5) ? value() : this.end(scope, 0.1),
        ],
      ],
    );
  }

  path(depth) {
    const random = this.random;
    const link = () => random.pick([...LINKS, ...LINKS, ':v', ABSENT]);
    const inner = () => this.path(depth - 1);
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

  triples(scope) {
    const random = this.random;
    const triple = (...parts) => piece('element', parts, '.');
    const cycle = () => {
      const ring = NODE_VARIABLES.slice(0, random.between(2, 4)).map((variable) => this.bind(variable, scope));
      return ring.map((from, i) => triple(from, random.pick(LINKS), ring[(i + 1) % ring.length]));
    };
    const star = () => {
      const centre = this.bind(this.variable(NODE_VARIABLES, 0.6), scope);
      return random.several(2, 4, () => triple(centre, this.property(scope)));
    };
    return this.favouring(
      'triples',
      [70, () => triple(this.end(scope, 0.7), this.property(scope))],
      [
        15,
        () =>
          triple(
            this.end(scope, 0.6),
            this.path(random.between(1, 3)),
            random.chance(0.03) ? this.literal() : this.end(scope, 0.1),
          ),
      ],
      [11, star],
      [4, cycle],
    );
  }

  value(scope, depth) {
    const random = this.random;
    const inner = () => this.value(scope, depth - 1);
    const deep = depth > 0 ? 1 : 0;
    const parts = this.favouring(
      'value',
      [6, () => this.used(scope)],
      [3, () => this.used(scope, VALUE_VARIABLES)],
      [2, () => this.literal()],
      [1, () => this.node()],
      [
        3 * deep,
        () => [
          '(',
          this.used(scope, VALUE_VARIABLES),
          random.pick(['+', '-', '*']),
          random.chance(0.5) ? inner() : '1',
          ')',
        ],
      ],
      [2 * deep, () => ['COALESCE(', separated(random.several(2, 3, inner), ','), ')']],
      [deep, () => ['IF(', this.condition(scope, depth - 1), ',', inner(), ',', inner(), ')']],
      [deep, () => [random.pick(['STR(', 'STR(', 'LANG(', 'DATATYPE(']), inner(), ')']],
      [2 * deep, () => this.condition(scope, depth)],
    );
    return piece('expression', parts);
  }

  condition(scope, depth) {
    const random = this.random;
    const inner = () => this.condition(scope, depth - 1);
    const value = () => this.value(scope, depth - 1);
    const either = (a, sign, b) => (random.chance(0.75) ? [a, sign, b] : [b, sign, a]);
    const comparison = () => random.pick(['=', '=', '!=', '<', '<=', '>', '>=']);
    const constant = () => (random.chance(0.5) ? this.node() : this.literal());
    const [number, node] = [() => this.used(scope, VALUE_VARIABLES), () => this.used(scope, NODE_VARIABLES)];
    const deep = depth > 0 ? 1 : 0;
    const parts = this.favouring(
      'condition',
      [5, () => either(number(), comparison(), this.literal())],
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
            this.literal(),
          ])(number()),
      ],
      [3, () => either(node(), random.pick(['=', '!=']), this.node())],
      [2, () => [node(), random.pick(['=', '!=']), node()]],
      [2, () => [number(), comparison(), number()]],
      [2, () => [value(), comparison(), value()]],
      [3, () => [random.pick(['BOUND(', '!BOUND(']), this.used(scope), ')']],
      [1, () => ['sameTerm(', either(this.used(scope), ',', random.chance(0.5) ? constant() : this.used(scope)), ')']],
      [1, () => [random.pick(['isIRI(', 'isBlank(', 'isLiteral(', 'isNumeric(']), value(), ')']],
      [
        2,
        () => [
          this.used(scope),
          random.pick(['IN (', 'NOT IN (']),
          separated(random.several(0, 3, constant), ','),
          ')',
        ],
      ],
      [
        1,
        () => [
          random.pick(['CONTAINS(', 'STRSTARTS(', 'REGEX(']),
          random.pick([number(), `STR(${this.used(scope)})`]),
          random.pick([', "a")', ', "b")', ', "")']),
        ],
      ],
      [1, () => (random.chance(0.5) ? random.pick(['true', 'false', '1 = 1', '1 < "a"']) : value())],
      [5 * deep, () => separated(random.several(2, 3, inner), random.pick(['&&', '||', '||']))],
      [2 * deep, () => ['!', inner()]],
      [7 * deep, () => [random.pick(['EXISTS', 'NOT EXISTS']), this.group(new Set(), depth - 1)]],
    );
    return piece('expression', '(', parts, ')');
  }

  values(scope) {
    const random = this.random;
    const variables = [...new Set(random.several(random.chance(0.03) ? 0 : 1, 2, () => this.variable(VARIABLES, 0.6)))];
    const cell = (variable) =>
      random.chance(0.2) ? 'UNDEF' : NODE_VARIABLES.includes(variable) ? this.node() : this.literal();
    const rows = random.several(random.chance(0.05) ? 0 : 1, 4, () => optional('(', variables.map(cell), ')'));
    return ['VALUES (', variables.map((variable) => this.bind(variable, scope)), ') {', rows, '}'];
  }

  element(scope, depth) {
    const random = this.random;
    const group = (into = scope) => this.group(into, depth - 1);
    const graph = () =>
      random.chance(0.6) ? this.bind(random.pick(['?g', '?g', '?g', '?a']), scope) : random.pick([...GRAPHS, ABSENT]);
    const deep = depth > 0 ? 1 : 0;
    const parts = this.favouring(
      'element',
      [6, () => this.triples(scope)],
      [5, () => ['FILTER', this.condition(scope, depth)]],
      [2, () => ['BIND(', this.value(scope, depth), 'AS', this.target(scope), ')']],
      [1.5, () => this.values(scope)],
      [2, () => idiom(random, (variable) => this.bind(variable, scope))],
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
      [(this.hasGraphs ? 4 : 0.2) * deep, () => ['GRAPH', graph(), group()]],
      [deep, () => ['SERVICE', random.pick([':up', ':up', 'SILENT :up', 'SILENT :down']), group()]],
      [2.5 * deep, () => ['{', this.select(scope, depth - 1), '}']],
    );
    return piece('element', parts);
  }

  group(outer, depth) {
    const random = this.random;
    if (random.chance(0.03)) return piece('group', '{}');
    const scope = new Set();
    const first = random.chance(0.8) ? this.triples(scope) : [];
    const rest = random.several(depth > 0 ? 1 : 0, random.pick(depth > 0 ? [1, 2, 2, 3] : [1, 1, 2]), () =>
      this.element(scope, depth),
    );
    for (const variable of scope) outer.add(variable);
    return piece('group', '{', first, rest, '}');
  }
}
