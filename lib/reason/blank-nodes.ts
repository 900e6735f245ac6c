// The blank nodes that rules make. A label follows from what the node stands for, so every run makes the same nodes.
import { hash } from 'node:crypto';
import { blank, type Term } from '../rdf/terms.js';

const HASH_DIGITS = 32;

/** No label that a load or an update makes starts with `r`. */
export function blankFor(key: readonly unknown[]): Term {
  return blank('r' + hash('sha256', JSON.stringify(key)).slice(0, HASH_DIGITS));
}
