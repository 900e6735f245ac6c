// A query's pattern with its grouping, its SELECT expressions and its solution modifiers, in the order of
// https://www.w3.org/TR/sparql11-query/#convertGroupAggSelectExpressions and the section after it.
import { type Term, textOf } from '../../rdf/terms.js';
import type { Pattern, Variable } from '../algebra.js';
import type { AliasNode, QueryNode, TokenNode } from '../syntax-tree.js';
import { hole } from '../template.js';
import type { Context, Scope } from './context.js';
import { conjunction, findAggregate, translateExpression } from './expressions.js';
import { Extensions } from './extensions.js';
import { Grouping } from './grouping.js';
import { join, translateGroup, translateValues } from './patterns.js';

export interface Solutions {
  pattern: Pattern;
  /** Those that a SELECT projects; for other forms, those in scope. */
  variables: Variable[];
}

/** Undefined for `*`. */
export function selectedItems({ variables }: QueryNode): (TokenNode | AliasNode)[] | undefined {
  return variables && !('termType' in variables[0]) ? (variables as (TokenNode | AliasNode)[]) : undefined;
}

function countAt(token: number): number {
  return hole((constants) => Math.min(Number(textOf(constants[token] as Term)), Number.MAX_SAFE_INTEGER));
}

function slice(input: Pattern, { offset, limit }: QueryNode): Pattern {
  if (offset === undefined && limit === undefined) return input;
  return {
    type: 'slice',
    input,
    offset: offset === undefined ? 0 : countAt(offset),
    ...(limit !== undefined && { limit: countAt(limit) }),
  };
}

export function translateSolutions(context: Context, node: QueryNode): Solutions {
  const { having = [], order = [] } = node;
  const isSelect = node.queryType === 'SELECT';
  const items = isSelect ? selectedItems(node) : undefined;
  let scope: Scope = new Set();
  let pattern = translateGroup(context, node.where ?? [], scope);

  const computed = [...(items ?? []), ...order].flatMap((item) => ('expression' in item ? [item.expression] : []));
  const aggregate = findAggregate([...computed, ...having]);
  if (aggregate && isSelect && !items) {
    throw context.tokens.error(
      aggregate.token,
      'SELECT * cannot be used with an aggregate. Name the columns to select',
    );
  }
  const grouping = (node.group ?? aggregate) && new Grouping(context, node.group ?? [], pattern, scope);
  if (grouping) ({ pattern, scope } = grouping);

  const condition = conjunction(
    having.map((constraint) => translateExpression(context, constraint, grouping?.sampling)),
  );
  if (condition) pattern = { type: 'filter', input: pattern, condition };
  if (node.values) pattern = join([pattern, translateValues(context, node.values, scope)]);

  const extensions = new Extensions(context);
  const selected: Scope = new Set();
  for (const item of items ?? []) {
    if (item.type === 'token') {
      selected.add(grouping ? grouping.strictly.variable(item) : context.variable(item));
    } else {
      const expression = translateExpression(context, item.expression, grouping?.strictly);
      context.assign(item.variable, selected);
      pattern = extensions.add(pattern, context.assign(item.variable, scope), expression);
    }
  }

  const keys = order.map(({ expression, descending = false }) => ({
    expression: translateExpression(context, expression, grouping?.sampling),
    descending,
  }));
  if (keys.length > 0) pattern = { type: 'orderBy', input: pattern, keys };
  const variables = items ? [...selected] : context.inOrderOfAppearance(scope);
  if (isSelect) pattern = { type: 'project', input: pattern, variables };
  if (node.distinct ?? node.reduced) pattern = { type: node.distinct ? 'distinct' : 'reduced', input: pattern };
  return { pattern: slice(pattern, node), variables };
}
