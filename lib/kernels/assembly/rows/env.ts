// What the row kernel asks of its host. The name of this file is the name of the imported module.

/** Fills a run so that it starts with the id, or is empty if the term is too long for it. */
export declare function fillRun(run: i32, id: i32): void;

/** Writes any term and returns the end of what it wrote, or 0 if that would be more than LONGEST_TERM bytes. */
export declare function writeAnyTerm(target: i32, id: i32): i32;
