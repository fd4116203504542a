import type { Derivation } from "../derivation/derive.js";
import type { Relaxation } from "../derivation/relaxation.js";
import type { SpeedUp } from "../derivation/speed-ups.js";

/** How a query with a target uses the product graph. Legs come first, where the query has a start too. */
export interface NetworkUse {
  readonly legs: boolean;
  readonly bounds: boolean;
}

/** Without an index, a product graph much larger than the graph takes longer to build than searching from both ends saves. */
const MAX_SEARCHED_NODES_PER_VERTEX = 5;

export function networkUse(
  { ranges }: Derivation,
  relaxation: Relaxation,
  isIndexed: boolean,
  without: readonly SpeedUp[] = [],
): NetworkUse {
  const { product, legs, hasMoreState } = relaxation;
  const isSmall =
    product.layout.positions * product.layout.states <= MAX_SEARCHED_NODES_PER_VERTEX * ranges.schema.vertexCount;
  return {
    legs: legs !== undefined && (isIndexed || (isSmall && !without.includes("bidirectional"))),
    bounds: !without.includes("bounds") && (isIndexed || hasMoreState),
  };
}
