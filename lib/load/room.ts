// Typed arrays that grow. The loader fills the same ones again and again, since touching fresh memory is slow.
import { copyInto } from '../kernels/copy.js';

type Growing = Uint8Array<ArrayBuffer> | Int32Array<ArrayBuffer>;

/** Growth is steep because the system backs only the part that gets used. */
const GROWTH = 4;

/** The array itself if it has this length, or else a longer one with its first `kept` items. */
export function grownTo<Items extends Growing>(items: Items, kept: number, length: number): Items {
  if (length <= items.length) return items;
  const larger = new (items.constructor as new (length: number) => Items)(Math.max(length, GROWTH * items.length));
  larger.set(items.subarray(0, kept));
  return larger;
}

/** The array or a longer one, with `more` after its first `kept` items. */
export function appended<Items extends Growing>(items: Items, kept: number, more: Uint8Array | Int32Array): Items {
  const target = grownTo(items, kept, kept + more.length);
  copyInto(target.buffer, kept * target.BYTES_PER_ELEMENT, more);
  return target;
}
