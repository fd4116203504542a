// The engines for `simple(x)`, `trail(x)` and `cycle(x)`, cheapest first, by what a spec lets them rely on.
import { call } from "../../spec/core/build.js";
import { isCallOf, type Program, Reads } from "../../spec/core/core.js";
import { incrementOf } from "../../spec/core/linear.js";
import { closedWalksOf } from "../derivation/closed-walks.js";
import { addsUp, type Derivation } from "../derivation/derive.js";
import { COST } from "../derivation/model.js";
import { DOWN, monotonicityOf } from "../derivation/monotonicity.js";
import type { Problem } from "../derivation/problem.js";
import { findRequiredStops, type RequiredStop } from "../derivation/stops.js";
import { servesManyTargets } from "./product-use.js";
import type { AtHand, QueryShape, Strategy } from "./strategy.js";
import { walkStrategy } from "./walks.js";

/** How far branch and bound goes when no timeout ends it, and when it is only given a first try. */
const MAX_STEPS = 100_000_000;
const TRIAL_STEPS = 200_000;
/** About how much longer a step takes when its label is parsed too. */
const STEPS_PER_PARSED_STEP = 20;

/** Whether cutting a cycle out of a walk never does harm, so that the mode costs nothing. */
function cyclesAreUseless({ model, program, promise }: Derivation, functionsAside = 0): boolean {
  return model.functions.length === functionsAside && !program.grammar && promise !== undefined;
}

/** Whether a path's cost can be added up from its pieces, and nothing but its state is needed to judge it. */
function allowsTables(derivation: Derivation): boolean {
  const { grammar, mode } = derivation.program;
  return !grammar && mode !== "cycle" && addsUp(derivation);
}

/** Whether going round a cycle might improve the objective without end, so that there may be no best walk. */
function walksMayBeUnbounded({ model, ranges, promise, cycleEffect }: Derivation): boolean {
  return (
    !promise && !ranges.schema.acyclic && (cycleEffect !== undefined || ranges.of(call(model.cost)).lo === -Infinity)
  );
}

/** Whether to start from the best walk. If it may be unbounded, the search must be sure to tell, or be the only way. */
function startsFromWalks(derivation: Derivation): boolean {
  if (!walksMayBeUnbounded(derivation) || derivation.program.grammar) return true;
  return derivation.cycleEffect?.kind === "sum" && !walksMayBeEndless(derivation);
}

/** Whether cycles might lead to ever new states, so that a search for walks might not end. */
function walksMayBeEndless({ layout, ranges }: Derivation): boolean {
  return layout.wide.some((field) => field.cap === Infinity || (monotonicityOf(field, ranges) & DOWN) !== 0);
}

/** The stops that Suurballe's algorithm can use: none unless the objective is a sum of weights that are never negative. */
function usableStops(derivation: Derivation): RequiredStop[] {
  const { model, program, promise, mayBeInfinite } = derivation;
  const increment = incrementOf(model.cost);
  const isPlainSum = increment && !(increment.reads & Reads.PATH) && isCallOf(model.finish, COST) && promise;
  const applies = isPlainSum && !mayBeInfinite && program.mode !== "trail" && !program.grammar;
  return applies ? findRequiredStops(derivation, model.functions) : [];
}

function branchAndBound(derivation: Derivation, isTrial: boolean, { hasTimeout }: AtHand): Strategy {
  const most = isTrial ? TRIAL_STEPS : hasTimeout ? Infinity : MAX_STEPS;
  const maxSteps = derivation.program.grammar ? most / STEPS_PER_PARSED_STEP : most;
  return [{ engine: "branch-and-bound", derivation, maxSteps, isTrial }];
}

function tables(derivation: Derivation): Strategy {
  return allowsTables(derivation) ? [{ engine: "tree-decomposition", derivation }] : [];
}

function repairs(program: Program, derivation: Derivation, atHand: AtHand): Strategy {
  const stops = usableStops(derivation);
  const cutting: Strategy = program.grammar ? [] : [{ engine: "cycle-cutting", derivation }];
  const suurballe: Strategy = stops.length > 0 ? [{ engine: "suurballe", derivation, stops }] : [];
  return [
    ...cutting,
    ...(atHand.modeMethod === "watch" ? [] : [...suurballe, ...tables(derivation)]),
    { engine: "decremental-relaxation", derivation, program },
    ...branchAndBound(derivation, false, atHand),
  ];
}

export function elementaryStrategy(given: Program, problem: Problem, shape: QueryShape, atHand: AtHand): Strategy {
  if (given.mode === "cycle" && shape.wants === "many") return [];
  const program = given.mode === "cycle" ? closedWalksOf(given, shape.hasFrom, shape.hasTo) : given;
  const derivation = problem.derive(program);
  const cycles = derivation.ranges.schema.acyclic ? "none" : cyclesAreUseless(derivation) ? "useless" : "useful";
  const withoutWalks = [...tables(derivation), ...branchAndBound(derivation, false, atHand)];
  const fromWalks = (asked: QueryShape): Strategy => {
    const walks = walkStrategy({ ...program, mode: undefined }, problem, asked, atHand);
    const mayFail = cycles !== "none" && shape.wants === "best";
    const needsPairs = cycles === "useful" && shape.wants === "many";
    const fallbacks = {
      ifRepeats: mayFail && cycles === "useful" ? repairs(program, derivation, atHand) : [],
      ifUnbounded: mayFail && walksMayBeUnbounded(derivation) ? withoutWalks : [],
      ifFault: mayFail ? branchAndBound(derivation, true, atHand) : [],
      forEachPair: needsPairs ? elementaryStrategy(program, problem, { ...shape, wants: "best" }, atHand) : [],
    };
    return walks.length > 0 ? [{ engine: "walk-relaxation", derivation, walks, cycles, ...fallbacks }] : [];
  };
  if (shape.wants === "ranked") {
    if (cycles === "none") return fromWalks(shape);
    // Only at a few junctions can a cycle help to keep the rules of the road, so few walks have to be passed over.
    const seldomHelps = cyclesAreUseless(derivation, derivation.layout.junction ? 1 : 0);
    return program.mode === "simple" && seldomHelps ? fromWalks({ ...shape, isSimple: true }) : [];
  }
  const isFallingGrammar = program.grammar !== undefined && !derivation.promise;
  const mayBeEndless = cycles !== "none" && (walksMayBeEndless(derivation) || isFallingGrammar);
  if (shape.wants === "many") {
    if (shape.hasPositionTargets && cycles === "useful") return [];
    return !servesManyTargets(derivation) || mayBeEndless || walksMayBeUnbounded(derivation) ? [] : fromWalks(shape);
  }
  const forced = atHand.modeMethod;
  if (forced === "branches") return branchAndBound(derivation, false, atHand);
  if (forced === "tables" || !startsFromWalks(derivation)) return withoutWalks;
  return [...(mayBeEndless ? branchAndBound(derivation, true, atHand) : []), ...fromWalks(shape)];
}
