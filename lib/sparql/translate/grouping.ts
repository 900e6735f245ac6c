// GROUP BY and aggregates to algebra (https://www.w3.org/TR/sparql11-query/#sparqlGroupAggregate).
import { type Term, textOf } from '../../rdf/terms.js';
import type { Aggregate, Group, Pattern, Variable } from '../algebra.js';
import type { AggregateNode, QueryNode, TokenNode } from '../syntax-tree.js';
import { hole } from '../template.js';
import type { Context, Scope } from './context.js';
import { type Grouped, translateExpression } from './expressions.js';

export class Grouping {
  /** Its aggregates grow as the expressions that use them are translated. */
  readonly pattern: Group;
  /** What is in scope after grouping: at first the keys that have a name. */
  readonly scope: Scope = new Set();
  readonly #context: Context;
  readonly #ungrouped: Scope;
  readonly #aggregates: Aggregate[] = [];
  readonly #bySignature = new Map<string, Variable>();

  constructor(context: Context, conditions: NonNullable<QueryNode['group']>, where: Pattern, scope: Scope) {
    this.#context = context;
    this.#ungrouped = scope;
    const keys = new Set<Variable>();
    let input = where;
    for (const { expression, variable: alias } of conditions) {
      const plain = context.isVariable(expression) ? context.variable(expression) : undefined;
      let key: Variable;
      if (plain && (!alias || context.variable(alias) === plain)) {
        key = plain;
      } else {
        key = alias ? context.assign(alias, scope) : context.hiddenVariable('key');
        input = { type: 'extend', input, variable: key, expression: translateExpression(context, expression) };
      }
      keys.add(key);
      if (plain ?? alias) this.scope.add(key);
    }
    this.pattern = { type: 'group', input, keys: [...keys], aggregates: this.#aggregates };
  }

  /** In SELECT, a variable outside an aggregate must be a key or an earlier column. */
  readonly strictly: Grouped = {
    aggregate: (node) => this.#aggregate(node),
    variable: (node) => {
      const { tokens } = this.#context;
      const variable = this.#context.variable(node);
      if (this.scope.has(variable)) return variable;
      const problem = `${tokens.quote(node.token)} is not grouped. Add it to GROUP BY, or use an aggregate such as SAMPLE`;
      throw tokens.error(node.token, problem);
    },
  };

  /** In HAVING and ORDER BY, any other variable of the pattern stands for a sample of its values. */
  readonly sampling: Grouped = {
    aggregate: (node) => this.#aggregate(node),
    variable: (node) => {
      const variable = this.#context.variable(node);
      return this.scope.has(variable) || !this.#ungrouped.has(variable) ? variable : this.#sample(node);
    },
  };

  #sample(expression: TokenNode): Variable {
    return this.#aggregate({
      type: 'aggregate',
      aggregation: 'sample',
      distinct: false,
      expression,
      token: expression.token,
    });
  }

  /** The same aggregate of the same variable is computed once, however often it is written. */
  #aggregate(node: AggregateNode): Variable {
    const context = this.#context;
    const { aggregation: name, distinct, expression, separator } = node;
    const subject = !expression.type ? '*' : context.isVariable(expression) ? context.variable(expression) : node.token;
    const signature = `${name} ${distinct} ${subject} ${separator}`;
    const known = this.#bySignature.get(signature);
    if (known) return known;
    const variable = context.hiddenVariable(name);
    this.#bySignature.set(signature, variable);
    this.#aggregates.push({
      variable,
      name,
      distinct,
      ...(expression.type && { argument: translateExpression(context, expression) }),
      ...(!expression.type && distinct && { over: context.inOrderOfAppearance(this.#ungrouped) }),
      ...(separator && {
        separator: separator === ' ' ? ' ' : hole((constants) => textOf(constants[Number(separator)] as Term)),
      }),
    });
    return variable;
  }
}
