// Where things are in the memory of the row kernel. ../../results/wasm.ts reads these addresses from the module's exports.

const KB: i32 = 1024;

/** A piece of text is two words, its address and its length. */
export const PIECE: i32 = 8;

/** How each kind of term is written: see the SHAPE_ fields. After the shapes comes the text of their pieces. */
export const SHAPES: i32 = 1 * KB;
export const SHAPE_BYTES: i32 = 64;
/** 16 bytes: bit h of byte l is set if the byte 0xhl cannot be copied as it is. */
export const SHAPE_SPECIAL: i32 = 0;
/** Nor can a byte from this value up. With 0, the kernel writes no term of the kind. */
export const SHAPE_HIGH: i32 = 16;
/** Where a tag or datatype goes: negative before the text, positive after it, 0 nowhere. */
export const SHAPE_HEADER: i32 = 20;
/** Three pieces: before, between and after the parts. */
export const SHAPE_PIECES: i32 = 24;

/** Pieces: a row's opening and close, then three for each column (first, later, unbound). Then their text. */
export const LAYOUT: i32 = 4 * KB;
export const LAYOUT_BYTES: i32 = 60 * KB;

/** The ids of the rows to write, column after column. */
export const IDS: i32 = 64 * KB;
export const IDS_BYTES: i32 = 64 * KB;

/** Runs of terms with consecutive ids, copied from the dictionary: the first id, the count, the offsets, the bytes. */
export const RUNS: i32 = 128 * KB;
export const RUN_COUNT: i32 = 8;
export const RUN_BYTES: i32 = 64 * KB;
export const RUN_OFFSETS: i32 = 8;
export const RUN_TEXT: i32 = 8 * KB;

export const OUTPUT: i32 = RUNS + RUN_COUNT * RUN_BYTES + KB;
export const OUTPUT_BYTES: i32 = 128 * KB;

/** The cache of written terms: each entry is an id, a stamp and a piece in the arena. */
export const TABLE: i32 = 1024 * KB;
export const TABLE_ENTRIES: i32 = 1 << 18;
export const ENTRY_BYTES: i32 = 16;
export const ARENA: i32 = TABLE + TABLE_ENTRIES * ENTRY_BYTES;
export const ARENA_BYTES: i32 = 12 * 1024 * KB;
/** The longest written term that the arena takes. Any term of a run fits, with its pieces. */
export const LONGEST_TERM: i32 = 64 * KB;
