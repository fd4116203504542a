// The part of a spec that is the same for all queries, as a plain weighted graph: the product graph.
// Its nodes are vertices paired with the small, fixed part of the state. Its weights never exceed the true ones.
import { allOf, and, arithmetic, bool, call, compare, equal, int, TRUE, ZERO } from "../../spec/core/build.js";
import { conjuncts, type Expr, findAll, isNumber, namesOf, Reads } from "../../spec/core/core.js";
import { JUNCTION } from "../../spec/core/junctions.js";
import { Ranges } from "../../spec/core/ranges.js";
import { type Field, layOut, type Layout, placeFieldOf } from "./layout.js";
import { expressionsOf, functionsBehind, type Model } from "./model.js";
import { relax } from "./relax.js";

export interface ProductModel {
  readonly layout: Layout;
  /** The spec's own, with everything that the product graph cannot know taken to allow the step. */
  readonly canStart: Expr;
  readonly canStep: Expr;
  readonly alive: Expr;
  /** Whether an expression reads only what the product graph knows. */
  readonly knows: (expr: Expr) => boolean;
  /** Set if it knows parameters: the product graph of all queries, which has the same nodes and may have more arcs. */
  readonly shared?: ProductModel;
}

const MAX_NODES_PER_VERTEX = 16;
/** A small graph can afford more states. */
const NODES_ALWAYS_ALLOWED = 2 ** 16;
const MAX_ARCS = 2 ** 30;

/** The numbers that are compared with parameters, and so have caps or ranges that follow them. */
function comparedWithParameters(model: Model): Set<string> {
  const isSuchComparison = ({ op, args, reads }: Expr): boolean =>
    (op === "less" || op === "atMost" || op === "equal") && isNumber(args[0].type) && (reads & Reads.PARAMETER) !== 0;
  const behind = functionsBehind(findAll(expressionsOf(model), isSuchComparison), model.functions);
  return new Set(behind.filter(({ type }) => type === "int").map(({ name }) => name));
}

/** The states at junctions are few, and are not counted, so that the choice is the same before they are known. */
function fits({ positions, states, junction }: Layout, { schema }: Ranges): boolean {
  const nodes = (junction ? schema.vertexCount : positions) * states;
  const arcs = (nodes * schema.arcCount) / Math.max(1, schema.vertexCount);
  return nodes <= Math.max(NODES_ALWAYS_ALLOWED, MAX_NODES_PER_VERTEX * schema.vertexCount) && arcs <= MAX_ARCS;
}

/** As many fields as fit, smallest first, each together with those that it reads. */
function chooseFields(model: Model, layout: Layout, ranges: Ranges): Field[] {
  const varying = comparedWithParameters(model);
  const place = placeFieldOf(layout);
  const candidates = [...(place ? [place] : []), ...layout.packed.filter((field) => !field.isRefinement)].filter(
    ({ name, type, base, step }) =>
      type !== "vertex" && !varying.has(name) && !((base.reads | step.reads) & Reads.PARAMETER),
  );
  let chosen: Field[] = [];
  for (const field of candidates) {
    const needed = functionsBehind([...chosen, field].map(call), [model.cost, ...model.functions]);
    const fields = candidates.filter(({ name }) => needed.some((f) => f.name === name));
    if (fields.length === needed.length && fits(layOut(fields, [], ranges), ranges)) chosen = fields;
  }
  return chosen;
}

export function isInRange(field: Field): Expr {
  const { type, range } = field;
  if (type === "int" && field.name !== JUNCTION)
    return and(compare("atMost", int(range.lo), call(field)), compare("atMost", call(field), int(range.hi)));
  return type === "bool" && range.lo === range.hi ? equal(call(field), bool(range.lo === 1)) : TRUE;
}

/** Holds where the condition may, whatever the parameters are that `knows` leaves out. It has no part that always holds. */
export function forAnyParameters(condition: Expr, knows: ProductModel["knows"], loose: Ranges): Expr {
  const unsigned = new Ranges(loose.schema);
  const possibly = (part: Expr): Expr => {
    if (!(part.reads & Reads.PARAMETER)) return relax(part, "hi", knows, loose);
    const relaxed = relax(part, "hi", knows, unsigned);
    return unsigned.isTrue(relaxed) ? TRUE : relaxed;
  };
  return allOf(conjuncts(condition).map(possibly));
}

/** `loose` must know no more of the parameters than their signs, so that all queries get the same product graph. */
export function productModelOf(model: Model, layout: Layout, loose: Ranges, isForAnySign = false): ProductModel {
  const fields = chooseFields(model, layout, loose);
  const names = fields.map(({ name }) => name);
  const knows = (expr: Expr): boolean =>
    !(expr.reads & Reads.PARAMETER) && namesOf("call", [expr]).every((name) => names.includes(name));
  const possibly = (condition: Expr): Expr => relax(condition, "hi", knows, loose);
  const admitted = (condition: Expr): Expr =>
    isForAnySign && condition.reads & Reads.PARAMETER ? forAnyParameters(condition, knows, loose) : possibly(condition);
  return {
    layout: layOut(fields, [], loose),
    canStart: admitted(model.canStart),
    canStep: admitted(model.canStep),
    alive: allOf([possibly(model.alive), ...fields.map(isInRange)]),
    knows,
  };
}

/** The same nodes as one query sees them, which knows its parameters. */
export function withParameters(product: ProductModel, { canStep }: Model, ranges: Ranges): ProductModel {
  const knows = (expr: Expr): boolean => findAll([expr], ({ op }) => op === "call").every(product.knows);
  return { ...product, canStep: relax(canStep, "hi", knows, ranges), knows, shared: product.shared ?? product };
}

/** The product graph's weight for a gain that is never negative; undefined if it would be zero throughout. */
export function weightOf({ knows }: ProductModel, gain: Expr, loose: Ranges): Expr | undefined {
  const weight = relax(gain, "lo", knows, loose);
  const { lo, hi } = loose.of(weight);
  return hi <= 0 ? undefined : lo < 0 ? arithmetic("max", weight, ZERO) : weight;
}

/** The same for a gain of either sign; undefined unless it is finite, and can be positive. */
export function signedWeightOf({ knows }: ProductModel, gain: Expr, loose: Ranges): Expr | undefined {
  const weight = relax(gain, "lo", knows, loose);
  const { lo, hi } = loose.of(weight);
  return lo > -Number.MAX_VALUE && hi > 0 && hi < Infinity ? weight : undefined;
}

/** Whether a key is that of a product graph whose nodes are last arcs. */
export function isOverEdges(key: string): boolean {
  return key.startsWith("[true");
}

/** Equal for equal networks, which may then share their searches and an index. */
export function productKey({ layout, canStart, canStep, alive }: ProductModel, weights: readonly Expr[]): string {
  const fields = layout.packed.map(({ name, base, step, range, cap }) => [
    name,
    base.key,
    step.key,
    range.lo,
    range.hi,
    `${cap}`,
  ]);
  return JSON.stringify([
    layout.junction ? JUNCTION : layout.lastArc !== undefined,
    fields,
    [canStart, canStep, alive, ...weights].map(({ key }) => key),
  ]);
}
