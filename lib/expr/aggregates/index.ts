// Makes the aggregator for an aggregate (https://www.w3.org/TR/sparql11-query/#setFunctions).
import { TrefoilError } from '../../rdf/errors.js';
import type { Aggregate, Expression, Variable } from '../../sparql/algebra.js';
import type { Aggregator, ExpressionContext } from '../context.js';
import { Subaccount } from '../subaccount.js';
import { buildNode, computesNumber } from '../vector/build.js';
import type { Scope } from '../vector/node.js';
import { Count } from './count.js';
import { Distinct } from './distinct.js';
import { ExtremeNumber, ExtremeTerm } from './extreme.js';
import { GroupConcat } from './group-concat.js';
import { Sample } from './sample.js';
import { Sum } from './sum.js';

/** The name under which DISTINCT hands on its values. */
const VALUE: Variable = '?.value';

function reading(variable: Variable): Expression {
  return { type: 'variable', variable };
}

function withDuplicates({ name, separator }: Aggregate, argument: Expression | undefined, scope: Scope): Aggregator {
  if (name === 'count') return new Count(argument, scope);
  if (!argument) throw new TrefoilError('INVALID_ARGUMENT', `${name.toUpperCase()} needs an argument.`);
  const node = buildNode(argument, scope);
  switch (name) {
    case 'sum':
    case 'avg':
      return new Sum(node, scope.context, name === 'avg');
    case 'min':
    case 'max':
      return new (computesNumber(argument) ? ExtremeNumber : ExtremeTerm)(node, scope.context, name === 'min' ? -1 : 1);
    case 'sample':
      return new Sample(node, scope.context);
    case 'group_concat':
      return new GroupConcat(node, scope.context, separator ?? ' ');
  }
}

function build(aggregate: Aggregate, scope: Scope): Aggregator {
  const { name, argument, distinct, over = scope.variables } = aggregate;
  if (!distinct || name === 'min' || name === 'max' || name === 'sample')
    return withDuplicates(aggregate, argument, scope);
  // Solutions without variables are all the same, as the values of a variable that is never bound are.
  const keys = argument ? [argument] : (over.length > 0 ? over : [VALUE]).map(reading);
  const inner = withDuplicates(aggregate, argument && reading(VALUE), { ...scope, variables: [VALUE] });
  return new Distinct(
    keys.map((key) => buildNode(key, scope)),
    inner,
    scope.context.memory,
  );
}

/**
 * Column i of each batch holds `variables[i]`. Either every batch comes with groups, or none does. `finish` is the last
 * call, and gives back all the memory that the aggregator was charged for.
 */
export function createAggregator(
  aggregate: Aggregate,
  variables: readonly Variable[],
  context: ExpressionContext,
): Aggregator {
  const account = new Subaccount(context);
  const aggregator = build(aggregate, { variables, context: account });
  return {
    add: (batch, groups, groupCount) => aggregator.add(batch, groups, groupCount),
    finish(groupCount) {
      const result = aggregator.finish(groupCount);
      account.release();
      return result;
    },
  };
}
