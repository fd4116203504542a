// A strategy says which engines answer a query. It is data: running, explaining and indexing all read the same value.
import type { Program } from "../../spec/core/core.js";
import type { Combination, TotalOf } from "../derivation/combined-weight.js";
import type { Criteria } from "../derivation/criteria.js";
import type { Derivation } from "../derivation/derive.js";
import type { Guide } from "../derivation/guide.js";
import type { Ladder, SignedLadder } from "../derivation/ladders.js";
import type { Unfolding } from "../derivation/legs.js";
import type { Logarithms } from "../derivation/logarithms.js";
import type { Pricing } from "../derivation/pricing.js";
import type { Relaxation } from "../derivation/relaxation.js";
import type { SignedProduct } from "../derivation/reweight.js";
import type { Sharing } from "../derivation/sharing.js";
import type { RequiredStop } from "../derivation/stops.js";
import type { KernelDesign } from "./kernel.js";

/** Engines in the order in which they are tried. One that declines leaves the query to the next. */
export type Strategy = readonly Step[];

/** All that a strategy may know of a query, beside the class of its parameters. */
export interface QueryShape {
  /** The best path, a Pareto front, the best paths in order, or the best path to each of many targets. */
  readonly wants: "best" | "front" | "ranked" | "many";
  readonly hasFrom: boolean;
  readonly hasTo: boolean;
  readonly hasMaxCost?: boolean;
  readonly epsilon?: number;
  readonly costOnly?: boolean;
  /** What must be carried along the paths, even if only costs are shown. */
  readonly carries?: "totals" | "flows";
  /** Whether a query that meets a limit is to give the best path so far. */
  readonly bestFound?: boolean;
  /** How many paths are ranked at most, or how many targets there are. */
  readonly count?: number;
  /** Whether ranked paths are compared for ties. */
  readonly tellsTies?: boolean;
  /** The share of each earlier ranked path that a later one may have in common with it, if that is limited. */
  readonly overlap?: number;
  /** Whether ranked paths must not visit a vertex twice. */
  readonly isSimple?: boolean;
  /** Whether they must not turn back in mid-street. */
  readonly avoidsUTurns?: boolean;
  /** Whether some of many targets are positions on edges, at which the graph is not split yet. */
  readonly hasPositionTargets?: boolean;
}

export interface AtHand {
  /** The memory for one search. */
  readonly maxBytes: number;
  readonly hasTimeout?: boolean;
  /** Whether edges are split for each query. The product graph is then that of the whole edges. */
  readonly isSplit?: boolean;
  hasIndexFor(weighed: Relaxation | Criteria): boolean;
  /** Whether the index has a node for each edge, as all had that were built for turn bans by the first release. */
  readonly hasIndexOverEdges?: boolean;
  /** Whether the junction automaton forbids every U-turn in mid-street that could lower a distance there. */
  knowsAllDodges(relaxation: Relaxation): boolean;
  /** Johnson's potentials by vertex; undefined if there are none that are exact. */
  potentialsOf(derivation: Derivation, signed: SignedProduct): Float64Array | undefined;
  readonly totalOf: TotalOf;
  /** These two overrule a choice, so that tests reach every engine on small graphs. */
  readonly store?: "hashed";
  readonly modeMethod?: "tables" | "watch" | "branches";
}

interface Derived {
  readonly derivation: Derivation;
}

/** A step that reads distances in the product graph, from searches of it or from the index. */
export interface InProduct extends Derived {
  readonly relaxation: Relaxation;
  readonly isIndexed: boolean;
}

export interface KernelStep extends Derived {
  readonly engine: "dijkstra" | "label-setting" | "topological-order" | "label-correcting";
  readonly kernel: KernelDesign;
}

export interface AStarStep extends InProduct {
  readonly engine: "constrained-astar";
  readonly kernel: KernelDesign;
  readonly isLagrangian: boolean;
  /** Set if the search keeps to a corridor, and puts prices on these limits there. */
  readonly pricing?: Pricing;
  /** The further bounds that an index holds, or that it would. */
  readonly ladders: readonly Ladder[];
  /** Set if it declines after so many labels. */
  readonly maxLabels?: number;
}

export interface ParetoStep extends InProduct {
  readonly engine: "pareto-hierarchy";
  readonly criteria: Criteria;
  readonly ladders: readonly SignedLadder[];
  readonly isLagrangian: boolean;
}

export interface UnfoldedStep extends Derived {
  readonly engine: "unfolded-waypoints";
  readonly unfolding: Unfolding;
}

export interface JohnsonStep extends Derived {
  readonly engine: "johnson";
  readonly signed: SignedProduct;
  readonly reweighted: Strategy;
}

export interface LogarithmStep {
  readonly engine: "logarithms";
  readonly program: Program;
  readonly logarithms: Logarithms;
  readonly summed: Strategy;
  /** Whether the cost comes from the sum, since unpacking an index's path to multiply along takes longer than finding it. */
  readonly skipsPaths: boolean;
}

export interface CombinedStep {
  readonly engine: "combined-weight";
  readonly combination: Combination;
  readonly combined: Strategy;
}

export interface EarleyStep extends Derived {
  readonly engine: "earley-knuth";
  /** Whether the parts of a path have costs of their own, which may fall, or costs that depend on what precedes them. */
  readonly costs: "separate" | "falling" | "dependent";
}

/** Finds the best walk, with no regard to `simple(x)` or `trail(x)`. */
export interface WalkRelaxationStep extends Derived {
  readonly engine: "walk-relaxation";
  readonly walks: Strategy;
  /** Whether walks have no cycles, have none that cannot be cut out, or may need theirs. */
  readonly cycles: "none" | "useless" | "useful";
  readonly ifRepeats: Strategy;
  readonly ifUnbounded: Strategy;
  /** Walks can overflow, or fill the memory, on a graph that has few paths. */
  readonly ifFault: Strategy;
  /** Among many targets, for each whose walk repeats itself. */
  readonly forEachPair: Strategy;
}

/** Solves without the rules of the road that would need much state, and with them where the answer breaks one. */
export interface RuleRelaxationStep {
  readonly engine: "rule-relaxation";
  readonly relaxed: Strategy;
  readonly exact: Strategy;
  /** Accepts the paths that keep those rules; absent if that against U-turns is the only one. */
  readonly test?: Derivation;
  /** Whether only costs are wanted, and the rules cannot raise them. */
  readonly trustsCosts: boolean;
}

export interface RankingStep extends InProduct {
  readonly engine: "eppstein-sidetracks" | "yen";
  readonly avoidsUTurns: boolean;
}

export interface SuurballeStep extends Derived {
  readonly engine: "suurballe";
  readonly stops: readonly RequiredStop[];
}

export interface DssrStep extends Derived {
  readonly engine: "decremental-relaxation";
  /** As it was before any parameter was filled in. */
  readonly program: Program;
}

export interface BranchAndBoundStep extends Derived {
  readonly engine: "branch-and-bound";
  readonly maxSteps: number;
  /** A trial declines past its steps. Otherwise the query ends there. */
  readonly isTrial: boolean;
}

/** Looks for good paths, and for a bound that proves one the best, in turns with the exact search. */
export interface LocalSearchStep {
  readonly engine: "local-search";
  readonly exact: Strategy;
  /** For each case. */
  readonly guides: readonly Guide[];
  /** The steps that it gets for each of the exact search, while it makes gains. */
  readonly share: number;
  readonly epsilon: number;
}

/** A goal that takes many searches. The later ones have parameters of their own, and so strategies of their own. */
export interface GoalStep {
  readonly engine: "lexicographic" | "pareto-boxes" | "trie-exclusion";
  readonly cases: readonly Program[];
  readonly first: Strategy;
}

export interface OverlapStep extends Omit<GoalStep, "engine"> {
  readonly engine: "limited-overlap";
  readonly overlap: number;
  readonly sharing: Sharing;
}

export type Step =
  | KernelStep
  | AStarStep
  | ParetoStep
  | JohnsonStep
  | LogarithmStep
  | CombinedStep
  | EarleyStep
  | WalkRelaxationStep
  | SuurballeStep
  | DssrStep
  | BranchAndBoundStep
  | GoalStep
  | LocalSearchStep
  | OverlapStep
  | (InProduct & { readonly engine: "bidirectional-dijkstra" | "contraction-hierarchy" | "waypoints" })
  | (InProduct & { readonly engine: "bidirectional-bottleneck" | "bottleneck-hierarchy" })
  | (InProduct & { readonly engine: "many-to-many-buckets" | "rphast" | "one-to-many-dijkstra" })
  | UnfoldedStep
  | RuleRelaxationStep
  | RankingStep
  | (Derived & { readonly engine: "cycle-cutting" | "tree-decomposition" })
  | { readonly engine: "union"; readonly cases: readonly Strategy[] };

/** The strategies within a step. The first is the one that it starts with. */
export function strategiesIn(step: Step): readonly Strategy[] {
  switch (step.engine) {
    case "johnson":
      return [step.reweighted];
    case "logarithms":
      return [step.summed];
    case "combined-weight":
      return [step.combined];
    case "walk-relaxation":
      return [step.walks, step.ifRepeats, step.ifUnbounded, step.ifFault, step.forEachPair];
    case "rule-relaxation":
      return [step.relaxed, step.exact];
    case "local-search":
      return [step.exact];
    case "union":
      return step.cases;
    default:
      return "first" in step ? [step.first] : [];
  }
}

/** Every step, each before those within it. */
export function allSteps(strategy: Strategy): Step[] {
  return strategy.flatMap((step) => [step, ...strategiesIn(step).flatMap(allSteps)]);
}

/** The first step, the first within that, and so on. */
export function leadingSteps([step]: Strategy): Step[] {
  return step ? [step, ...leadingSteps(strategiesIn(step)[0] ?? [])] : [];
}

export function readsIndex(step: Step): step is Step & InProduct {
  return "isIndexed" in step && step.isIndexed;
}

/** Whether the step finds a path so quickly that replaying it on the spec would add more than a twentieth. */
export function outrunsReplay(step: Step): boolean {
  return (
    step.engine === "eppstein-sidetracks" ||
    step.engine === "yen" ||
    (readsIndex(step) && step.engine !== "constrained-astar" && step.engine !== "pareto-hierarchy")
  );
}

const isRelaxation = (engine: Step["engine"]): boolean => engine === "walk-relaxation" || engine === "rule-relaxation";
const neverSearches = (engine: Step["engine"]): boolean =>
  isRelaxation(engine) || engine === "logarithms" || engine === "combined-weight";

/** Whether a bound from a search within the step holds for its own program: they have its costs, and all of its paths. */
export function keepsBounds(step: Step): boolean {
  return (
    strategiesIn(step).length === 0 ||
    isRelaxation(step.engine) ||
    ["lexicographic", "local-search"].includes(step.engine)
  );
}

/** What a query is counted under. A step that only hands it on is named together with the one within that answers. */
export function engineName({ engine }: Step, inner?: string): string {
  if (engine === "local-search") return inner || engine;
  return inner && (engine === "johnson" || neverSearches(engine)) ? `${engine}+${inner}` : engine;
}

/** Every name that a query may be counted under, with the step that then answers. The usual one comes first. */
export function answeringSteps(strategy: Strategy): Map<string, Step> {
  const named = new Map<string, Step>();
  for (const step of strategy) {
    const inner = strategiesIn(step).flatMap((within) => [...answeringSteps(within)]);
    const mayAnswerAlone = !neverSearches(step.engine);
    for (const [name, last] of [...inner, ...(mayAnswerAlone ? [["", step] as const] : [])]) {
      const whole = engineName(step, name);
      if (!named.has(whole)) named.set(whole, whole === step.engine ? step : last);
    }
  }
  return named;
}

/** A field that a large parameter bounds has far more. */
const MOST_GENERAL_STATES = 2 ** 16;

/** Whether it does as well as one for narrower ranges of the parameters could: it has bounds, and no state that they size. */
export function servesAnyMagnitude(strategy: Strategy): boolean {
  const last = leadingSteps(strategy).at(-1);
  const isSmall = (step: Step): boolean =>
    !("derivation" in step) || step.derivation.layout.states <= MOST_GENERAL_STATES;
  return last !== undefined && "relaxation" in last && allSteps(strategy).every(isSmall);
}
