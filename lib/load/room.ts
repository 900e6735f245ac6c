// Typed arrays that grow. The loader fills the same ones again and again, since touching fresh memory is slow.

/** Growth is steep because the system backs only the part that gets used. */
const GROWTH = 4;

/** The array itself if it has this length, or else a longer one with its first `kept` items. */
export function grownTo<Items extends Uint8Array<ArrayBuffer> | Int32Array<ArrayBuffer>>(
  items: Items,
  kept: number,
  length: number,
): Items {
  if (length <= items.length) return items;
  const larger = new (items.constructor as new (length: number) => Items)(Math.max(length, GROWTH * items.length));
  larger.set(items.subarray(0, kept));
  return larger;
}
