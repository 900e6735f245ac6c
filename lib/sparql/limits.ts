// How large a request may be. Within these limits, recursion over the algebra stays inside the call stack.

/** Brackets of any kind inside one another. */
export const MAX_NESTING = 200;
/** Levels of algebra. Each OPTIONAL, MINUS, BIND or arithmetic operator in a row adds one; UNION, || and && do not. */
export const MAX_DEPTH = 500;
/** Patterns joined in a row. An OPTIONAL, MINUS or BIND is one more, and a UNION is as many as its largest branch. */
export const MAX_JOINED = 500;
/** Words, terms and signs, apart from those in VALUES, INSERT DATA and DELETE DATA, of which there may be any number. */
export const MAX_TOKENS = 200_000;
