/**
 * How deep a syntax tree may be. Each operator or argument in a chain and each step of an attribute path is a
 * level too, so code that walks a parsed file may recurse freely. A bracket costs the parser the most stack, and
 * counts as two.
 */
export const MAX_NESTING = 500;

/** Checking takes up to a kilobyte of memory for each token. A generated package set of 3 MB still fits. */
export const MAX_TOKENS = 400_000;

/** After this many problems of one sort in one file, more would only bury the first. */
export const MAX_SYNTAX_ERRORS = 100;
