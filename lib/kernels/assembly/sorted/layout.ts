// The memory of the kernels for sorted columns, in bytes. Both compilers read this file.

/** The most rows that one call takes. */
export const MAX_ROWS = 4096;
/** With room for the vectors that are read or written past the last row. */
export const COLUMN_BYTES = 4 * MAX_ROWS + 64;

/** Where a merge stopped: its left row, its right row and the start of its group. */
export const PLACE = 1024;
/** Each side has two columns of keys. */
export const LEFT = PLACE + 64;
export const RIGHT = LEFT + 2 * COLUMN_BYTES;
export const ROWS = RIGHT + 2 * COLUMN_BYTES;
/** Two columns of 64-bit floats. */
export const STARTS = ROWS + COLUMN_BYTES;
export const ENDS = STARTS + 2 * COLUMN_BYTES;
export const END_OF_MEMORY = ENDS + 2 * COLUMN_BYTES;
