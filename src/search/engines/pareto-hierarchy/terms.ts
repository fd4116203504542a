import { firstFilterOf, FLOOR, READ_GAIN } from "../../../hierarchy/pareto/rows.js";
import type { Criteria } from "../../../plan/derivation/criteria.js";
import { mostWithin } from "../../../plan/derivation/limits.js";
import type { Outset } from "../../codegen/criteria-code.js";

/**
 * What one query asks. A search has columns of its own: the cost, and then each sum that is limited. The last of those
 * may be a gauge's gain, which its floor and the gain of its reading follow.
 */
export interface Terms {
  /** By column of the hierarchy: what a unit adds to the cost. */
  readonly prices: Float64Array;
  /** The most that an arc may have in each column of the hierarchy, from the first filter on. */
  readonly filters: Float64Array;
  /** The column of the hierarchy for each of the search's but the cost. */
  readonly sources: Int32Array;
  /** By column of the search, as far as the gauge's gain: what a path starts with, and the most that it may end with. */
  readonly starts: readonly number[];
  readonly most: readonly number[];
  /** The columns that may fall. */
  readonly signed: readonly number[];
  readonly gauge?: Gauge;
  readonly shift?: Shift;
}

/** Johnson's reweighting of a column, which then never falls. A path's total there is less by the height where it ends. */
export interface Shift {
  readonly column: number;
  readonly isGauge: boolean;
  /** By node. */
  readonly heights: Float64Array;
  readonly atEnd: number;
}

export interface Gauge {
  readonly column: number;
  readonly mostRead: number;
  readonly mostAtEnd: number;
}

/** Undefined if a limit is no number that a row can be held against. */
export function termsOf({ shape, ceilings, gauge, later }: Criteria, outset: Outset): Terms | undefined {
  const most = new Array<number>(shape.width).fill(Infinity);
  ceilings.forEach((ceiling, i) => {
    const { column } = ceiling;
    most[column] = Math.min(most[column], mostWithin(ceiling, outset.most[i]) - outset.used[i]);
  });
  if (!most.every((each) => each > -Infinity) || !outset.prices.every(Number.isFinite)) return undefined;
  const [gain, firstFilter] = [gauge ? shape.sums - 1 : shape.sums, firstFilterOf(shape)];
  const limited = [...most.keys()].filter((k) => k < gain && (most[k] < Infinity || k === later?.column));
  const [mostRead, mostAtEnd] = [most[firstFilter], most[gain]];
  return {
    prices: Float64Array.from(outset.prices),
    filters: Float64Array.from(most.slice(firstFilter)),
    sources: Int32Array.from(gauge ? [...limited, gain, gain + FLOOR, gain + READ_GAIN] : limited),
    starts: [0, ...limited.map(() => 0), ...(gauge ? [outset.level] : [])],
    most: [
      Infinity,
      ...limited.map((k) => most[k]),
      ...(gauge ? [gauge.isReadAtEnd ? Math.min(mostRead, mostAtEnd) : Infinity] : []),
    ],
    signed: [...limited, ...(gauge ? [gain] : [])].flatMap((k, i) => (k < shape.rising ? [] : [1 + i])),
    gauge: gauge && { column: 1 + limited.length, mostRead, mostAtEnd },
  };
}

/** No end may be lower than `atEnd`. */
export function shifted(terms: Terms, column: number, heights: Float64Array, source: number, atEnd: number): Terms {
  const { starts, most, signed, gauge } = terms;
  const isGauge = column === gauge?.column;
  return {
    ...terms,
    starts: starts.with(column, starts[column] - heights[source]),
    most: most.with(column, most[column] - atEnd),
    signed: signed.filter((k) => k !== column),
    gauge: isGauge ? { ...gauge, mostAtEnd: gauge.mostAtEnd - atEnd } : gauge,
    shift: { column, isGauge, heights, atEnd },
  };
}
