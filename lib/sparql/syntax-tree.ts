// The tree that the actions of sparqljs build when they are given numbered tokens in place of terms.
import type { AggregateName } from './algebra.js';

/** A variable, a labelled blank node or a constant; one of the IRIs that the grammar itself supplies; or `[]`. */
export type TermNode =
  | { type: 'token'; token: number; value: string }
  | { type: 'vocabulary'; value: string }
  | { type: 'anonymous'; value: string };
export type TokenNode = TermNode & { type: 'token' };

export type PathNode =
  | TermNode
  | { type: 'path'; pathType: '|' | '/' | '^' | '?' | '*' | '+'; items: PathNode[] }
  | { type: 'path'; pathType: '!'; items: [PathNode | []] };

export interface TripleNode {
  subject: TermNode;
  predicate: PathNode;
  object: TermNode;
}

export interface Wildcard {
  type?: undefined;
  termType: 'Wildcard';
}

export interface OperationNode {
  type: 'operation';
  operator: string;
  /** EXISTS holds a pattern instead, and IN holds its list as the second argument. */
  args: ExpressionNode[];
  /** The keyword's token, if it is a call of a built-in function. */
  token: number;
}

export interface AggregateNode {
  type: 'aggregate';
  aggregation: AggregateName;
  distinct: boolean;
  expression: ExpressionNode | Wildcard;
  /** The number of a token, or a space. */
  separator?: string;
  token: number;
}

export type ExpressionNode =
  | TokenNode
  | OperationNode
  | AggregateNode
  | { type: 'functionCall'; function: TokenNode; args: ExpressionNode[]; distinct?: boolean };

/** One row, whose one key is `?` and the number of the keyword VALUES. */
export type ValuesNode = [Record<string, undefined>];

export interface GroupNode {
  patterns: PatternNode[];
}

export type PatternNode =
  | { type: 'bgp'; triples: TripleNode[] }
  | (GroupNode & { type: 'group' | 'optional' | 'minus' })
  | (GroupNode & { type: 'graph'; name: TokenNode })
  | (GroupNode & { type: 'service'; name: TokenNode; silent: boolean })
  | { type: 'union'; patterns: PatternNode[] }
  | { type: 'filter'; expression: ExpressionNode }
  | { type: 'bind'; variable: TokenNode; expression: ExpressionNode }
  | { type: 'values'; values: ValuesNode }
  | QueryNode;

export interface DatasetNode {
  default: TokenNode[];
  named: TokenNode[];
}

export interface AliasNode {
  type?: undefined;
  expression: ExpressionNode;
  variable: TokenNode;
}

export interface QueryNode {
  type: 'query';
  queryType: 'SELECT' | 'ASK' | 'CONSTRUCT' | 'DESCRIBE';
  variables?: (TokenNode | AliasNode)[] | [Wildcard];
  distinct?: boolean;
  reduced?: boolean;
  template?: TripleNode[];
  from?: DatasetNode;
  where?: PatternNode[];
  group?: { expression: ExpressionNode; variable?: TokenNode }[];
  having?: ExpressionNode[];
  order?: { expression: ExpressionNode; descending?: boolean }[];
  /** The numbers of tokens. */
  limit?: number;
  offset?: number;
  values?: ValuesNode;
}

export interface QuadsNode {
  name?: TokenNode;
  triples: TripleNode[];
}

export interface GraphNode {
  name?: TokenNode;
  named?: boolean;
  all?: boolean;
}

export type OperationOfUpdate = { token: number } & (
  | { type?: undefined; updateType: 'insert' | 'delete' }
  | { type?: undefined; updateType: 'deletewhere'; delete: QuadsNode[] }
  | {
      type?: undefined;
      updateType: 'insertdelete';
      graph?: TokenNode;
      delete: QuadsNode[];
      insert: QuadsNode[];
      using?: DatasetNode;
      where: PatternNode[];
    }
  | { type: 'load'; silent: boolean; source: TokenNode; destination?: TokenNode }
  | { type: 'create'; silent: boolean; graph: { name: TokenNode } }
  | { type: 'clear' | 'drop'; silent: boolean; graph: GraphNode }
  | { type: 'add' | 'copy' | 'move'; silent: boolean; source: GraphNode; destination: GraphNode }
);

/** An empty request has neither type nor operations. */
export type RequestNode = QueryNode | { type?: 'update'; updates?: OperationOfUpdate[] };
