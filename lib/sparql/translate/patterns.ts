// Group graph patterns to algebra (https://www.w3.org/TR/sparql11-query/#sparqlTranslateGraphPatterns).
import type { Expression, Pattern, Variable } from '../algebra.js';
import type { PatternNode, ValuesNode } from '../syntax-tree.js';
import { constantAt } from '../template.js';
import type { Context, Scope } from './context.js';
import { conjunction, translateExpression } from './expressions.js';
import { Extensions } from './extensions.js';
import { translateSolutions } from './solutions.js';
import { TriplesBlock } from './triples.js';

const EMPTY_GROUP: Pattern = { type: 'bgp', triples: [] };

/** The join of some patterns, after the specification's simplification step. */
export function join(patterns: readonly Pattern[]): Pattern {
  const inputs = patterns.filter((pattern) => pattern !== EMPTY_GROUP);
  return inputs.length > 1 ? { type: 'join', inputs } : (inputs[0] ?? EMPTY_GROUP);
}

export function translateValues({ tokens }: Context, [row]: ValuesNode, scope: Scope): Pattern {
  const keyword = Number(Object.keys(row)[0].slice(1));
  const rowsToken = tokens.kinds.indexOf('rows', keyword);
  const variables = tokens.kinds.slice(keyword + 1, rowsToken) as Variable[];
  for (const variable of variables) scope.add(variable);
  return { type: 'values', variables, rows: constantAt(rowsToken) };
}

/** A group without its own filters, and their conjunction. */
function translateElements(context: Context, nodes: readonly PatternNode[], outer: Scope): [Pattern, Expression?] {
  const scope: Scope = new Set();
  const filters: Expression[] = [];
  const extensions = new Extensions(context);
  let joined: Pattern[] = [];
  let block: TriplesBlock | undefined;
  for (const node of nodes) {
    if (node.type === 'filter') {
      filters.push(translateExpression(context, node.expression));
      continue;
    }
    if (node.type === 'bgp') {
      (block ??= new TriplesBlock(context, scope)).add(node.triples);
      continue;
    }
    for (const pattern of block?.patterns() ?? []) joined.push(pattern);
    block = undefined;
    switch (node.type) {
      case 'optional': {
        const [right, condition] = translateElements(context, node.patterns, scope);
        joined = [{ type: 'leftJoin', left: join(joined), right, ...(condition && { condition }) }];
        break;
      }
      case 'minus':
        joined = [{ type: 'minus', left: join(joined), right: translateGroup(context, node.patterns, new Set()) }];
        break;
      case 'bind': {
        const expression = translateExpression(context, node.expression);
        joined = [extensions.add(join(joined), context.assign(node.variable, scope), expression)];
        break;
      }
      case 'group':
        joined.push(translateGroup(context, node.patterns, scope));
        break;
      case 'union':
        joined.push({ type: 'union', inputs: node.patterns.map((branch) => translateGroup(context, [branch], scope)) });
        break;
      case 'graph': {
        const name = context.slot(node.name, scope);
        joined.push({ type: 'graph', name, input: translateGroup(context, node.patterns, scope) });
        break;
      }
      case 'service': {
        const input = translateGroup(context, node.patterns, scope);
        joined.push({ type: 'service', endpoint: context.slot(node.name), input, silent: node.silent });
        break;
      }
      case 'values':
        joined.push(translateValues(context, node.values, scope));
        break;
      case 'query': {
        const { pattern, variables } = translateSolutions(context, node);
        for (const variable of variables) scope.add(variable);
        joined.push(pattern);
      }
    }
  }
  for (const variable of scope) outer.add(variable);
  return [join(block ? joined.concat(block.patterns()) : joined), conjunction(filters)];
}

/** Adds the group's variables to the scope. */
export function translateGroup(context: Context, nodes: readonly PatternNode[], scope: Scope): Pattern {
  const [input, condition] = translateElements(context, nodes, scope);
  return condition ? { type: 'filter', input, condition } : input;
}
