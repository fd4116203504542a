// An index bounds every query by the least weights that any can have. A ladder is a series of further hierarchies, its
// rungs, whose bounds are tighter for some values of a parameter, some times of day, or some prices.
import { parameter } from "../../spec/core/build.js";
import { type Expr, findAll, isNumber, namesOf, Reads } from "../../spec/core/core.js";
import { BOTH, composed, DOWN, flipped, UP } from "../../spec/core/direction.js";
import { directionsOf } from "../../spec/core/operators.js";
import { Ranges } from "../../spec/core/ranges.js";
import { clockAmong, type CountedClock } from "./clock.js";
import type { Derivation } from "./derive.js";
import { leastGain, type Limit } from "./limits.js";
import { forAnyParameters, productKey, signedWeightOf, weightOf } from "./product-model.js";
import type { Relaxation, Weighing } from "./relaxation.js";
import type { SpeedUp } from "./speed-ups.js";
import { staysOnParts } from "./transparency.js";

interface Keyed extends Weighing {
  /** Names its rungs in an index. */
  readonly key: string;
}

/** Its one weight is the objective's, as it is for a value of one parameter. */
export interface ParameterLadder extends Keyed {
  readonly kind: "parameter";
  readonly position: number;
  /** The way in which the parameter makes arcs dearer, or closes them. */
  readonly direction: number;
  /** Whether the distance at a value between two others is at least what their distances give in proportion. */
  readonly isConcave: boolean;
  /** Whether its bounds hold only for values from 0 up. */
  readonly isUnsigned: boolean;
}

/** Its one weight is the clock's least gain at any time. */
export interface ClockLadder extends Keyed {
  readonly kind: "clock";
  readonly clock: CountedClock;
}

/** Its weights are the objective's, and that of a limit which can fall. */
export interface SignedLadder extends Keyed {
  readonly kind: "signed";
  readonly limit: number;
}

export type Ladder = ParameterLadder | ClockLadder | SignedLadder;

const MOST_LADDERS = 3;

/** The directions in which an expression moves as the only parameter in it rises. */
function responseOf(expr: Expr, ranges: Ranges): number {
  if (!(expr.reads & Reads.PARAMETER)) return 0;
  if (expr.op === "parameter") return UP;
  const directions = directionsOf(expr, ranges);
  return expr.args.reduce((all, arg, i) => all | composed(directions[i], responseOf(arg, ranges)), 0);
}

function isLinear(expr: Expr): boolean {
  const { op, args } = expr;
  const isFixed = (part: Expr): boolean => !(part.reads & Reads.PARAMETER);
  if (isFixed(expr) || op === "parameter") return true;
  if (op === "add" || op === "subtract") return args.every(isLinear);
  if (op === "multiply") return args.some(isFixed) && args.every(isLinear);
  if (op === "if") return isFixed(args[0]) && args.every(isLinear);
  // A parameter that is scaled has no more decimals than its unit, and neither has a rung.
  return (op === "divide" || (op === "scale" && args[0].op === "parameter")) && isFixed(args[1]) && isLinear(args[0]);
}

function parameterLadders({ program, model, loose }: Derivation, { product: shared }: Relaxation): ParameterLadder[] {
  const gain = leastGain(model.cost, loose);
  const read = gain ? namesOf("parameter", [gain, model.canStep]) : [];
  return program.parameters.flatMap(({ name, type }, position) => {
    if (!gain || !isNumber(type) || !read.includes(name)) return [];
    const knows = (expr: Expr): boolean =>
      findAll([expr], ({ op }) => op === "parameter" || op === "call").every((leaf) =>
        leaf.op === "call" ? shared.knows(leaf) : leaf.value === name,
      );
    const product = { ...shared, canStep: forAnyParameters(model.canStep, knows, loose), knows, shared };
    const weight = weightOf(product, gain, loose);
    const direction = weight
      ? responseOf(weight, loose) | flipped(responseOf(product.canStep, new Ranges(loose.schema)))
      : 0;
    if (!weight || direction === 0 || direction === BOTH) return [];
    const isUnsigned = (weight.reads & Reads.PARAMETER) !== 0 && loose.of(parameter(name, type)).lo >= 0;
    const isConcave =
      isUnsigned && direction !== DOWN && isLinear(weight) && !(product.canStep.reads & Reads.PARAMETER);
    const key = `${name} ${+isUnsigned} ${productKey(product, [weight])}`;
    return [{ kind: "parameter", key, product, weights: [weight], position, direction, isConcave, isUnsigned }];
  });
}

function clockLadders({ model, loose }: Derivation, relaxation: Relaxation): ClockLadder[] {
  const { product, limits, weights, boundsObjective } = relaxation;
  const clock = clockAmong(model, limits, product, loose);
  if (!clock || (clock.column === 0 && !boundsObjective) || !staysOnParts(product.canStep, loose.schema)) return [];
  const weight = weights[clock.column === 0 ? 0 : limits[clock.column - 1].weight];
  return [{ kind: "clock", key: productKey(product, [clock.gain]), product, weights: [weight], clock }];
}

function signedLadders(
  { loose }: Derivation,
  { product, weights: [objective] }: Relaxation,
  limits: readonly Limit[],
): SignedLadder[] {
  return limits.flatMap(({ gain, mayFall }, limit) => {
    const weight = mayFall && signedWeightOf(product, gain, loose);
    const weights = weight ? [objective, weight] : [];
    return weight ? [{ kind: "signed", key: productKey(product, weights), product, weights, limit }] : [];
  });
}

/** `limits` are the relaxation's, and then any others that the search knows. */
export function laddersOf(
  derivation: Derivation,
  relaxation: Relaxation,
  limits: readonly Limit[],
  without: readonly SpeedUp[],
): Ladder[] {
  const { boundsObjective } = relaxation;
  return [
    ...(without.includes("time-windows") ? [] : clockLadders(derivation, relaxation)),
    ...(boundsObjective && !without.includes("lagrangian") ? signedLadders(derivation, relaxation, limits) : []),
    ...(boundsObjective && derivation.queryRelaxation ? parameterLadders(derivation, relaxation) : []),
  ].slice(0, MOST_LADDERS);
}
