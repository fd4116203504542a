/** What each speed-up does. None changes an optimal cost. */
export const SPEED_UP_DESCRIPTIONS = {
  dominance: "drop a path when another is no worse in every resource",
  bounds: "steer and prune with distances to the target (A*)",
  lagrangian: "tighten the bounds by putting a price on each limited resource",
  corridor: "keep to the nodes that a path as good as the best one known could pass",
  "signed-limits": "take bounds from limits on numbers that can fall, and from limits that hold on the way",
  "time-windows": "bound an edge's duration within the interval in which it can be entered",
  "query-weights": "work out the weights, and the usable edges, for the parameters of each query",
  "pareto-shortcuts": "search an index whose shortcuts carry the cost and every limited number",
  bidirectional: "search from both ends where the spec is a plain shortest path",
  stops: "split the search, or its bounds, at required stops",
  logarithms: "search a product as a sum of logarithms",
  "named-stops": "take vertices that the spec names by id for stops, as parameters are",
  "normal-form": "bring the spec to one wording before it is analysed",
  "combined-weight": "take several sums in order by one search",
  "local-search": "improve feasible paths beside a hard search, and stop when one meets a bound",
  bottlenecks: "search for a path's largest or smallest value from both ends, or in an index",
  backward: "search back from the targets of a matrix that has far more sources",
} as const;

export type SpeedUp = keyof typeof SPEED_UP_DESCRIPTIONS;

export const SPEED_UPS = Object.keys(SPEED_UP_DESCRIPTIONS) as readonly SpeedUp[];

/** Those that can change what an index holds. With all of them off, it is what the first release built. */
export const INDEX_SHAPING: readonly SpeedUp[] = [
  "normal-form",
  "query-weights",
  "named-stops",
  "logarithms",
  "combined-weight",
];
