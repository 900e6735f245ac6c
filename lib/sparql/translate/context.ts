// What the translation of one request knows: its tokens, and the variables and blank nodes met so far.
import { blank, iri, type Term } from '../../rdf/terms.js';
import type { Dataset, Slot, Variable } from '../algebra.js';
import { isVariableKind } from '../scanner.js';
import type { DatasetNode, TermNode, TokenNode } from '../syntax-tree.js';
import { constantAt } from '../template.js';
import type { Tokens } from '../tokens.js';

/** The variables that are in scope (https://www.w3.org/TR/sparql11-query/#variableScope), hidden ones left out. */
export type Scope = Set<Variable>;

export class Context {
  readonly tokens: Tokens;
  /** The basic graph pattern that each blank node label of the current operation belongs to. */
  readonly labelOwners = new Map<string, object>();
  #hidden = 0;
  #firstTokens: Map<string, number> | undefined;

  constructor(tokens: Tokens) {
    this.tokens = tokens;
  }

  /** A new variable that no query can spell. */
  hiddenVariable(role: string): Variable {
    return `?.${role}${++this.#hidden}`;
  }

  isVariable(node: { type?: string }): node is TokenNode {
    return node.type === 'token' && isVariableKind(this.tokens.kinds[(node as TokenNode).token]);
  }

  variable({ token }: TokenNode): Variable {
    return this.tokens.kinds[token] as Variable;
  }

  /** The label of a blank node, one with a full stop in front if it has none, or undefined for any other term. */
  blankLabel(node: TermNode): string | undefined {
    if (node.type !== 'token') return node.type === 'anonymous' ? `.${node.value.slice(2)}` : undefined;
    const kind = this.tokens.kinds[node.token];
    return kind[0] === '_' ? kind.slice(1) : undefined;
  }

  /** A node that is not a variable. */
  term(node: TermNode): Term {
    const label = this.blankLabel(node);
    if (label !== undefined) return blank(label);
    return node.type === 'token' ? constantAt(node.token) : iri(node.value);
  }

  /** A term or a variable, which is then in the scope. */
  slot(node: TermNode, scope?: Scope): Slot {
    if (!this.isVariable(node)) return this.term(node);
    scope?.add(this.variable(node));
    return this.variable(node);
  }

  dataset(node: DatasetNode | undefined): Dataset | undefined {
    const terms = (nodes: TokenNode[]): Term[] => nodes.map((graph) => this.term(graph));
    return node && { defaultGraphs: terms(node.default), namedGraphs: terms(node.named) };
  }

  /** Brings the target of an AS into a scope, where it must be new. */
  assign(node: TokenNode, scope: Scope): Variable {
    const variable = this.variable(node);
    if (scope.has(variable)) {
      throw this.tokens.error(
        node.token,
        `${this.tokens.quote(node.token)} is already in use here. AS needs a new name`,
      );
    }
    scope.add(variable);
    return variable;
  }

  inOrderOfAppearance(scope: Scope): Variable[] {
    if (!this.#firstTokens) {
      const { kinds } = this.tokens;
      this.#firstTokens = new Map();
      for (let token = kinds.length - 1; token >= 0; token--) this.#firstTokens.set(kinds[token], token);
    }
    const firstTokens = this.#firstTokens;
    return [...scope].sort((a, b) => (firstTokens.get(a) ?? 0) - (firstTokens.get(b) ?? 0));
  }
}
