// Where the numbers of a corridor's records lie. It has no imports, so that the bundler puts these numbers in place.

/** The integers of an entry, which is a node in one stage. `FIRST_OUT` is -1 until the entry is expanded. */
export const NODE = 0;
export const PENDING = 1;
export const FIRST_OUT = 2;
export const END_OUT = 3;
export const LAST_IN = 4;
export const ENTRY_SIZE = 5;

/** The integers of a link between entries. The links into an entry form a list, which ends at -1. */
export const HEAD = 0;
export const TAIL = 1;
export const EARLIER_IN = 2;
export const ARC = 3;
export const LINK_SIZE = 4;

/** The reals of an entry, under the leading metric: the least to reach it, the least from there on, and what it was last expanded at. */
export const SPENT = 0;
export const REST = 1;
export const EXPANDED_AT = 2;
export const REALS = 3;
