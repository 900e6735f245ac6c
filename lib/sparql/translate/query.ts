// The four forms of query to algebra.
import type { Query } from '../algebra.js';
import { prefixesOf } from '../prologue.js';
import type { Prologue } from '../scanner.js';
import type { QueryNode, TokenNode } from '../syntax-tree.js';
import { hole } from '../template.js';
import type { Context } from './context.js';
import { selectedItems, translateSolutions } from './solutions.js';
import { translateTemplate } from './triples.js';

export function translateQuery(context: Context, node: QueryNode): Query {
  const { pattern, variables } = translateSolutions(context, node);
  const dataset = context.dataset(node.from);
  const prefixes = hole((constants) => prefixesOf(constants[0] as Prologue));
  const common = { type: 'query', pattern, prefixes, ...(dataset && { dataset }) } as const;
  switch (node.queryType) {
    case 'SELECT':
      return { ...common, form: 'select', variables };
    case 'ASK':
      return { ...common, form: 'ask' };
    case 'CONSTRUCT':
      return { ...common, form: 'construct', template: translateTemplate(context, node.template ?? []) };
    case 'DESCRIBE': {
      const resources = selectedItems(node)?.map((item) => context.slot(item as TokenNode));
      return { ...common, form: 'describe', resources: resources ?? variables };
    }
  }
}
