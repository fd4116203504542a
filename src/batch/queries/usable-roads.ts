import type { Graph } from "../../graph/graph.js";
import { turnRows } from "../../graph/turns.js";
import type { Passage } from "../../places/location.js";
import type { Locator } from "../../places/locator.js";
import type { Roads } from "../../places/roads.js";
import type { Plan } from "../../plan/plan.js";
import type { ParameterValue } from "../../search/core/answers.js";
import { edgeFilterOf } from "../../search/edge-filter.js";

/** Each may hold an array as large as the graph. */
const MOST_KEPT = 4;

function turnTest(graph: Graph, { cases }: Plan): Passage["mayTurn"] {
  const column = cases[0].rules?.junctions.bannedColumn;
  if (column === undefined) return undefined;
  const [{ values }, rowOf] = [graph.turnColumns![column], turnRows(graph)];
  return (before, after) => values[rowOf(before, after)] === 0;
}

/** The roads that a plan allows. Values that differ only in what rules out no edge, such as a budget, share theirs. */
export function usableRoads(graph: Graph, plan: Plan, locator: Locator): (values: readonly ParameterValue[]) => Roads {
  const filter = edgeFilterOf(graph, plan);
  const mayTurn = turnTest(graph, plan);
  if (!filter) {
    const all = locator.roads({ mayTurn });
    return () => all;
  }
  const kept: { values: readonly ParameterValue[]; roads: Roads }[] = [];
  return (values) => {
    const known = kept.find((each) => filter.reads.every((i) => each.values[i] === values[i]));
    if (known) return known.roads;
    const roads = locator.roads({ isUsable: filter(values), mayTurn });
    kept.length = Math.min(kept.unshift({ values, roads }), MOST_KEPT);
    return roads;
  };
}
