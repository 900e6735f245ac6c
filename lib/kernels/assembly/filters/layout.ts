// The memory of the filter kernels, in bytes. Both compilers read this file.

/** The most ids in a column, and the most bytes in a text, that one call takes. */
export const MAX_IDS = 8192;
export const MAX_TEXT_BYTES = 16_384;
/** Kernels move whole vectors, so they may read or write a little past the end of an area. */
const SLACK = 64;

/** For each set of four lanes, a vector of their numbers. */
export const LANE_LISTS = 1024;
export const LEFT = LANE_LISTS + 16 * 16;
export const RIGHT = LEFT + 4 * MAX_IDS + SLACK;
export const OUT = RIGHT + 4 * MAX_IDS + SLACK;
export const END_OF_MEMORY = OUT + 4 * MAX_TEXT_BYTES + SLACK;

/** What a selection returns if it meets an id that it cannot judge. */
export const NOT_DECIDED = -1;
