// The layout of a packed leaf, which docs/storage.md specifies, and of the start of every memory that the kernels work
// in. Both compilers read this file, so that the kernels and their twins cannot disagree. Sizes are in bytes.

/** A row is four 32-bit integers, which is one SIMD vector. */
export const ROW_BYTES = 16;
export const MAX_LEAF_ROWS = 2048;
export const BLOCK_SHIFT = 7;
export const BLOCK_ROWS = 1 << BLOCK_SHIFT;
/** The number of rows, then two words for each column. */
export const LEAF_HEADER_BYTES = 36;
/** Above the size of any packed leaf, with room for the vector that a kernel reads past its end. */
export const MAX_LEAF_BYTES = MAX_LEAF_ROWS * ROW_BYTES + 1024;

export const MAX_PALETTE_SIZE = 256;
/** A palette of whole values is tried on a column that takes more bits a row than this. */
export const WHOLE_PALETTE_BITS = 6;
/** A palette of upper halves is tried on a column that takes more bits a row than this: one that mixes kinds of id. */
export const HALF_PALETTE_BITS = 22;

export const RADIX_BITS = 11;
export const RADIX_SIZE = 1 << RADIX_BITS;
/** The most distinct values that are counted, and the size of the table for them. */
export const MAX_TALLIED = 512;
export const TALLY_BITS = 13;
export const PROBE_KEYS = 2048;

/** A column of a leaf, unpacked, with room for whole vectors at both ends. */
export const COLUMN_BYTES = MAX_LEAF_ROWS * 4 + 64;
/** Four unpacked columns, and a fifth for palette codes. */
export const COLUMNS = 64;
export const TALLY_TABLE = COLUMNS + 5 * COLUMN_BYTES;
export const TALLY_LIST = TALLY_TABLE + (8 << TALLY_BITS);
/** A set of buckets for each of the three digits of a value. */
export const BUCKETS = TALLY_LIST + 4 * MAX_TALLIED;
/** The rows that match each leading part of the last key probed. */
export const RANGES = BUCKETS + 3 * 4 * RADIX_SIZE;
/** Four columns of keys to probe, and the two columns of 64-bit floats that answer them. */
export const KEYS = RANGES + 64;
export const STARTS = KEYS + 16 * PROBE_KEYS;
export const ENDS = STARTS + 8 * PROBE_KEYS;
/** Memory from here on belongs to the caller. */
export const RESERVED_BYTES = ENDS + 8 * PROBE_KEYS;
