// Rewrites sums that are taken in order as the digits of one sum.
import { junctionStatesOf } from "../../graph/schema.js";
import { add, arithmetic, call, int, multiply, TRUE, ZERO } from "../../spec/core/build.js";
import { type Expr, namesOf, type Program, Reads } from "../../spec/core/core.js";
import { incrementOf } from "../../spec/core/linear.js";
import type { Ranges } from "../../spec/core/ranges.js";
import type { Derivation } from "./derive.js";
import { layOut } from "./layout.js";
import { DOWN, monotonicityOf, UP } from "./monotonicity.js";
import { objectiveFunction, objectivesOf, type Problem } from "./problem.js";
import { productModelOf } from "./product-model.js";
import { relax } from "./relax.js";
import type { Weighing } from "./relaxation.js";

const EXACT_BITS = 53;
/** With less room than this above its heaviest edge, a total would seldom fit. */
const LEAST_SPARE_BITS = 3;
/** A count of edges must fit, however small each is. */
const LEAST_FIRST_BITS = 13;
/** Before, in and after the streets that are open to all. */
const PHASES_OF_ACCESS = 3;

interface Digit {
  readonly base: Expr;
  readonly increment: Expr;
  /** A power of two that its total must stay below. */
  readonly radix: number;
}

export interface Combination {
  readonly combined: Program;
  /** One for each objective, the most significant first. */
  readonly digits: readonly Digit[];
}

type Sum = Omit<Digit, "radix">;

/** Undefined unless every objective is a sum of whole numbers that are not negative. */
function sumsOf(program: Program): Sum[] | undefined {
  const functions = objectivesOf(program).map((objective) => objectiveFunction({ ...program, objective }));
  const sums = functions.flatMap((f) => {
    const increment = f?.type === "int" && incrementOf(f);
    return increment ? [{ base: f.base, increment }] : [];
  });
  const read = namesOf(
    "call",
    sums.map(({ increment }) => increment),
  );
  return sums.length === functions.length && !functions.some((f) => f && read.includes(f.name)) ? sums : undefined;
}

/**
 * The radixes follow from the ranges of the weights alone, so a graph that is split at positions has the same ones.
 * The first total must fit only on the path that is found, the others on any that could be best, so those get twice the room.
 */
function digitsOf(sums: readonly Sum[], ranges: Ranges): Digit[] | undefined {
  const isFit = (part: Expr): boolean => !(part.reads & Reads.PARAMETER) && ranges.of(part).lo >= 0;
  if (!sums.every(({ base, increment }) => isFit(base) && isFit(increment))) return undefined;
  const own = sums.map(({ base, increment }) =>
    Math.ceil(Math.log2(1 + Math.max(ranges.of(base).hi, ranges.of(increment).hi))),
  );
  const spare = own.reduce((left, bits) => left - bits, EXACT_BITS);
  const wanted = Math.max(Math.floor(spare / (2 * sums.length - 1)), LEAST_FIRST_BITS - own[0]);
  const each = Math.floor((spare - wanted) / (sums.length - 1));
  const forFirst = spare - each * (sums.length - 1);
  if (!(Math.min(each, forFirst) >= LEAST_SPARE_BITS)) return undefined;
  return sums.map((sum, i) => ({ ...sum, radix: 2 ** (own[i] + (i === 0 ? forFirst : each)) }));
}

/** Its best path is that of the goal only if `cannotCarry`. */
export function combinationOf(written: Program, problem: Problem): Combination | undefined {
  const applies = written.laterObjectives.length > 0 && !written.isFront && !written.grammar;
  if (!applies || problem.without.includes("combined-weight") || !sumsOf(written)) return undefined;
  const { program, ranges } = problem.derive(written);
  const sums = sumsOf(program);
  const digits = sums && digitsOf(sums, ranges);
  if (!digits) return undefined;
  const joined = (part: keyof Sum): Expr =>
    digits.reduce((high, digit) => add(multiply(high, int(digit.radix)), digit[part]), ZERO);
  const total = { name: "@combined", label: "the combined weight", type: "int" } as const;
  const functions = [
    ...program.functions,
    { ...total, base: joined("base"), step: add(call(total), joined("increment")) },
  ];
  return { combined: { ...program, functions, objective: call(total), laterObjectives: [] }, digits };
}

/** How often some best path takes one arc, at most: it is never twice in the same state, unless a cycle helps a resource. */
function mostRepeats({ program, layout, ranges }: Derivation): number {
  if (program.mode) return 1;
  const helps = layout.resources.some((f) => monotonicityOf(f, ranges) & (f.prefers === "less" ? DOWN : UP));
  return helps ? Infinity : layout.states * (program.rules?.junctions.noThrough ? PHASES_OF_ACCESS : 1);
}

/** At least the sum of a weight over all arcs. */
export type TotalOf = (derivation: Derivation, weighing: Weighing) => number;

/**
 * Whether the goal's best path keeps each later total below its radix, if the first is below its own.
 * Half of the radix is for what edges add in proportion to the first objective, and half for their excess over that.
 */
export function cannotCarry({ combined, digits }: Combination, problem: Problem, totalOf: TotalOf): boolean {
  const derivation = problem.derive(combined);
  const { model, layout, ranges } = derivation;
  const { schema } = ranges;
  const [first, ...later] = digits;
  const isOfOneArc = ({ reads }: Expr): boolean => !(reads & ~(Reads.EDGE | Reads.VERTEX));
  const mostArcs = combined.rules || layout.lastArc || combined.mode === "trail" ? schema.arcCount : schema.vertexCount;
  const withinBans = combined.rules?.junctions.bannedPaths ? junctionStatesOf(schema) : 0;
  const everyArc = { ...model, canStart: TRUE, canStep: TRUE, alive: TRUE };
  return later.every(({ base, increment, radix }) => {
    const inProportion = multiply(first.increment, int(Math.floor(radix / 2 / first.radix)));
    const over = relax(arithmetic("subtract", increment, inProportion), "hi", isOfOneArc, ranges);
    const excess = arithmetic("max", over, ZERO);
    const { hi } = ranges.of(excess);
    const fits = (total: number): boolean =>
      ranges.of(base).hi + (total && mostRepeats(derivation) * (total + hi * withinBans)) <= radix / 2;
    const product = productModelOf(everyArc, layOut([], [], ranges), ranges);
    return fits(hi * mostArcs) || fits(totalOf(derivation, { product, weights: [excess] }));
  });
}
