// Writes synthetic data from a model, as N-Triples, or as N-Quads if the examples have named graphs.
import type { Model } from './model.js';
import { Random } from './random.js';

const PIECE_BYTES = 64 * 1024;

/** Gives the vocabulary once, and `scale` resources for each one in the examples. A seed always gives the same bytes. */
export function* generate(model: Model, scale: number, seed: number): Generator<Buffer> {
  const random = new Random(seed);
  let text = '';
  for (const line of model.vocabulary) yield Buffer.from(line, 'latin1');
  for (let number = 1; number <= scale; number++) {
    const copy = String(number);
    for (const resource of model.resources) {
      const subject = resource.head + copy + resource.tail;
      for (const { head, varying, tail } of resource.statements) {
        text += subject + head;
        if (varying === 'own copy') text += copy;
        else if (varying === 'any copy') text += 1 + random.below(scale);
        else if (varying !== 'nothing') text += varying(random, copy);
        text += tail;
      }
      if (text.length < PIECE_BYTES) continue;
      yield Buffer.from(text, 'latin1');
      text = '';
    }
  }
  if (text !== '') yield Buffer.from(text, 'latin1');
}
