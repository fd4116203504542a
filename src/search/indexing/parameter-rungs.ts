// The values of a parameter at which an index has bounds: spread over those at which arcs close, or grow dearer.
import type { Digraph } from "../../digraph/digraph.js";
import type { Graph } from "../../graph/graph.js";
import { tailOf } from "../../graph/lookup.js";
import type { Derivation } from "../../plan/derivation/derive.js";
import type { ParameterLadder } from "../../plan/derivation/ladders.js";
import { UP } from "../../spec/core/direction.js";
import { evaluate } from "../codegen/module.js";
import { generateWeigher, NO_QUERY, type WeigherFactory } from "../codegen/query-code.js";
import { DECLINED, decliningOnFault } from "../core/engine.js";
import { rungName } from "../product/rungs.js";
import type { IndexMetric } from "./index-metric.js";
import { spread } from "./sampled-paths.js";

const SAMPLED_ARCS = 8192;
const MOST_BISECTED_ARCS = 128;
const FARTHEST = 2 ** 31;
/** A real parameter is taken in millionths, as a decimal is. */
const REAL_UNIT = 1e6;
/** The rungs lie where an arc has gained these shares of its weight, from the first to the last. */
const [LEAST_GAIN, MOST_GAIN] = [1 / 8, 4];

export function parameterRungs(
  graph: Graph,
  derivation: Derivation,
  ladder: ParameterLadder,
  digraph: Digraph,
  count: number,
): IndexMetric[] {
  const { position, direction, isUnsigned, key } = ladder;
  const create = evaluate<WeigherFactory>(generateWeigher({ ...derivation, ranges: derivation.loose }, ladder), graph);
  const unit = derivation.program.parameters[position].type === "int" ? 1 : REAL_UNIT;
  const weigh = (value: number, start: number, end: number, into: Float64Array): Float64Array => {
    const parameters = derivation.program.parameters.map(() => value);
    create({ ...NO_QUERY, parameters }, digraph).forward(start, end, [into]);
    return into;
  };
  const arcCount = digraph.head.length;
  const scratch = new Float64Array(arcCount);
  /** NaN at a fault. */
  const weightAt = (arc: number, steps: number): number => {
    const tail = tailOf(digraph, arc);
    return decliningOnFault(() => weigh(steps / unit, tail, tail + 1, scratch)) === DECLINED ? NaN : scratch[arc];
  };
  const ends = [isUnsigned ? 0 : -FARTHEST * unit, FARTHEST * unit];
  const [mildest, harshest] = direction === UP ? ends : ends.reverse();
  const sample = spread(arcCount, SAMPLED_ARCS);
  const affected = sample.filter(
    (arc) => weightAt(arc, mildest) < Infinity && !(weightAt(arc, harshest) <= weightAt(arc, mildest)),
  );
  const isUsual = (steps: number): boolean =>
    2 * affected.filter((arc) => weightAt(arc, steps) === Infinity).length <= sample.length;
  const turningPoint = (arc: number, gain: number): number => {
    const least = weightAt(arc, mildest);
    let [mild, harsh] = [mildest, harshest];
    while (Math.abs(harsh - mild) > 1) {
      const middle = Math.round((mild + harsh) / 2);
      if (weightAt(arc, middle) <= least * (1 + gain)) mild = middle;
      else harsh = middle;
    }
    return harsh;
  };
  // Many arcs share one point, such as those with no limit of height, and would crowd out the others.
  const distinct = [...new Map(affected.map((arc) => [turningPoint(arc, 1), arc])).values()];
  const telling = spread(distinct.length, MOST_BISECTED_ARCS)
    .map((i) => distinct[i])
    .filter((arc) => isUsual(turningPoint(arc, 1)));
  const values = Array.from({ length: count }, (_, i) => {
    const gain = LEAST_GAIN * (MOST_GAIN / LEAST_GAIN) ** (i / Math.max(1, count - 1));
    const points = [...new Set(telling.map((arc) => turningPoint(arc, gain)))].filter((steps) => steps !== harshest);
    return (
      points.sort((a, b) => (direction === UP ? a - b : b - a))[Math.floor(((i + 0.5) * points.length) / count)] / unit
    );
  });
  const weighAll = (value: number): Float64Array => weigh(value, 0, digraph.nodeCount, new Float64Array(arcCount));
  return [...new Set(values)]
    .filter((value) => Number.isFinite(value) && decliningOnFault(() => weighAll(value)) !== DECLINED)
    .map((value) => ({ name: rungName(key, value), weights: () => weighAll(value), isRung: true }));
}
