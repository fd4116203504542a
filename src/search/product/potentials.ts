import { JohnsonPotentials } from "../../digraph/johnson.js";
import type { Graph } from "../../graph/graph.js";
import type { Derivation } from "../../plan/derivation/derive.js";
import type { SignedProduct } from "../../plan/derivation/reweight.js";
import { perContext, type SearchContext } from "../core/context.js";
import { LruCache } from "../core/lru-cache.js";
import { buildProductGraph } from "./product-graph.js";

const KEPT_POTENTIALS = 2;

/** Undefined if the spec has a fault on some edge, or the potentials are too large to be exact. */
export function findPotentials(
  graph: Graph,
  derivation: Derivation,
  signed: SignedProduct,
): JohnsonPotentials | undefined {
  const product = buildProductGraph(graph, derivation, signed, Infinity);
  const potentials =
    product && new JohnsonPotentials(product.digraph, product.weights[0], signed.weights[0].type === "int");
  const lowest = derivation.model.cost.type === "int" ? -Number.MAX_SAFE_INTEGER / 2 : -Number.MAX_VALUE;
  return potentials?.values.every((potential) => potential > lowest) ? potentials : undefined;
}

const known = perContext(() => new LruCache<JohnsonPotentials | undefined>(KEPT_POTENTIALS));

export function johnsonPotentials(
  context: SearchContext,
  derivation: Derivation,
  signed: SignedProduct,
): JohnsonPotentials | undefined {
  return known(context).get(signed.key, () =>
    context.limits.exempt(() => findPotentials(context.graph, derivation, signed)),
  );
}
