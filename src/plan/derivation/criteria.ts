// Specs that judge a path by a few numbers, its criteria, which a shortcut can carry for any values of the parameters.
import type { Schema } from "../../graph/schema.js";
import { add, call, is, multiply, negate, ONE, ZERO } from "../../spec/core/build.js";
import {
  conjuncts,
  type Expr,
  findAll,
  isCallOf,
  isNumber,
  isQueryConstant,
  namesOf,
  type PathFunction,
} from "../../spec/core/core.js";
import { incrementOf, linearForm } from "../../spec/core/linear.js";
import type { Derivation } from "./derive.js";
import { higher, NOTHING, type Shift, shiftOf } from "./gauges.js";
import type { Ceiling } from "./limits.js";
import { choicesOf, COST } from "./model.js";
import { productKey } from "./product-model.js";
import type { Relaxation, Weighing } from "./relaxation.js";
import { partsActAsWholes, staysOnParts } from "./transparency.js";

/**
 * The columns of an arc's row. Less is better in all. First come the sums, and those that never fall lead them. A gauge
 * has the last sum for its gain, then its floor, and then the gain and floor of its highest reading on the way. That
 * floor is the first of the filters, of which a path keeps the largest.
 */
export interface RowShape {
  readonly rising: number;
  readonly sums: number;
  readonly hasGauge: boolean;
  readonly width: number;
}

/** Its weights are the columns. */
export interface Criteria extends Weighing {
  readonly key: string;
  readonly shape: RowShape;
  /** The cost gains so much for each unit of the first columns. None is negative. */
  readonly prices: readonly Expr[];
  /** Those on sums hold at the end of a path, and those on filters hold for each arc. */
  readonly ceilings: readonly (Ceiling & { readonly column: number })[];
  /** The gauge's value, and whether its gains add up to no more than its highest reading. */
  readonly gauge?: { readonly level: Expr; readonly isReadAtEnd: boolean };
  /** The second objective of a front. */
  readonly later?: { readonly usage: Expr; readonly column: number };
}

/** Shortcuts multiply too quickly beyond this. */
const MOST_CRITERIA = 4;
/** A path's total must stay whole in a double, even when it is priced. */
const MOST_TOTAL = 2 ** 50;

class NotCriteria extends Error {}

function need<Value>(value: Value | undefined | false): Value {
  if (value === undefined || value === false) throw new NotCriteria();
  return value;
}

function ceilingOf({ op, args: [a, b] }: Expr): Ceiling {
  need((op === "less" || op === "atMost") && isNumber(a.type));
  const isStrict = op === "less";
  return isQueryConstant(b)
    ? { usage: a, most: b, isStrict }
    : { usage: negate(b), most: negate(need(isQueryConstant(a) && a)), isStrict };
}

class Analysis {
  private readonly isKnown: (expr: Expr) => boolean;
  /** The functions that the product graph does not have in its nodes. */
  private readonly carried: readonly PathFunction[];

  constructor(
    private readonly derivation: Derivation,
    private readonly relaxation: Relaxation,
  ) {
    const { cost, functions } = derivation.model;
    this.isKnown = relaxation.product.knows;
    this.carried = [cost, ...functions.filter((f) => !this.isKnown(call(f)))];
  }

  criteria(): Criteria {
    const { model, loose } = this.derivation;
    const { product, boundsObjective } = this.relaxation;
    need(boundsObjective && isCallOf(model.finish, COST) && choicesOf(model).length === 0 && model.later.length <= 1);
    const terms = this.termsOf(need(incrementOf(model.cost)), ONE);
    const onSteps = conjuncts(model.canStep).flatMap((part) => (this.isKnown(part) ? [] : ceilingOf(part)));
    const onTheWay = conjuncts(model.alive).flatMap((part) => (this.isKnown(part) ? [] : ceilingOf(part)));
    const atEnd = conjuncts(model.accept).flatMap((part) => (this.carriedBy(part).length > 0 ? ceilingOf(part) : []));
    const filters = onSteps.filter(({ usage }) => this.isKnown(usage));
    const tests = onSteps.filter((test) => !filters.includes(test));
    const gauge = this.carried.find((f) => !this.isSum(f, tests, onTheWay));
    const isOfGauge = ({ usage }: Ceiling): boolean => !!gauge && isCallOf(usage, gauge.name);
    const readings = [...tests, ...onTheWay.filter(isOfGauge).map((each) => ({ ...each, usage: gauge!.step }))];
    need(readings.length <= (gauge ? 1 : 0) && gauge !== model.cost);
    need(this.carried.every((f) => f === gauge || this.isSum(f, tests, onTheWay)));

    const limits = [...onTheWay, ...atEnd].filter((each) => !isOfGauge(each));
    const usages = [...limits.map(({ usage }) => usage), ...model.later];
    const gains = usages.map((usage) => this.gainOf(usage, gauge));
    const distinct = [...new Map([...terms.map(([part]) => part), ...gains].map((part) => [part.key, part])).values()];
    const rises = (part: Expr): boolean => loose.of(part).lo >= 0;
    need(terms.every(([part, price]) => rises(part) && rises(price)));
    need(limits.every((limit, i) => atEnd.includes(limit) || rises(gains[i])));
    const sums = [...distinct.filter(rises), ...distinct.filter((part) => !rises(part))];
    const count = sums.length + filters.length + (gauge ? 1 : 0);
    need(count > 1 && count <= MOST_CRITERIA && sums.every((part) => this.staysExact(part, rises(part))));
    // A front is complete once it has the least second objective, which is known only if nothing is limited.
    need(model.later.length === 0 || (sums.length === 2 && count === 2 && limits.length === 0 && rises(sums[1])));
    need(model.later.length === 0 || (terms.length === 1 && is(terms[0][1], 1) && model.cost.type === "int"));

    const gauged = gauge && this.gaugeColumns(gauge, readings[0]);
    const weights = [...sums, ...(gauged?.weights ?? []), ...filters.map(({ usage }) => usage)];
    // The name of a table means one thing only within one spec.
    need(findAll(weights, ({ table }) => table !== undefined).length === 0);
    const columnOf = (part: Expr): number => sums.findIndex(({ key }) => key === part.key);
    const firstFilter = weights.length - filters.length;
    const shape = {
      rising: sums.filter(rises).length,
      sums: sums.length + (gauge ? 1 : 0),
      hasGauge: gauge !== undefined,
      width: weights.length,
    };
    return {
      product,
      weights,
      key: JSON.stringify(shape) + productKey(product, weights),
      shape,
      prices: sums.map((_, column) =>
        terms.reduce((sum, [part, price]) => (columnOf(part) === column ? add(sum, price) : sum), ZERO),
      ),
      ceilings: [
        ...limits.map((limit, i) => ({ ...limit, column: columnOf(gains[i]) })),
        ...atEnd.filter(isOfGauge).map((limit) => ({ ...limit, column: sums.length })),
        ...readings.map((reading) => ({ ...reading, column: firstFilter - 1 })),
        ...filters.map((filter, i) => ({ ...filter, column: firstFilter + i })),
      ],
      gauge: gauged && { level: call(gauge), isReadAtEnd: gauged.isReadAtEnd },
      later: model.later.map((usage) => ({ usage, column: columnOf(gains[limits.length]) }))[0],
    };
  }

  private carriedBy(expr: Expr): PathFunction[] {
    const names = namesOf("call", [expr]);
    return this.carried.filter(({ name }) => names.includes(name));
  }

  /** A gain as known parts, each with a factor that is fixed for the query. */
  private termsOf(gain: Expr, factor: Expr): [part: Expr, factor: Expr][] {
    if (this.isKnown(gain)) return [[gain, factor]];
    if (isQueryConstant(gain)) return [[ONE, multiply(factor, gain)]];
    const { op, args } = gain;
    if (op === "add") return args.flatMap((arg) => this.termsOf(arg, factor));
    const fixed = op === "multiply" ? args.findIndex(isQueryConstant) : -1;
    return this.termsOf(args[1 - need(fixed >= 0 && fixed)], multiply(factor, args[fixed]));
  }

  private isSum(f: PathFunction, tests: readonly Ceiling[], onTheWay: readonly Ceiling[]): boolean {
    const increment = incrementOf(f);
    const isReadBy = ({ usage }: Ceiling): boolean => this.carriedBy(usage).includes(f);
    if (!increment || this.carriedBy(increment).length > 0 || tests.some(isReadBy)) return false;
    return this.derivation.loose.of(increment).lo >= 0 || !onTheWay.some(isReadBy);
  }

  /** Sums of doubles depend on their order, so no limit on one can be met exactly. */
  private gainOf(usage: Expr, gauge?: PathFunction): Expr {
    const { factors, rest } = need(usage.type === "int" && linearForm(usage, (name) => !this.isKnownName(name)));
    need(isQueryConstant(rest) && factors.size > 0 && !factors.has(gauge?.name ?? ""));
    const gain = [...factors].reduce((sum, [name, factor]) => {
      const f = need(this.carried.find((each) => each.name === name));
      return add(sum, multiply(factor, need(incrementOf(f))));
    }, ZERO);
    return need(this.isKnown(gain) && gain.type === "int" && gain);
  }

  private isKnownName(name: string): boolean {
    return !this.carried.some((f) => f.name === name);
  }

  /** A sum that only rises is past every limit, or an error, by the time that it is rounded. */
  private staysExact(part: Expr, rises = false): boolean {
    const { lo, hi } = this.derivation.loose.of(part);
    const { positions, states } = this.relaxation.product.layout;
    return Math.max(-lo, hi) * positions * states < (rises ? MOST_TOTAL ** 2 : MOST_TOTAL);
  }

  private gaugeColumns(gauge: PathFunction, reading?: Ceiling): { weights: Expr[]; isReadAtEnd: boolean } {
    need(gauge.type === "int" && (!reading || reading.usage.type === "int"));
    const shiftBy = (expr: Expr): Shift => need(shiftOf(expr, gauge.name, (part) => this.isPlain(part)));
    const step = shiftBy(gauge.step);
    const read = reading ? shiftBy(reading.usage) : { gain: NOTHING, floor: NOTHING };
    // What the least level gives is a floor too. With it, more rows can be compared.
    const { lo } = this.derivation.loose.of(call(gauge));
    const columnsOf = ({ gain, floor }: Shift): Expr[] => [gain, lo >= 0 ? higher(floor, gain) : floor];
    const isReadAtEnd = step.gain.key === read.gain.key && this.derivation.loose.of(step.gain).lo > -Infinity;
    return { weights: [step, read].flatMap(columnsOf), isReadAtEnd };
  }

  private isPlain(part: Expr): boolean {
    return this.isKnown(part) && (!isNumber(part.type) || this.staysExact(part));
  }
}

/** Whether an edge that is cut at a position counts for no less in its parts, so that shortcuts over it are still bounds. */
export function holdOnParts({ product, weights, shape }: Criteria, schema: Schema): boolean {
  const [sums, filters] = [weights.slice(0, shape.rising), weights.slice(shape.sums)];
  // A path could gain by going to and fro on a part, if a number can fall.
  return (
    shape.rising === shape.sums &&
    partsActAsWholes({ product, weights: sums.filter((sum) => !staysOnParts(sum, schema)) }, schema) &&
    filters.every((filter) => staysOnParts(filter, schema))
  );
}

/** Undefined unless the product graph and two to four criteria say all that the spec does. */
export function criteriaOf(derivation: Derivation, relaxation: Relaxation): Criteria | undefined {
  try {
    return new Analysis(derivation, relaxation).criteria();
  } catch (error) {
    if (error instanceof NotCriteria) return undefined;
    throw error;
  }
}
