// How an index names the rungs of its ladders.

export interface Rung {
  readonly name: string;
  /** The parameter's value, the time or the multiplier. */
  readonly value: number;
  /** For a multiplier, its Johnson potentials; for a time, its `TimeWarp`. */
  readonly table?: string;
}

export function rungName(ladder: string, value: number, table?: string): string {
  return JSON.stringify(table ? [ladder, value, table] : [ladder, value]);
}

export const isRungName = (name: string): boolean => name.startsWith("[");

export function rungsAmong(names: Iterable<string>, ladder: string): Rung[] {
  const prefix = `[${JSON.stringify(ladder)},`;
  return [...names]
    .filter((name) => name.startsWith(prefix))
    .map((name) => {
      const [value, table] = name.slice(prefix.length, -1).split(",");
      return { name, value: Number(value), table: table?.slice(1, -1) };
    })
    .sort((a, b) => a.value - b.value);
}

/** Of a table among the index's aids. */
export const tableName = (ladder: number, rung = 0): string => `rungs.${ladder}.${rung}`;
