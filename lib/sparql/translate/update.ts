// Update operations to algebra (https://www.w3.org/TR/sparql11-update/#mappingRequestsToOperations).
import type { Term } from '../../rdf/terms.js';
import type { GraphTarget, Pattern, QuadPattern, Update, UpdateOperation } from '../algebra.js';
import type { GraphNode, OperationOfUpdate, QuadsNode } from '../syntax-tree.js';
import { constantAt } from '../template.js';
import type { Context } from './context.js';
import { join, translateGroup } from './patterns.js';
import { translateTemplate } from './triples.js';

function translateQuads(context: Context, blocks: readonly QuadsNode[], withGraph?: Term): QuadPattern[] {
  return blocks.flatMap(({ name, triples }) => {
    const graph = name ? context.slot(name) : withGraph;
    return translateTemplate(context, triples).map((triple) => (graph ? { ...triple, graph } : triple));
  });
}

function refuseBlankNodes(context: Context, blocks: readonly QuadsNode[], keyword: number): void {
  const nodes = blocks.flatMap(({ triples }) => triples.flatMap(({ subject, object }) => [subject, object]));
  const node = nodes.find((candidate) => context.blankLabel(candidate) !== undefined);
  if (!node) return;
  throw context.tokens.error(
    node.type === 'token' ? node.token : keyword,
    'DELETE cannot hold a blank node. Use a variable',
  );
}

function quadsAsPattern(context: Context, blocks: readonly QuadsNode[]): Pattern {
  return join(
    blocks.map(({ name, triples }): Pattern => {
      const input = translateGroup(context, [{ type: 'bgp', triples }], new Set());
      return name ? { type: 'graph', name: context.slot(name), input } : input;
    }),
  );
}

function translateTarget(context: Context, { name }: GraphNode): GraphTarget {
  return name ? context.term(name) : 'default';
}

function translateChange(context: Context, node: OperationOfUpdate & { type?: undefined }): UpdateOperation {
  switch (node.updateType) {
    case 'insert':
    case 'delete':
      return { type: `${node.updateType}Data`, quads: constantAt(node.token) };
    case 'deletewhere': {
      refuseBlankNodes(context, node.delete, node.token);
      const pattern = quadsAsPattern(context, node.delete);
      return { type: 'modify', delete: translateQuads(context, node.delete), insert: [], pattern };
    }
    case 'insertdelete': {
      refuseBlankNodes(context, node.delete, node.token);
      context.labelOwners.clear();
      const withGraph = node.graph && context.term(node.graph);
      const using = context.dataset(node.using);
      return {
        type: 'modify',
        delete: translateQuads(context, node.delete, withGraph),
        insert: translateQuads(context, node.insert, withGraph),
        pattern: translateGroup(context, node.where, new Set()),
        ...(withGraph && { with: withGraph }),
        ...(using && { using }),
      };
    }
  }
}

function translateOperation(context: Context, node: OperationOfUpdate): UpdateOperation {
  if (node.type === undefined) return translateChange(context, node);
  const { silent } = node;
  switch (node.type) {
    case 'load': {
      const graph = node.destination && context.term(node.destination);
      return { type: 'load', silent, source: context.term(node.source), ...(graph && { graph }) };
    }
    case 'create':
      return { type: 'create', silent, graph: context.term(node.graph.name) };
    case 'clear':
    case 'drop': {
      const target = node.graph.all ? 'all' : node.graph.named ? 'named' : translateTarget(context, node.graph);
      return { type: node.type, silent, target };
    }
    default: {
      const source = translateTarget(context, node.source);
      return { type: node.type, silent, source, target: translateTarget(context, node.destination) };
    }
  }
}

export function translateUpdate(context: Context, operations: readonly OperationOfUpdate[]): Update {
  return { type: 'update', operations: operations.map((operation) => translateOperation(context, operation)) };
}
