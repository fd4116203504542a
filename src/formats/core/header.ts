/** The usual names of an edge's, or a query's, two ends. */
export const END_NAMES: readonly (readonly [string, string])[] = [
  ["from", "to"],
  ["source", "target"],
  ["src", "dst"],
  ["u", "v"],
  ["FromNodeId", "ToNodeId"],
];

/** The position of a name, in any letter case unless one matches exactly; -1 if absent. */
export function findName(names: readonly string[], wanted: string): number {
  const exact = names.indexOf(wanted);
  return exact >= 0 ? exact : names.findIndex((name) => name.toLowerCase() === wanted.toLowerCase());
}

/** The positions of the first pair of usual names for the two ends. */
export function findEnds(names: readonly string[]): [number, number] | undefined {
  return END_NAMES.map(([from, to]): [number, number] => [findName(names, from), findName(names, to)]).find(
    (positions) => !positions.includes(-1),
  );
}
