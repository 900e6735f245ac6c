// The twin of the kernel that packs a leaf. It makes the same choices, and so the same bytes.
import {
  BLOCK_ROWS,
  HALF_PALETTE_BITS,
  LEAF_HEADER_BYTES,
  MAX_LEAF_ROWS,
  MAX_PALETTE_SIZE,
  WHOLE_PALETTE_BITS,
} from '../assembly/pages/layout.js';
import type { PackingKernels } from '../page-kernels.js';

interface Encoding {
  codes: Int32Array;
  blocks: { base: number; bits: number; bytes: number }[];
  /** The size of the packed bits of all blocks. */
  bytes: number;
  palette: number[];
  shift: number;
}

function encode(codes: Int32Array, palette: number[] = [], shift = 0): Encoding {
  const encoding: Encoding = { codes, blocks: [], bytes: 0, palette, shift };
  for (let start = 0; start < codes.length; start += BLOCK_ROWS) {
    const end = Math.min(codes.length, start + BLOCK_ROWS);
    let base = codes[start];
    let highest = base;
    for (let row = start; row < end; row++) {
      base = Math.min(base, codes[row]);
      highest = Math.max(highest, codes[row]);
    }
    const bits = 32 - Math.clz32(highest - base);
    const bytes = 16 * Math.ceil((Math.ceil((end - start) / 4) * bits) / 32);
    encoding.blocks.push({ base, bits, bytes });
    encoding.bytes += bytes;
  }
  return encoding;
}

function withPalette(plain: Encoding, shift: number, worthwhileBits: number): Encoding | undefined {
  if (plain.bytes * 8 <= plain.codes.length * worthwhileBits) return undefined;
  const ranks = new Map<number, number>();
  for (const value of plain.codes) {
    if (ranks.set(value >> shift, 0).size > MAX_PALETTE_SIZE) return undefined;
  }
  const palette = [...ranks.keys()].sort((a, b) => a - b);
  palette.forEach((entry, rank) => ranks.set(entry, rank));
  const codes = plain.codes.map((value) => ((ranks.get(value >> shift) ?? 0) << shift) | (value & ~(-1 << shift)));
  const encoding = encode(codes, palette, shift);
  return (encoding.bytes + 4 * palette.length) * 8 <= plain.bytes * 7 ? encoding : undefined;
}

export function portablePacking(words: Int32Array): PackingKernels {
  const columnValues = new Int32Array(MAX_LEAF_ROWS);

  /** Writes a column's blocks at the word `at`, and returns the word after them. */
  function writeBlocks(leaf: number, at: number, { codes, blocks }: Encoding): number {
    let data = at + 2 * blocks.length;
    blocks.forEach(({ base, bits, bytes }, block) => {
      words[at + 2 * block] = base;
      words[at + 2 * block + 1] = ((4 * data - leaf) << 8) | bits;
      words.fill(0, data, data + bytes / 4);
      const start = block * BLOCK_ROWS;
      // The last vector is filled by repeating the last value.
      const padded = bits === 0 ? 0 : Math.min(BLOCK_ROWS, (codes.length - start + 3) & ~3);
      for (let i = 0; i < padded; i++) {
        const offset = codes[Math.min(start + i, codes.length - 1)] - base;
        const bit = (i >> 2) * bits;
        const word = data + 4 * (bit >> 5) + (i & 3);
        words[word] |= offset << bit;
        if ((bit & 31) + bits > 32) words[word + 4] |= offset >>> -bit;
      }
      data += bytes / 4;
    });
    return data;
  }

  return {
    packLeaf(rows, count, order, palettes, leaf) {
      const values = columnValues.subarray(0, count);
      words[leaf >> 2] = count;
      let at = (leaf + LEAF_HEADER_BYTES) >> 2;
      for (let column = 0; column < 4; column++) {
        let source = 0;
        while (((order >> (12 - 4 * source)) & 3) !== column) source++;
        for (let row = 0; row < count; row++) values[row] = words[(rows >> 2) + 4 * row + source];
        const header = (leaf >> 2) + 1 + 2 * column;
        if (values.every((value) => value === values[0])) {
          words[header] = 0;
          words[header + 1] = values[0];
          continue;
        }
        let best = encode(values);
        if (palettes)
          best = withPalette(best, 0, WHOLE_PALETTE_BITS) ?? withPalette(best, 16, HALF_PALETTE_BITS) ?? best;
        for (const entry of best.palette) words[at++] = entry;
        words[header] = 4 * at - leaf;
        words[header + 1] = (best.palette.length << 8) | best.shift;
        at = writeBlocks(leaf, at, best);
      }
      return 4 * at - leaf;
    },
  };
}
