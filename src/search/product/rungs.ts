// How an index names the rungs of its ladders.

export interface Rung {
  readonly name: string;
  /** The parameter's value, the time or the multiplier. */
  readonly value: number;
  /** For a clock: the times of the rungs before and after, and the length of the window. For a multiplier: its table of potentials. */
  readonly more: readonly number[];
}

export function rungName(ladder: string, value: number, ...more: number[]): string {
  return JSON.stringify([ladder, value, ...more]);
}

export const isRungName = (name: string): boolean => name.startsWith("[");

export function rungsAmong(names: Iterable<string>, ladder: string): Rung[] {
  const prefix = `[${JSON.stringify(ladder)},`;
  return [...names]
    .filter((name) => name.startsWith(prefix))
    .map((name) => {
      const [value, ...more] = name.slice(prefix.length, -1).split(",").map(Number);
      return { name, value, more };
    })
    .sort((a, b) => a.value - b.value);
}

export const potentialsName = (table: number): string => `potentials.${table}`;

/** The time between two rungs of a clock is cut into so many cells, each with its own mix of their bounds. */
export const CELLS_PER_SPAN = 32;

/** The shares of the earlier and the later rung in a cell. What is left goes to the bound that holds at all times. */
export const earlierShare = (cell: number): number => (CELLS_PER_SPAN - 1 - cell) / CELLS_PER_SPAN;
export const laterShare = (cell: number): number => cell / CELLS_PER_SPAN;
