// Totals and flows for a search to selected nodes, whose paths are arcs of the graph or of a hierarchy between parts.
import type { ManySearch } from "../../digraph/digraph.js";
import { loadsOn } from "../../digraph/trees.js";
import type { Part } from "../../graph/graph.js";
import type { Hierarchy } from "../../hierarchy/hierarchy.js";
import { HierarchyManySearch } from "../../hierarchy/many-search.js";
import { sumsOnShortcuts } from "../../hierarchy/shortcut-sums.js";
import type { Carrier } from "../core/carrier.js";
import type { Summand } from "../core/summands.js";

type Parts = readonly (readonly Part[])[];

/** How the paths go on beyond the search's own. */
export interface Fringe {
  /** By source, and by selected node. */
  readonly first: Parts;
  readonly last: Parts;
  /** By target: the selected node that its path ends by, or -1. Absent if they are the same. */
  readonly best?: Int32Array;
}

/** A search keeps what it has worked out for one such function, so each summand must have only one. */
const amounts = new WeakMap<Summand, Map<Hierarchy | undefined, (arc: number) => number>>();

function amountsOf(summand: Summand, hierarchy?: Hierarchy): (arc: number) => number {
  const known = amounts.get(summand) ?? new Map<Hierarchy | undefined, (arc: number) => number>();
  if (!known.has(hierarchy)) {
    const counts = hierarchy ? sumsOnShortcuts(hierarchy, summand.counts) : summand.counts;
    amounts.set(
      summand,
      known.set(hierarchy, (arc) => counts[arc]),
    );
  }
  return known.get(hierarchy) as (arc: number) => number;
}

export function selectionCarrier(search: ManySearch, { first, last, best }: Fringe): Carrier {
  const hierarchy = search instanceof HierarchyManySearch ? search.hierarchy : undefined;
  return {
    sums(summand) {
      const over = (parts: readonly Part[]): number => {
        let sum = 0;
        for (const { whole, from, to } of parts) sum += summand.of(whole, from, to);
        return sum;
      };
      const sums = search.sums(amountsOf(summand, hierarchy), first.map(over));
      if (!best) return sums;
      const byTarget = new Float64Array(best.length);
      for (let i = 0; i < best.length; i++) byTarget[i] = best[i] < 0 ? NaN : sums[best[i]] + over(last[best[i]]);
      return byTarget;
    },
    load(demand, flows) {
      const onParts = (parts: readonly Part[], amount: number): void =>
        flows.addAlong(
          parts.map(({ whole }) => whole),
          amount,
        );
      const bySelected = best ? new Float64Array(last.length) : demand;
      best?.forEach((entry, i) => entry >= 0 && onParts(last[entry], (bySelected[entry] = demand[i])));
      const tree = search.tree();
      const [{ parent, arc }, loads, byArc] = [tree, loadsOn(tree, bySelected), flows.loadsIn(hierarchy)];
      for (let node = 0; node < parent.length; node++) {
        if (parent[node] < 0) onParts(first[arc[node]], loads[node]);
        else byArc[arc[node]] += loads[node];
      }
    },
  };
}
