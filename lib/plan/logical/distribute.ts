// Turns a join of quad patterns and one small union into a union of joins, each of which can have its own order.
import { join, type Node, union } from './nodes.js';

const MOST_BRANCHES = 8;

export function distributed(inputs: readonly Node[]): Node | undefined {
  const others = inputs.filter(({ type }) => type !== 'quad' && type !== 'values');
  const [choice] = others;
  if (others.length !== 1 || choice.type !== 'union' || choice.inputs.length > MOST_BRANCHES) return undefined;
  return union(choice.inputs.map((branch) => join(inputs.map((input) => (input === choice ? branch : input)))));
}
