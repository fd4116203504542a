// How the product graph can serve a query.
import { type Expr, FROM, namesOf, TO } from "../../spec/core/core.js";
import type { Derivation } from "../derivation/derive.js";
import { expressionsOf } from "../derivation/model.js";
import type { Problem } from "../derivation/problem.js";
import type { Relaxation } from "../derivation/relaxation.js";
import type { AtHand, InProduct, QueryShape } from "./strategy.js";

/**
 * Without an index, a large product graph costs about what searching from both ends saves. Past this share, on New York and
 * a grid, it took over twice the memory, saved at most a fifth of 20 queries, and made one over twice as slow.
 * One with few nodes in all is built in hundredths of a second.
 */
const MOST_SEARCHED_NODES = { perVertex: 5, always: 2 ** 16 };
/** The distances of both directions of a search, or of two bounds. */
const LEAST_SEARCH_BYTES_PER_NODE = 24;

interface Ends {
  readonly hasStart: boolean;
  readonly hasEnd: boolean;
}

export function endsOf({ model }: Derivation, { hasFrom, hasTo }: QueryShape): Ends {
  const isGiven = ({ op, value }: Expr): boolean =>
    op !== "parameter" || (value === FROM ? hasFrom : value !== TO || hasTo);
  return { hasStart: model.startsAt.some(isGiven), hasEnd: model.endsAt.some(isGiven) };
}

/** Whether `to` does nothing but pin the end, so that one search serves all targets. */
export function servesManyTargets({ model }: Derivation): boolean {
  const { startsAt, endsAt } = model;
  const readsTo = namesOf("parameter", [...expressionsOf(model), ...startsAt]).includes(TO);
  return !readsTo && endsAt.length === 1 && endsAt[0].op === "parameter" && endsAt[0].value === TO;
}

export interface ProductUse extends InProduct {
  readonly nodeCount: number;
  /** Whether there is the memory to search it. */
  readonly isSearchable: boolean;
  readonly isSplit?: boolean;
  /** Whether to take the answer from its shortest paths, and whether to take bounds from them. */
  readonly byLegs: boolean;
  readonly byBounds: boolean;
}

export function productUse(
  derivation: Derivation,
  relaxation: Relaxation | undefined,
  { without }: Problem,
  atHand: AtHand,
): ProductUse | undefined {
  const { ranges } = derivation;
  if (!relaxation) return undefined;
  const { positions, states } = relaxation.product.layout;
  const nodeCount = positions * states;
  const isIndexed = !relaxation.product.shared && atHand.hasIndexFor(relaxation);
  const isSearchable = nodeCount * LEAST_SEARCH_BYTES_PER_NODE <= atHand.maxBytes;
  const { perVertex, always } = MOST_SEARCHED_NODES;
  const isSmall = isSearchable && nodeCount <= Math.max(always, perVertex * ranges.schema.vertexCount);
  const byLegs = relaxation.legs !== undefined && (isIndexed || (isSmall && !without.includes("bidirectional")));
  const byBounds = !without.includes("bounds") && (isIndexed || (isSearchable && relaxation.hasMoreState));
  return { derivation, relaxation, isIndexed, nodeCount, isSearchable, isSplit: atHand.isSplit, byLegs, byBounds };
}

export const inProduct = ({ derivation, relaxation, isIndexed }: ProductUse): InProduct => ({
  derivation,
  relaxation,
  isIndexed,
});
export const isOneLeg = ({ byLegs, relaxation }: ProductUse): boolean => byLegs && relaxation.legs?.points.length === 0;
