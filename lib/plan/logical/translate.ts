// From the algebra to the logical plan. Under `GRAPH ?g` every pattern binds the graph as one more variable, so that
// all graphs are searched at once; what that cannot express, such as a LIMIT in each graph, runs once per graph.
import { isDeepStrictEqual } from 'node:util';
import { isDeterministic } from '../../expr/analysis.js';
import type { Term } from '../../rdf/terms.js';
import {
  type Expression,
  type Group,
  isVariable,
  type Path,
  type Pattern,
  type Slot,
  type Variable,
} from '../../sparql/algebra.js';
import { variablesOf } from '../../sparql/expression-variables.js';
import { call, constant, mapExpression, operandsOf, reference } from '../expressions.js';
import { common, type FreshVariables, unite, without } from '../variables.js';
import * as nodes from './nodes.js';
import type { GraphScope, Node, SortKey } from './nodes.js';
import { mentioned, settledIn } from './traverse.js';

/** The graphs that a query reads. */
export interface GraphChoice {
  readonly defaultGraph: GraphScope;
  /** Without it, all of the store's named graphs. */
  readonly namedGraphs?: readonly Term[];
}

export function translate(pattern: Pattern, choice: GraphChoice, fresh: FreshVariables): Node {
  return new Translator(choice.defaultGraph, choice.namedGraphs, fresh).translate(pattern);
}

function occursIn(part: unknown, variable: Variable): boolean {
  if (typeof part !== 'object' || part === null) return part === variable;
  return Object.values(part).some((inner) => occursIn(inner, variable));
}

function hasExists(expression: Expression): boolean {
  return expression.type === 'exists' || (expression.type === 'call' && expression.args.some(hasExists));
}

/** The variable that the last BINDs or projections have already given this expression's value. */
function bindingOf(expression: Expression, node: Node): Variable | undefined {
  if (node.type !== 'extend' || variablesOf([expression]).includes(node.variable)) return undefined;
  const same = isDeepStrictEqual(node.expression, expression) && !hasExists(expression) && isDeterministic(expression);
  return same ? node.variable : bindingOf(expression, node.input);
}

/** Translates the patterns of one active graph. */
class Translator {
  readonly #scope: GraphScope;
  readonly #named: readonly Term[] | undefined;
  readonly #fresh: FreshVariables;
  /** The active graph's variable, if it has one. A translated node either always binds it or does not depend on it. */
  readonly #graph: Variable[];
  /** The condition of an OPTIONAL is tried in several places, and nesting must not multiply that. */
  #tested: Map<Pattern, Node> | undefined = undefined;

  constructor(scope: GraphScope, named: readonly Term[] | undefined, fresh: FreshVariables) {
    this.#scope = scope;
    this.#named = named;
    this.#fresh = fresh;
    this.#graph = scope.type === 'named' && isVariable(scope.name) ? [scope.name] : [];
  }

  translate(pattern: Pattern): Node {
    switch (pattern.type) {
      case 'bgp':
        return nodes.join(pattern.triples.map((t) => nodes.quad(t.subject, t.predicate, t.object, this.#scope)));
      case 'path':
        return this.#path(pattern.subject, pattern.path, pattern.object);
      case 'values':
        return nodes.values(pattern.variables, pattern.rows);
      case 'join':
        return nodes.join(pattern.inputs.map((input) => this.translate(input)));
      case 'union':
        return nodes.union(pattern.inputs.map((input) => this.#inEachGraph(this.translate(input))));
      case 'leftJoin':
        return this.#optional(
          this.#inEachGraph(this.translate(pattern.left)),
          this.translate(pattern.right),
          pattern.condition,
        );
      case 'minus': {
        const left = this.#inEachGraph(this.translate(pattern.left));
        const right = this.translate(pattern.right);
        const overlap = without(common(left.variables, right.variables), this.#graph);
        return nodes.sided(left, right, { kind: 'anti', conditions: [], overlap });
      }
      case 'filter':
        return this.#filter(this.translate(pattern.input), pattern.condition);
      case 'extend': {
        const [input, expression] = this.#markExists(this.translate(pattern.input), pattern.expression);
        return nodes.extend(input, pattern.variable, expression);
      }
      case 'graph':
        return this.#inGraph(pattern.name, pattern.input);
      case 'service':
        return nodes.service(pattern, translate(pattern.input, { defaultGraph: { type: 'default' } }, this.#fresh));
      case 'group':
        return this.#group(pattern);
      case 'orderBy': {
        let input = this.translate(pattern.input);
        const keys = pattern.keys.map(({ expression, descending }): SortKey => {
          if (expression.type === 'variable') return { variable: expression.variable, descending };
          const known = bindingOf(expression, input);
          if (known) return { variable: known, descending };
          const variable = this.#fresh.next('key');
          const [marked, value] = this.#markExists(input, expression);
          input = nodes.extend(marked, variable, value);
          return { variable, descending };
        });
        return nodes.sort(input, keys, Infinity);
      }
      case 'project':
        return nodes.project(this.translate(pattern.input), unite(pattern.variables, this.#graph));
      case 'distinct':
        return nodes.distinct(this.translate(pattern.input));
      case 'reduced':
        return this.translate(pattern.input);
      case 'slice':
        return this.#oncePerGraph(
          nodes.slice(this.translate(pattern.input), pattern.offset, pattern.limit ?? Infinity),
        );
    }
  }

  /** Only closures stay paths. The rest is joins and unions, which count each way through as the specification does. */
  #path(subject: Slot, path: Path, object: Slot): Node {
    switch (path.type) {
      case 'link':
        return nodes.quad(subject, path.iri, object, this.#scope);
      case 'inverse':
        return this.#path(object, path.path, subject);
      case 'alternative':
        return nodes.union(path.paths.map((branch) => this.#path(subject, branch, object)));
      case 'sequence': {
        const stops = [subject, ...path.paths.slice(1).map(() => this.#fresh.next('step')), object];
        return nodes.join(path.paths.map((step, i) => this.#path(stops[i], step, stops[i + 1])));
      }
      case 'negated': {
        const predicate = this.#fresh.next('link');
        const allowed = path.iris.map((iri) => call('!=', reference(predicate), constant(iri)));
        return nodes.filter(nodes.quad(subject, predicate, object, this.#scope), allowed);
      }
      default:
        return nodes.path(subject, path, object, this.#scope);
    }
  }

  #graphs(name: Slot): Node {
    return nodes.namedGraphs(name, this.#named);
  }

  #inEachGraph(node: Node): Node {
    const [graph] = this.#graph;
    return graph && !node.certain.includes(graph) ? nodes.join([this.#graphs(graph), node]) : node;
  }

  #oncePerGraph(node: Node): Node {
    const [graph] = this.#graph;
    if (!graph || !mentioned(node).includes(graph)) return node;
    return nodes.lateral(this.#graphs(graph), node, { kind: 'inner', conditions: [] });
  }

  #inGraph(name: Slot, pattern: Pattern): Node {
    const plain = pattern.type === 'bgp' && pattern.triples.length > 0;
    // The block is evaluated before its graph's name is bound, so a use of the same variable inside is another one.
    const active = isVariable(name) && !plain && occursIn(pattern, name) ? this.#fresh.next('graph') : name;
    const inner = new Translator({ type: 'named', name: active, among: this.#named }, this.#named, this.#fresh);
    const node = inner.translate(pattern);
    if (!isVariable(name) || !isVariable(active)) return plain ? node : nodes.join([this.#graphs(name), node]);
    if (active === name) return inner.#inEachGraph(node);
    return nodes.join([node, nodes.extend(this.#graphs(active), name, reference(active))]);
  }

  /**
   * Replaces each EXISTS by a variable that a lateral join binds to its answer. The input gets rows of its own in each
   * graph if the expression's value can differ between them.
   */
  #markExists(input: Node, expression: Expression): [Node, Expression] {
    if (!hasExists(expression)) return [isDeterministic(expression) ? input : this.#inEachGraph(input), expression];
    let marked = this.#inEachGraph(input);
    const rest = mapExpression(expression, (part) => {
      if (part.type !== 'exists') return part;
      const marker = this.#fresh.next('exists');
      const pattern = this.#tested?.get(part.pattern) ?? this.translate(part.pattern);
      (this.#tested ??= new Map()).set(part.pattern, pattern);
      marked = nodes.lateral(marked, pattern, { kind: 'mark', conditions: [], marker });
      return reference(marker);
    });
    return [marked, rest];
  }

  #filter(input: Node, condition: Expression): Node {
    const rows = isDeterministic(condition) ? input : this.#inEachGraph(input);
    if (!hasExists(condition)) return nodes.filter(rows, [condition]);
    const parts = operandsOf('&&', condition);
    let node = nodes.filter(
      rows,
      parts.filter((part) => !hasExists(part)),
    );
    for (const part of parts.filter(hasExists)) {
      const [marked, rest] = this.#markExists(node, part);
      node = nodes.filter(marked, [rest]);
    }
    return node;
  }

  #optional(left: Node, right: Node, condition: Expression | undefined): Node {
    const conditions = condition ? [condition] : [];
    if (!condition || !hasExists(condition)) return nodes.sided(left, right, { kind: 'left', conditions });

    // An EXISTS that needs nothing from the left side is worked out on the right.
    const [marked, rest] = this.#markExists(right, condition);
    const read = mentioned(this.#markExists(nodes.UNIT, condition)[0]);
    if (settledIn(this.#inEachGraph(right), read, left.variables)) {
      return nodes.sided(left, marked, { kind: 'left', conditions: [rest] });
    }

    // Otherwise each left row is passed in under other names, which only the join with the right side then sees.
    let input = left;
    let row = nodes.UNIT;
    for (const variable of common(left.variables, [right.variables, read, variablesOf([rest])].reduce(unite))) {
      const copy = this.#fresh.next('row');
      input = nodes.extend(input, copy, reference(variable));
      row = nodes.extend(row, variable, reference(copy));
    }
    const pattern = this.#filter(nodes.join([row, right]), condition);
    return nodes.lateral(input, pattern, {
      kind: 'left',
      conditions: [],
      passed: without(input.variables, left.variables),
    });
  }

  #group({ input: pattern, keys, aggregates }: Group): Node {
    let input = this.translate(pattern);
    const plain = aggregates.map((aggregate) => {
      if (!aggregate.argument) return aggregate;
      const [marked, argument] = this.#markExists(input, aggregate.argument);
      input = marked;
      return argument === aggregate.argument ? aggregate : { ...aggregate, argument };
    });
    if (keys.length === 0) return this.#oncePerGraph(nodes.group(input, keys, plain, true));
    return nodes.group(input, unite(common(this.#graph, input.variables), [...new Set(keys)]), plain, false);
  }
}
