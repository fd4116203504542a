// Each step of a strategy in words. The first paragraph stands alone where the step is only a fallback.
import type { Graph } from "../graph/graph.js";
import { count } from "../io/prose.js";
import type { Derivation } from "../plan/derivation/derive.js";
import type { Legs } from "../plan/derivation/legs.js";
import type { EarleyStep, KernelStep, ParetoStep, Step, WalkRelaxationStep } from "../plan/strategy/strategy.js";
import { productiveRules } from "../search/engines/earley/dotted-rules.js";
import { LONGEST_PRINTED } from "../search/engines/earley/ropes.js";
import { decompositionOf, MAX_WIDTH } from "../search/engines/elementary/decomposition.js";
import { MAX_WATCHED } from "../search/engines/elementary/dssr.js";
import { modeOf } from "../search/engines/elementary/instance.js";
import { findAll, type GrammarCondition } from "../spec/core/core.js";
import { textOf } from "../spec/core/source.js";
import { aboutAStar, BY_QUERY } from "./astar.js";
import { aboutFront, aboutStore, type Paragraphs, productName } from "./searches.js";

function aboutStops(legs: Legs | undefined): string[] {
  const byId = findAll(legs?.points ?? [], ({ op, reads }) => op === "vertexWithId" && reads === 0);
  return [
    ...(byId.length > 0 ? ["Vertices that the spec names by id are stops too (named-stops)."] : []),
    ...(legs?.isHarmless ? [] : ["If passing a stop by chance spoils that path, the next engine answers."]),
  ];
}

const ORDERS = {
  dijkstra: "Dijkstra's algorithm, cheapest path first, since the objective never falls as a path grows.",
  "label-setting":
    "Dijkstra's algorithm on labels, cheapest path first, keeping at each vertex those that no other dominates.",
  "topological-order": "One pass over the vertices in topological order, since the graph is a DAG: it has no cycle.",
  "label-correcting":
    "Label-correcting search, which extends a path again whenever a cheaper one replaces it, since the objective can fall.",
};

function aboutKernel({ engine, derivation, kernel }: KernelStep): Paragraphs {
  const { cycleEffect } = derivation;
  return [
    ORDERS[engine],
    aboutStore(derivation, kernel),
    aboutFront(derivation),
    cycleEffect !== undefined &&
      'A query is "unbounded" if a feasible path can go round a cycle that improves the objective on every lap.',
    cycleEffect?.kind === "product" && "That includes a product that comes ever closer to zero.",
  ];
}

function aboutShortcuts({ criteria, relaxation, isLagrangian }: ParetoStep): Paragraphs {
  const { shape, later, ceilings } = criteria;
  return [
    `Pareto shortcuts: the index has every way through ${productName(relaxation)} that no other beats in all that the spec reads, so they hold for any values of the parameters.`,
    shape.hasGauge && "A number that has a floor, or is reset on the way, crosses a shortcut in one step too.",
    later
      ? "One search on labels, over those shortcuts, finds the whole front."
      : "The cheapest path over them is tried first. If it breaks a limit, A* on labels searches wider and wider regions around it.",
    isLagrangian &&
      ceilings.some(({ column }) => column < shape.sums) &&
      "Prices on the limits give it bounds, and drop shortcuts.",
  ];
}

function aboutEarley({ derivation, costs }: EarleyStep): Paragraphs {
  const { grammar, span } = derivation.program.grammar as GrammarCondition;
  const rules = productiveRules(grammar);
  const size = `${count(rules.length)} ${rules.length === 1 ? "rule" : "rules"}`;
  return [
    `Knuth's generalisation of Dijkstra's algorithm, over Earley items, since ${textOf(span)} is searched as a grammar, of ${size}.`,
    !rules.some(({ head }) => head === 0) && "The grammar derives no word, so no path meets it.",
    "A nonterminal is tried only where a path from the start needs it.",
    {
      falling:
        'The objective can fall, so derivations are improved in rounds. A query is "unbounded" if a part of a feasible derivation improves it and can be repeated.',
      separate:
        "The objective is a sum, so it is tried once from each vertex and state. At worst, the time is cubic in the number of those that are reached.",
      dependent:
        'What a part of a path costs depends on what comes before it, so a nonterminal may be tried many times from one vertex. The answer is exact, but the time can be exponential, and a query may end in "limit".',
    }[costs],
    `A path of more than ${count(LONGEST_PRINTED)} edges gets its cost and a message.`,
  ];
}

const MAY_BE_EXPONENTIAL =
  'This can take exponential time. A query that is not settled has the status "limit", never a guess.';

function aboutWalks({ derivation, cycles, ifUnbounded }: WalkRelaxationStep): Paragraphs {
  if (cycles === "none") return ["The graph has no cycles, so the best walk is the answer."];
  if (cycles === "useless") return ["A cycle never helps this spec, so the best walk is the answer."];
  return [
    "The best walk is found first, and is the answer if it repeats nothing.",
    derivation.program.grammar
      ? "With a grammar the problem is NP-hard, even on graphs of small treewidth."
      : "A cycle may help a walk to meet this spec. Such problems are NP-hard in general, even for a fixed pattern on a grid.",
    ifUnbounded.length > 0 && "A cycle may improve a walk without end. Where one does, walks are no guide.",
    MAY_BE_EXPONENTIAL,
  ];
}

function aboutTables(derivation: Derivation, graph?: Graph): string {
  const mode = modeOf(derivation);
  const program = "Barrett, Jacob and Marathe's dynamic program over a tree decomposition";
  const subject = mode === "simple" ? "the graph" : "the graph of the edges that meet";
  const tree = graph && decompositionOf(graph, mode);
  if (graph && !tree) return `${program} declines: ${subject} is too wide or too large.`;
  return `${program}, ${tree ? "since" : "if"} ${subject} has treewidth at most ${tree?.width ?? MAX_WIDTH}. It is used while its tables stay small.`;
}

/** With the graph, it can also say whether a tree decomposition applies. */
export function describeStep(step: Step, graph?: Graph): Paragraphs {
  switch (step.engine) {
    case "dijkstra":
    case "label-setting":
    case "topological-order":
    case "label-correcting":
      return aboutKernel(step);
    case "bidirectional-dijkstra":
      return [
        `Dijkstra's algorithm from both ends, since the spec is a plain shortest path in ${productName(step.relaxation)}.`,
        step.relaxation.product.shared !== undefined && BY_QUERY,
      ];
    case "contraction-hierarchy":
      return [`A query of the index, since the spec is a plain shortest path in ${productName(step.relaxation)}.`];
    case "bidirectional-bottleneck":
      return [
        `A search from both ends, since the spec is a bottleneck path in ${productName(step.relaxation)}.`,
        "Each end takes all edges up to one level, which rises only when an end is shut in.",
      ];
    case "bottleneck-hierarchy":
      return [`A query of the index, since the spec is a bottleneck path in ${productName(step.relaxation)}.`];
    case "waypoints":
      return [
        `The answer is a chain of shortest paths in ${productName(step.relaxation)}, from stop to stop in the best order.`,
        step.isIndexed
          ? "Each is read from the index."
          : "Each is found by Dijkstra's algorithm: from both ends, or once for all legs from a stop.",
        ...aboutStops(step.relaxation.legs),
      ];
    case "unfolded-waypoints":
      return [
        "The graph is paired with all of the state but that of the stops, once for each query.",
        "The answer is a chain of shortest paths in that, from stop to stop in the best order.",
        ...aboutStops(step.unfolding.legs),
      ];
    case "constrained-astar":
      return aboutAStar(step);
    case "pareto-hierarchy":
      return aboutShortcuts(step);
    case "many-to-many-buckets":
      return [
        "Each target leaves its distances in buckets up the index's hierarchy, where the search from each source finds them.",
      ];
    case "rphast":
      return ["RPHAST: from each source, one sweep down the part of the index's hierarchy that is above the targets."];
    case "one-to-many-dijkstra":
      return ["Dijkstra's algorithm from each source, as far as the edges that the targets lie on."];
    case "rule-relaxation":
      return [
        `The search leaves out ${step.test ? "the rules of the road that would need much state" : "the ban on U-turns in mid-street, except where one could dodge another ban"}. If its answer breaks a rule, it is repeated with all of them.`,
      ];
    case "eppstein-sidetracks":
    case "yen":
      return [
        step.engine === "yen"
          ? "Yen's algorithm, over sidetracks: a spur search runs only where the tree of shortest paths would repeat a vertex."
          : "Eppstein's sidetracks: each path is an earlier one up to some node, one other edge, and then the tree of shortest paths to the target.",
        `The tree is read off ${step.isIndexed ? "the index" : `one backward search of ${productName(step.relaxation)}`}.`,
      ];
    case "johnson":
      return [
        step.signed.isExact
          ? 'Johnson\'s reweighting. A query with an improving cycle between its ends is "unbounded", with no search.'
          : "Johnson's reweighting, for a query with no improving cycle between its ends.",
        "An edge may improve the objective. Bellman-Ford's algorithm runs once, and gives each vertex a potential that makes up for this. The search is then on weights that are never negative.",
      ];
    case "logarithms":
      return [
        "No factor improves the product, so the search is for the least sum of their logarithms.",
        "The cost is then multiplied out along the path.",
      ];
    case "earley-knuth":
      return aboutEarley(step);
    case "walk-relaxation":
      return aboutWalks(step);
    case "cycle-cutting":
      return ["The best walk with its cycles cut out, if that is feasible and no dearer."];
    case "suurballe":
      return [
        "Suurballe's algorithm: the best two legs to and from a required stop that share no vertex, if they are feasible.",
      ];
    case "tree-decomposition":
      return [aboutTables(step.derivation, graph), MAY_BE_EXPONENTIAL];
    case "decremental-relaxation":
      return [
        `Decremental state-space relaxation: the walk is solved again with limits on up to ${MAX_WATCHED} ${modeOf(step.derivation) === "trail" ? "edges" : "vertices"} that repeat.`,
      ];
    case "branch-and-bound":
      return [
        `Branch and bound over all paths, ${step.maxSteps < Infinity ? `for up to ${count(step.maxSteps)} steps` : "until the timeout"}.`,
        MAY_BE_EXPONENTIAL,
      ];
    case "local-search":
      return [
        "Simulated annealing replaces stretches of a path by detours, and the Lagrangian dual bounds the optimum. A path that meets the bound is the answer.",
        "It takes turns with the exact search that follows, once that proves long.",
      ];
    case "union":
      return [
        `The constraint has ${step.cases.length} cases. Each is searched, and the best of their paths is the answer.`,
      ];
    case "combined-weight":
      return [
        "The objectives are sums of whole counts, so one search takes them in order, as the digits of a combined weight.",
        "No later total of a best path is large enough to carry into the digit before it.",
      ];
    case "lexicographic":
      return [
        "Each objective has a search of its own, among the paths that are best in those before it.",
        "What follows is the first.",
      ];
    case "pareto-boxes":
      return [
        "The front is found a point at a time: each is the best path, taking the objectives in order, among those that no known point beats.",
        'If any objective can be improved without end, the status is "unbounded".',
        "That takes several searches for each point. What follows is the search for the first objective alone.",
      ];
    case "limited-overlap":
      return [
        `The spec is searched again for each alternative, which may share at most ${step.overlap} of each earlier path's ${step.sharing.measure}.`,
        step.sharing.measure !== "cost" && "The objective is not a sum, so no part of it belongs to an edge.",
        "Each earlier path is one more budget, so later searches take longer. What follows is the search for the first.",
      ];
    case "trie-exclusion":
      return [
        "The spec is searched again for each path, with those listed so far ruled out by a trie.",
        "The time grows with the square of their number. What follows is the search for the first.",
      ];
  }
}
