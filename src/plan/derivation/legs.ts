// Specs whose best path is a chain of shortest paths between stops.
import { allOf, call } from "../../spec/core/build.js";
import { conjuncts, type Expr, isCallOf, namesOf, Reads } from "../../spec/core/core.js";
import { incrementOf } from "../../spec/core/linear.js";
import { MAX_UNORDERED_STOPS } from "../../spec/core/op-visits.js";
import type { Ranges } from "../../spec/core/ranges.js";
import type { Analysis } from "./analysis.js";
import { type Field, type Layout, layOut } from "./layout.js";
import { choicesOf, COST, type Model } from "./model.js";
import { UP } from "./monotonicity.js";
import { findPolarities } from "./polarity.js";
import type { ProductModel } from "./product-model.js";
import { relax } from "./relax.js";
import { effectOf, fieldsIn, type Laid, mustBeFull, pointsOf, readsOnly, stopFieldsOf } from "./stop-state.js";
import { findRequiredStops, type RequiredStop } from "./stops.js";

/** The spec is a shortest path, or a chain of them between `points`: the vertices, or lists of them, where `flags` change. */
export interface Legs {
  readonly flags: Layout;
  readonly points: readonly Expr[];
  readonly required: readonly RequiredStop[];
  /** Whether a leg may pass any stop by chance. */
  readonly isHarmless: boolean;
  /** Whether the flags alone decide if a path is feasible, so that one with a free end ends at a stop. */
  readonly endsAnywhere: boolean;
}

/** Legs through the graph paired with `rest`, which is the spec without its stops. It may read parameters. */
export interface Unfolding {
  readonly legs: Legs;
  readonly rest: Pick<Laid, "model" | "layout">;
}

/** Legs are searched between all the nodes of two stops. */
const MAX_NODES_PER_STOP = 8;

type Polarities = Analysis["polarities"];

/** Whether a state is one word. If not, it is known by the number that a query gives it. */
export const isPacked = ({ states }: Layout): boolean => states < Infinity;

/** Whether the objective is a sum that nothing else reads. */
export function isPlainSum(model: Model, ranges: Ranges): boolean {
  const increment = incrementOf(model.cost);
  if (!increment || !isCallOf(model.finish, COST) || model.later.length > 0 || choicesOf(model).length > 0)
    return false;
  const readers = [increment, model.accept, model.canStep, ...model.functions.map(({ step }) => step)];
  return !namesOf("call", readers).includes(COST) && ranges.of(model.cost.base).lo >= 0;
}

/** Whether each condition is on these fields alone, or on none of them. */
function hasConditionsApart({ accept }: Model, fields: readonly Field[]): boolean {
  const readsAny = (part: Expr): boolean => fields.some(({ name }) => namesOf("call", [part]).includes(name));
  return conjuncts(accept).every((part) => readsOnly(part, fields) || !readsAny(part));
}

/** Undefined if the fields may have endlessly many values, or are too wide to stand beside others in a condition. */
function legsBetween(fields: readonly Field[], laid: Laid, polarities: Polarities): Legs | undefined {
  const { model, ranges } = laid;
  const flags = layOut(fields, [], ranges);
  const points = pointsOf(fields);
  const isFinite = flags.wide.every(({ step }) => step.op === "intern");
  if (!isPacked(flags) && !(isFinite && points.length > 0 && hasConditionsApart(model, fields))) return undefined;
  const parts = [...conjuncts(model.accept), ...fields.map(({ step }) => step)];
  // One of these is the field's own step, and one asks for it to be full.
  const isOnlyDemanded = ({ name }: Field): boolean =>
    parts.filter((part) => namesOf("call", [part]).includes(name)).length === 2;
  return {
    flags,
    points,
    required: findRequiredStops(laid, fields, MAX_UNORDERED_STOPS),
    isHarmless: fields.every(
      (field) => effectOf(field, polarities, ranges) === UP || (mustBeFull(field, model) && isOnlyDemanded(field)),
    ),
    endsAnywhere: readsOnly(model.accept, fields) && !(model.accept.reads & Reads.VERTEX),
  };
}

/** Leaves the stops out of the product graph, which could hold those that the spec names by id. */
export function withoutStopFields(analysis: Analysis): Layout {
  const { layout, polarities } = analysis;
  if (pointsOf(layout.packed).length === 0) return layout;
  const stops = stopFieldsOf(analysis, polarities).filter((field) => pointsOf([field]).length > 0);
  return { ...layout, packed: layout.packed.filter((field) => !stops.includes(field)) };
}

/** The legs in the product graph, if that knows all but the stops. */
export function legsOf(analysis: Analysis, product: ProductModel): Legs | undefined {
  const { model, layout, polarities, ranges, loose } = analysis;
  const increment = incrementOf(model.cost);
  if (!increment || !isPlainSum(model, loose) || !product.knows(increment) || !product.knows(model.canStep))
    return undefined;
  const unknown = fieldsIn(layout).filter((field) => !product.knows(call(field)));
  const stops = unknown.length > 0 ? stopFieldsOf(analysis, polarities) : [];
  if (!unknown.every((field) => stops.includes(field) && readsOnly(field.step, unknown))) return undefined;
  const legs = legsBetween(unknown, analysis, polarities);
  const nodesPerStop = (product.layout.positions * product.layout.states) / ranges.schema.vertexCount;
  return legs?.points.length === 0 || nodesPerStop <= MAX_NODES_PER_STOP ? legs : undefined;
}

/** Undefined unless the rest of the state is finite, and the constraint has its conditions on it apart. */
export function unfoldingOf(laid: Laid): Unfolding | undefined {
  const { model, layout, ranges } = laid;
  if (pointsOf(fieldsIn(layout)).length === 0 || !isPlainSum(model, ranges)) return undefined;
  const polarities = findPolarities(model, ranges);
  const stops = stopFieldsOf(laid, polarities);
  const others = fieldsIn(layout).filter((field) => !stops.includes(field));
  const conditions = conjuncts(model.accept).filter((part) => !readsOnly(part, stops));
  const isUnbounded = [...layout.wide, ...layout.resources].some((field) => others.includes(field));
  const legs = legsBetween(stops, laid, polarities);
  if (!legs || isUnbounded || !hasConditionsApart(model, stops)) return undefined;
  const alive = relax(model.alive, "hi", (part) => readsOnly(part, others), ranges);
  const rest = { ...model, functions: others, alive, accept: allOf(conditions) };
  return { legs, rest: { model: rest, layout: layOut(others, [], ranges) } };
}
