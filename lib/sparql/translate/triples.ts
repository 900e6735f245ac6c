// Triples and property paths to algebra (https://www.w3.org/TR/sparql11-query/#sparqlTranslatePathExpressions).
import type { Path, Pattern, Slot, TriplePattern } from '../algebra.js';
import type { PathNode, TermNode, TripleNode } from '../syntax-tree.js';
import type { Context, Scope } from './context.js';

const UNARY_PATHS = { '^': 'inverse', '?': 'zeroOrOne', '*': 'zeroOrMore', '+': 'oneOrMore' } as const;

function translateNegatedSet(context: Context, set: PathNode | []): Path {
  const members = Array.isArray(set) ? set : set.type === 'path' && set.pathType === '|' ? set.items : [set];
  const forward = members.flatMap((member) => (member.type === 'path' ? [] : [context.term(member)]));
  const backward = members.flatMap((member) =>
    member.type === 'path' ? [context.term(member.items[0] as TermNode)] : [],
  );
  const direct: Path = { type: 'negated', iris: forward };
  if (backward.length === 0) return direct;
  const inverse: Path = { type: 'inverse', path: { type: 'negated', iris: backward } };
  return forward.length === 0 ? inverse : { type: 'alternative', paths: [direct, inverse] };
}

function translatePath(context: Context, node: PathNode): Path {
  if (node.type !== 'path') return { type: 'link', iri: context.term(node) };
  if (node.pathType === '!') return translateNegatedSet(context, node.items[0]);
  const paths = node.items.map((item) => translatePath(context, item));
  if (node.pathType === '/') return { type: 'sequence', paths };
  if (node.pathType === '|') return { type: 'alternative', paths };
  return { type: UNARY_PATHS[node.pathType], path: paths[0] };
}

/** Triples that stand together, with nothing but filters between them. They share their blank node labels. */
export class TriplesBlock {
  readonly #context: Context;
  readonly #scope: Scope;
  readonly #triples: TriplePattern[] = [];
  readonly #paths: Pattern[] = [];

  constructor(context: Context, scope: Scope) {
    this.#context = context;
    this.#scope = scope;
  }

  add(triples: readonly TripleNode[]): this {
    for (const { subject, predicate, object } of triples)
      this.#connect(this.#slot(subject), predicate, this.#slot(object));
    return this;
  }

  /** What is to be joined: the basic graph pattern, if it has triples, and then the paths. */
  patterns(): Pattern[] {
    return this.#triples.length > 0 ? [{ type: 'bgp', triples: this.#triples }, ...this.#paths] : this.#paths;
  }

  #slot(node: TermNode): Slot {
    const { labelOwners, tokens } = this.#context;
    const label = this.#context.blankLabel(node);
    if (label === undefined) return this.#context.slot(node, this.#scope);
    if (node.type === 'token') {
      if ((labelOwners.get(label) ?? this) !== this) {
        const problem = `another basic graph pattern already uses ${tokens.quote(node.token)}. Use a variable to join them`;
        throw tokens.error(node.token, problem);
      }
      labelOwners.set(label, this);
    }
    return `?._${label}`;
  }

  #connect(subject: Slot, node: PathNode, object: Slot): void {
    if (node.type !== 'path') {
      this.#triples.push({ subject, predicate: this.#slot(node), object });
    } else if (node.pathType === '^' && node.items[0].type !== 'path') {
      this.#connect(object, node.items[0], subject);
    } else if (node.pathType === '/') {
      let from = subject;
      node.items.forEach((step, i, steps) => {
        const to = i === steps.length - 1 ? object : this.#context.hiddenVariable('step');
        this.#connect(from, step, to);
        from = to;
      });
    } else {
      this.#paths.push({ type: 'path', subject, path: translatePath(this.#context, node), object });
    }
  }
}

/** In a template a blank node stays a term. */
export function translateTemplate(context: Context, triples: readonly TripleNode[]): TriplePattern[] {
  return triples.map(({ subject, predicate, object }) => ({
    subject: context.slot(subject),
    predicate: context.slot(predicate as TermNode),
    object: context.slot(object),
  }));
}
