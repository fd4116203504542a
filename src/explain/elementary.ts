import type { Graph } from "../graph/graph.js";
import type { Derivation } from "../plan/derivation/derive.js";
import { count, section } from "../io/prose.js";
import { decompositionOf, MAX_WIDTH } from "../search/engines/elementary/decomposition.js";
import { MAX_STEPS } from "../search/engines/elementary/walk-relaxation.js";
import type { Mode } from "../search/engines/elementary/instance.js";
import { usableStops } from "../search/engines/elementary/via-stop.js";
import { allowsTables, cyclesAreUseless, startsFromWalks, walksMayBeUnbounded } from "../plan/strategy/elementary.js";
import { MAX_WATCHED } from "../search/engines/elementary/dssr.js";

function aboutTables(derivation: Derivation, mode: Mode, graph?: Graph): string {
  const program = "the dynamic program over a tree decomposition";
  if (!allowsTables(derivation)) return `With a grammar, or an objective that is not a sum, ${program} does not apply.`;
  const subject = mode === "simple" ? "the graph" : "the graph of the edges that meet";
  const promise = "which takes polynomial time for a fixed number of states; it is used while its tables stay small";
  if (!graph) return `If ${subject} has treewidth at most ${MAX_WIDTH}, next comes ${program}, ${promise}.`;
  const tree = decompositionOf(graph, mode);
  return tree
    ? `Here ${subject} has treewidth at most ${tree.width}, so next comes ${program}, ${promise}.`
    : `Here ${subject} is too wide or too large for ${program}.`;
}

function methods(derivation: Derivation, mode: Mode, graph?: Graph): (string | false)[] {
  if (derivation.ranges.schema.acyclic) return ["The graph has no cycles, so the best walk is the answer."];
  if (cyclesAreUseless(derivation)) return ["A cycle never helps this spec, so the best walk is the answer."];
  const { grammar } = derivation.program;
  const withoutWalks = `A cycle may improve a walk without end. ${grammar ? 'Where one does, the status is "limit".' : "Where one can, walks are no guide: only a tree decomposition, or else branch and bound, is used."}`;
  const warning = 'This can take exponential time. A query that is not settled has the status "limit", never a guess.';
  if (!startsFromWalks(derivation)) return [withoutWalks, aboutTables(derivation, mode, graph), warning];
  return [
    grammar
      ? "With a grammar the problem is NP-hard, even on graphs of small treewidth."
      : "A cycle may help a walk to meet this spec. Such problems are NP-hard in general, even for a fixed pattern on a grid.",
    "The best walk is found first, and is the answer if it repeats nothing.",
    usableStops(derivation).length > 0 &&
      "The best two legs to and from a required stop that share no vertex are the answer if they are feasible.",
    aboutTables(derivation, mode, graph),
    `Failing that, the walk is solved again with limits on up to ${MAX_WATCHED} ${mode === "simple" ? "vertices" : "edges"} that repeat.` +
      (grammar ? "" : ` Last comes branch and bound, until the timeout or else for ${count(MAX_STEPS)} steps.`),
    walksMayBeUnbounded(derivation) && withoutWalks,
    warning,
  ];
}

/** Nothing if the derivation has no path mode. */
export function modeSection(derivation: Derivation, graph?: Graph): string {
  const { mode } = derivation.program;
  return mode ? section(mode === "simple" ? "Simple paths" : "Trails", methods(derivation, mode, graph)) : "";
}
