import type { Schema } from "../../graph/schema.js";
import { call } from "../../spec/core/build.js";
import { directCalls, type Expr, isCallOf, isQueryConstant, namesOf, type Program } from "../../spec/core/core.js";
import { BOTH } from "../../spec/core/direction.js";
import { interval, type Interval } from "../../spec/core/interval.js";
import { incrementOf } from "../../spec/core/linear.js";
import { Ranges } from "../../spec/core/ranges.js";
import { findCaps } from "./caps.js";
import { carryPreviousEdge, carryText } from "./carry.js";
import { readsInfinity, withFunctionRanges } from "./function-ranges.js";
import { type Field, fieldsOf, layOut, type Layout, resourcesAmong } from "./layout.js";
import { withLiveTable } from "./live-table.js";
import { dropSettledFlag, withDeadStatesPruned } from "./liveness.js";
import { COST, eliminate, type Model, modelOf, withLaterCopy, withoutUnusedFunctions } from "./model.js";
import { DOWN, driftOf, monotonicityOf } from "./monotonicity.js";
import { type CycleEffect, cycleEffectOf } from "./negative-cycles.js";
import { findPolarities } from "./polarity.js";
import { dropVertexFixed, extractEnds, extremaToFlags } from "./reduce.js";
import { checkObjective } from "./refusals.js";
import { relax } from "./relax.js";
import { type Relaxations, relaxationsOf } from "./relaxation.js";
import { type Specialization, specialize } from "./specialization.js";
import type { SpeedUp } from "./speed-ups.js";

/** What analysis has found out about one program. It chooses no algorithm: the strategy does. */
export interface Derivation extends Relaxations {
  readonly program: Program;
  readonly model: Model;
  readonly ranges: Ranges;
  /** Ranges that know only the signs of parameters. */
  readonly loose: Ranges;
  readonly layout: Layout;
  /** The least objective that a path of this cost can be extended to; absent if the cost can fall. */
  readonly promise?: Expr;
  /** Whether an infinite objective can be a true value rather than an overflow. */
  readonly mayBeInfinite: boolean;
  /** Set if a cycle might improve the cost without end. */
  readonly cycleEffect?: CycleEffect;
}

function rangesOf(model: Model, outer: Ranges): Ranges {
  return withFunctionRanges([model.cost, ...model.functions], outer);
}

/** Each function dropped may free others, so this repeats until none goes. */
function shrink(model: Model, outer: Ranges): Model {
  const lean = withoutUnusedFunctions(extremaToFlags(dropVertexFixed(model)));
  const pruned = withDeadStatesPruned(lean, rangesOf(lean, outer));
  const leaner = dropSettledFlag(pruned);
  return leaner ? shrink(leaner, outer) : pruned;
}

/** Conditions that only bound the objective from above can read the cost itself, and need no copy in the state. */
function withoutCostCopy(model: Model, ranges: Ranges): Model {
  const copy = model.functions.find(({ name }) => name === model.costOriginal);
  if (!copy || findPolarities(model, ranges).get(copy.name) !== DOWN) return model;
  return eliminate(model, copy, () => call(model.cost), "it is the objective, and is only bounded from above");
}

/** A later objective has no cap, so if a condition wants more of it, its states never end. Apart, each use is finite. */
function withOrderedLaterObjectives(model: Model, outer: Ranges): Model {
  if (model.later.length === 0) return model;
  const ranges = rangesOf(model, outer);
  const [polarities, live] = [findPolarities(model, ranges), ranges.given(model.alive)];
  const names = model.later.flatMap(directCalls).map(({ value }) => value);
  return model.functions
    .filter((f) => names.includes(f.name) && polarities.get(f.name) === BOTH && live.of(call(f)).hi === Infinity)
    .reduce(withLaterCopy, model);
}

function signOf({ lo, hi }: Interval): Interval {
  return interval(lo < 0 ? -Infinity : 0, hi < 0 ? 0 : Infinity);
}

export function derive(
  spec: Program,
  schema: Schema,
  specializations: readonly Specialization[],
  without: readonly SpeedUp[] = [],
): Derivation {
  const { program, facts } = specialize(spec, specializations);
  const outer = new Ranges(schema).with(facts);
  const carried = carryText(carryPreviousEdge(dropVertexFixed(modelOf(program)), outer));
  const shrunk = withOrderedLaterObjectives(extractEnds(shrink(carried, outer)), outer);
  const ranges = rangesOf(shrunk, outer);
  // Grammars and path modes piece paths together, so their states must say everything, with no help from the cost or an order.
  const isPiecewise = program.grammar !== undefined || program.mode !== undefined;
  const lean = withoutUnusedFunctions(isPiecewise ? shrunk : withoutCostCopy(shrunk, ranges));
  checkObjective(lean, ranges, program.objectiveSpan);

  const fields = fieldsOf(lean, findCaps(lean, ranges), ranges);
  const polarities = findPolarities(lean, ranges);
  // A bound that a goal puts on an earlier objective must not make the states endless, even with dominance switched off.
  const needsOrder = ({ range }: Field): boolean => !!program.isSubproblem && !Number.isFinite(range.hi - range.lo);
  const ordered = isPiecewise ? [] : without.includes("dominance") ? fields.filter(needsOrder) : fields;
  const resources = resourcesAmong(ordered, polarities);
  const layout = layOut(fields, resources, ranges);
  const model = withLiveTable(lean, layout.packed, ranges);

  const costNeverFalls = !(monotonicityOf(model.cost, ranges) & DOWN);
  const isKnown = (part: Expr): boolean => isQueryConstant(part) || isCallOf(part, COST);
  const promise = costNeverFalls ? relax(model.finish, "lo", isKnown, ranges) : undefined;
  const mayBeInfinite = readsInfinity([model.cost.base, model.cost.step, model.finish], ranges);
  const loose =
    facts.length === 0 ? ranges : rangesOf(model, outer.with(facts.map(([expr, range]) => [expr, signOf(range)])));
  const cycleEffect = costNeverFalls || schema.acyclic || mayBeInfinite ? undefined : cycleEffectOf(model, ranges);
  const isRelaxable = costNeverFalls && !mayBeInfinite && !isPiecewise;
  const relaxations = isRelaxable && relaxationsOf({ model, layout, polarities, ranges, loose }, without);
  return { program, model, ranges, loose, layout, promise, mayBeInfinite, ...relaxations, cycleEffect };
}

/** Whether a search in order of cost meets the points of the Pareto front in order: no objective may fall as a path grows. */
export function hasOrderedFront({ model, promise, ranges, program }: Derivation): boolean {
  const monotonicities = new Map([model.cost, ...model.functions].map((f) => [f.name, monotonicityOf(f, ranges)]));
  const isOrdered = promise !== undefined && isCallOf(model.finish, COST) && !program.grammar && !program.mode;
  return isOrdered && model.later.every((objective) => !(driftOf(objective, monotonicities, ranges) & DOWN));
}

/** Whether each step adds an amount that does not depend on the cost so far. */
export function addsUp({ model }: Derivation): boolean {
  const increment = incrementOf(model.cost);
  return increment !== undefined && !namesOf("call", [increment]).includes(COST);
}

/** The program as it is written, for any values of its parameters, with no analysis that a fault could hide in. */
export function deriveLiterally(program: Program, schema: Schema): Derivation {
  const outer = new Ranges(schema);
  const model = carryText(carryPreviousEdge(modelOf(program), outer));
  const ranges = rangesOf(model, outer);
  return {
    program,
    model,
    ranges,
    loose: ranges,
    layout: layOut(fieldsOf(model, new Map(), ranges), [], ranges),
    mayBeInfinite: true,
  };
}
