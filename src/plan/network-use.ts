import type { Derivation } from "./derive.js";
import type { Guidance } from "./guidance.js";
import type { SpeedUp } from "./speed-ups.js";

/** How a query with a target uses the network. Legs come first, where the query has a start too. */
export interface NetworkUse {
  readonly legs: boolean;
  readonly bounds: boolean;
}

/** Without an index, a network much larger than the graph takes longer to build than searching from both ends saves. */
const MAX_SEARCHED_NODES_PER_VERTEX = 5;

export function networkUse(
  { ranges }: Derivation,
  guidance: Guidance,
  isIndexed: boolean,
  without: readonly SpeedUp[] = [],
): NetworkUse {
  const { network, legs, hasMoreState } = guidance;
  const isSmall =
    network.layout.positions * network.layout.states <= MAX_SEARCHED_NODES_PER_VERTEX * ranges.schema.vertexCount;
  return {
    legs: legs !== undefined && (isIndexed || (isSmall && !without.includes("bidirectional"))),
    bounds: !without.includes("bounds") && (isIndexed || hasMoreState),
  };
}
