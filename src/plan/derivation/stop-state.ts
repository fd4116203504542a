// The part of a spec's state that changes only at vertices which the query or the spec names.
import { call, FALSE, rewrite } from "../../spec/core/build.js";
import { conjuncts, type Expr, findAll, isCallOf, isQueryConstant, namesOf, Reads } from "../../spec/core/core.js";
import { interval, type Interval, isWithin, point } from "../../spec/core/interval.js";
import { vertexWithId } from "../../spec/core/op-graph.js";
import type { Ranges } from "../../spec/core/ranges.js";
import { type Field, type Layout, placeFieldOf } from "./layout.js";
import type { Model } from "./model.js";
import { BOTH, DOWN, monotonicityOf, UP } from "./monotonicity.js";

/** Both an analysis and a derivation have these. */
export interface Laid {
  readonly model: Model;
  readonly layout: Layout;
  readonly ranges: Ranges;
}

/** A field with more values than this is not tried value by value. */
const MAX_TRIED_VALUES = 33;

export function fieldsIn(layout: Layout): Field[] {
  const place = placeFieldOf(layout);
  return [...(place ? [place] : []), ...layout.packed, ...layout.wide, ...layout.resources];
}

/** What each stored value of a field stands for, in rising order; undefined if they are many. */
export function valuesOfField({ type, range, cap }: Field): Interval[] | undefined {
  const count = range.hi - range.lo + 1;
  if ((type !== "int" && type !== "bool") || !(count <= MAX_TRIED_VALUES)) return undefined;
  const values = Array.from({ length: count }, (_, i) => range.lo + i);
  return values.map((value) => (value === cap ? interval(value, Infinity) : point(value)));
}

/** The values between which some `if`s choose, if each is fixed for the query. */
function alternativesOf(expr: Expr): Expr[] | undefined {
  if (isQueryConstant(expr)) return [expr];
  const [yes, no] = expr.op === "if" ? expr.args.slice(1).map(alternativesOf) : [];
  return yes && no && [...yes, ...no];
}

/** The vertices, or lists of them, away from which this test is false or this progress stays as it is. */
function placesOf({ op, args }: Expr): Expr[] | undefined {
  if (op === "progress") return args[2].op === "vertex" ? [args[0]] : undefined;
  if (op !== "equal" && op !== "in") return undefined;
  for (const [here, there] of [args, args.toReversed()]) {
    if (here.op === "vertex") return alternativesOf(there);
    if (here.op === "id" && here.args[0].op === "vertex") return alternativesOf(there)?.map(vertexWithId);
  }
  return undefined;
}

/** The vertices, and lists of them, at which these fields may change. */
export function pointsOf(fields: readonly Field[]): Expr[] {
  const steps = fields.map(({ step }) => step);
  return findAll(steps, (part) => placesOf(part) !== undefined).flatMap((part) => placesOf(part) ?? []);
}

/** Whether this is the field's value as it stands, or as a remainder or a remembered text gives it back. */
function isSameValue(expr: Expr, field: Field): boolean {
  const [a, b] = expr.args;
  if (expr.op === "intern") return a.op === "spell" && isCallOf(a.args[0], field.name);
  if (expr.op !== "modulo") return isCallOf(expr, field.name);
  const isBelow =
    b.op === "constant" && field.cap === Infinity && isWithin(field.range, interval(0, Number(b.value) - 1));
  return isBelow && isSameValue(a, field);
}

function changesOnlyAtPoints(field: Field, ranges: Ranges): boolean {
  if ((field.type !== "bool" && field.type !== "int") || field.step.reads & Reads.EDGE) return false;
  const step = rewrite(field.step, (part) => placesOf(part) && (part.op === "progress" ? part.args[1] : FALSE));
  if (isSameValue(step, field) || monotonicityOf({ ...field, step }, ranges) === 0) return true;
  const isKept = (value: Interval): boolean => isWithin(ranges.with([[call(field), value]]).of(step), value);
  return valuesOfField(field)?.every(isKept) ?? false;
}

/** `UP` if a change of the field can only help, and `DOWN` if it can only do harm. */
export function effectOf(field: Field, polarities: ReadonlyMap<string, number>, ranges: Ranges): number {
  const [wanted, movement] = [polarities.get(field.name) ?? BOTH, monotonicityOf(field, ranges)];
  if (movement === 0) return UP;
  return wanted === BOTH || movement === BOTH ? BOTH : wanted === movement ? UP : DOWN;
}

/**
 * The fields that change only at named vertices, and have nothing to do with the others but in the constraint.
 * Places that a path can only lose by are no stops.
 */
export function stopFieldsOf({ model, layout, ranges }: Laid, polarities: ReadonlyMap<string, number>): Field[] {
  let fields = fieldsIn(layout).filter(
    (field) => changesOnlyAtPoints(field, ranges) && effectOf(field, polarities, ranges) !== DOWN,
  );
  for (;;) {
    const names = fields.map(({ name }) => name);
    const others = [model.cost, ...model.functions].filter(({ name }) => !names.includes(name));
    const read = namesOf("call", [model.canStep, model.finish, ...model.later, ...others.map(({ step }) => step)]);
    const kept = fields.filter(({ name, step }) => !read.includes(name) && readsOnly(step, fields));
    if (kept.length === fields.length) return fields;
    fields = kept;
  }
}

export function readsOnly(expr: Expr, fields: readonly Field[]): boolean {
  return namesOf("call", [expr]).every((called) => fields.some(({ name }) => name === called));
}

/** Whether the field is the progress through a list, and the constraint says outright that it must be full. */
export function mustBeFull({ name, step }: Field, { accept }: Model): boolean {
  const isDemand = ({ op, args }: Expr): boolean =>
    op === "equal" && isCallOf(args[0], name) && args[1].op === "fullProgress";
  return step.op === "progress" && conjuncts(accept).some(isDemand);
}
