// Expressions to algebra.
import { bodyOf, type Term } from '../../rdf/terms.js';
import type { Expression, Variable } from '../algebra.js';
import { MAX_DEPTH } from '../limits.js';
import type { AggregateNode, ExpressionNode, OperationNode, PatternNode, TokenNode } from '../syntax-tree.js';
import { constantAt, hole, tooDeep } from '../template.js';
import type { Context } from './context.js';
import { translateGroup } from './patterns.js';

/** What variables and aggregates stand for in the SELECT, HAVING and ORDER BY of a query that groups. */
export interface Grouped {
  variable(node: TokenNode): Variable;
  aggregate(node: AggregateNode): Variable;
}

const NAMES: Readonly<Record<string, string | undefined>> = { UPLUS: 'u+', UMINUS: 'u-', uri: 'iri', isuri: 'isiri' };

/** The functions whose number of arguments the grammar of sparqljs leaves open: the least that each takes, or one more. */
const LEAST_ARGUMENTS: Readonly<Record<string, number | undefined>> = { regex: 2, substr: 2, replace: 3 };

function isExists({ operator }: OperationNode): boolean {
  return operator === 'exists' || operator === 'notexists';
}

/** The operands of a chain of || or of &&, which the grammar nests to the left. */
function operandsOfChain(chain: OperationNode): ExpressionNode[] {
  const operands: ExpressionNode[] = [];
  let node: ExpressionNode = chain;
  for (; node.type === 'operation' && node.operator === chain.operator; node = node.args[0])
    operands.push(node.args[1]);
  operands.push(node);
  return operands.reverse();
}

/** Finds one of the query's own aggregates, which those inside an EXISTS are not. */
export function findAggregate(nodes: readonly ExpressionNode[]): AggregateNode | undefined {
  const pending = [...nodes];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node.type === 'aggregate') return node;
    if (node.type === 'token' || (node.type === 'operation' && isExists(node))) continue;
    for (const argument of node.args.flat()) pending.push(argument);
  }
  return undefined;
}

function translateOperation(
  context: Context,
  node: OperationNode,
  grouped: Grouped | undefined,
  depth: number,
): Expression {
  const { operator, token } = node;
  if (isExists(node)) {
    const pattern = translateGroup(context, [node.args[0] as unknown as PatternNode], new Set());
    const exists: Expression = { type: 'exists', pattern };
    return operator === 'exists' ? exists : { type: 'call', name: '!', args: [exists] };
  }
  const name = NAMES[operator] ?? operator;
  const operands = name === '||' || name === '&&' ? operandsOfChain(node) : node.args.flat();
  const least = LEAST_ARGUMENTS[name];
  if (least !== undefined && operands.length !== least && operands.length !== least + 1) {
    throw context.tokens.error(
      token,
      `${name.toUpperCase()} takes ${least} or ${least + 1} arguments, not ${operands.length}`,
    );
  }
  const args = operands.map((operand) => translateExpression(context, operand, grouped, depth + 1));
  if (name === 'iri' && context.tokens.kinds[token + 1] === 'base')
    args.push({ type: 'term', term: constantAt(token + 1) });
  return { type: 'call', name, args };
}

export function translateExpression(context: Context, node: ExpressionNode, grouped?: Grouped, depth = 0): Expression {
  if (depth > MAX_DEPTH) throw tooDeep();
  switch (node.type) {
    case 'token':
      if (!context.isVariable(node)) return { type: 'term', term: context.term(node) };
      return { type: 'variable', variable: grouped ? grouped.variable(node) : context.variable(node) };
    case 'operation':
      return translateOperation(context, node, grouped, depth);
    case 'aggregate': {
      if (grouped) return { type: 'variable', variable: grouped.aggregate(node) };
      const aggregate = context.tokens.quote(node.token);
      throw context.tokens.error(
        node.token,
        `${aggregate} belongs in SELECT, HAVING or ORDER BY, outside other aggregates`,
      );
    }
    case 'functionCall': {
      const { token } = node.function;
      if (node.distinct) {
        throw context.tokens.error(token, `there is no aggregate ${context.tokens.quote(token)}`, 'UNSUPPORTED');
      }
      return {
        type: 'call',
        name: hole((constants) => bodyOf(constants[token] as Term)),
        args: node.args.map((argument) => translateExpression(context, argument, grouped, depth + 1)),
      };
    }
  }
}

export function conjunction(conditions: Expression[]): Expression | undefined {
  return conditions.length > 1 ? { type: 'call', name: '&&', args: conditions } : conditions[0];
}
