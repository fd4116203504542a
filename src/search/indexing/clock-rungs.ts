// The times at which an index has bounds for a clock. Between two of them, a mix of their weights stays below every
// duration within a window that begins then (after Zeitz's multi-metric potentials).
import type { Digraph, Weights } from "../../digraph/digraph.js";
import type { Graph } from "../../graph/graph.js";
import { tailOf } from "../../graph/lookup.js";
import type { Derivation } from "../../plan/derivation/derive.js";
import type { ClockLadder } from "../../plan/derivation/ladders.js";
import { findAll } from "../../spec/core/core.js";
import { evaluate } from "../codegen/module.js";
import { parseProfile } from "../codegen/profile.js";
import { generateQueryWalker, NO_QUERY, type QueryWalkerFactory } from "../codegen/query-code.js";
import { CELLS_PER_SPAN, earlierShare, laterShare, rungName } from "../product/rungs.js";
import type { IndexMetric } from "./index-metric.js";
import { SampledPaths, spread, totalAlong } from "./sampled-paths.js";

const SAMPLED = { arcs: 256, profiles: 64, times: 256 };
/** The window holds this share of the sample's trips, even if they take so many times their least. */
const WINDOW = { share: 0.9, delay: 1.5 };
/** A time gets no rung if that would raise the bounds by less than this share. */
const NEGLIGIBLE_GAIN = 0.01;

/** Rounding may put a time into the next cell. */
const CELL_MARGIN = 1e-6;

/** The times of the points in a sample of the profiles. */
function timesOfProfiles(graph: Graph, { clock }: ClockLadder): number[] {
  const texts = findAll([clock.gain], ({ op }) => op === "quickestWithin").flatMap(({ args: [profile] }) => {
    if (profile.op === "constant") return [String(profile.value)];
    return findAll([profile], ({ op }) => op === "decode").flatMap(({ column }) => {
      const dictionary = column && graph[`${column.of}Columns`]?.[column.index].dictionary;
      return dictionary ? spread(dictionary.size, SAMPLED.profiles).map((code) => dictionary.text(code)) : [];
    });
  });
  const times = texts.map(parseProfile).flatMap((profile) => (typeof profile === "string" ? [] : profile.times()));
  return [...new Set(times)].sort((a, b) => a - b);
}

/** The points of a curve that a line through them follows best, by Douglas and Peucker's method. */
function corners(
  times: readonly number[],
  heights: readonly number[],
  isEnough: (chosen: number[]) => boolean,
  tolerance: number,
): number[] {
  const chosen = [0, times.length - 1];
  for (;;) {
    let [farthest, error] = [-1, tolerance];
    for (let span = 0; span + 1 < chosen.length; span++) {
      const [a, b] = [chosen[span], chosen[span + 1]];
      for (let i = a + 1; i < b; i++) {
        const line = heights[a] + ((heights[b] - heights[a]) * (times[i] - times[a])) / (times[b] - times[a]);
        if (Math.abs(heights[i] - line) > error) [farthest, error] = [i, Math.abs(heights[i] - line)];
      }
    }
    if (farthest < 0 || isEnough(chosen)) return chosen;
    chosen.push(farthest);
    chosen.sort((a, b) => a - b);
  }
}

/** `least` are the weights that hold at all times. */
export function clockRungs(
  graph: Graph,
  derivation: Derivation,
  ladder: ClockLadder,
  digraph: Digraph,
  least: Weights,
  count: number,
): IndexMetric[] {
  const walker = evaluate<QueryWalkerFactory>(
    generateQueryWalker({ ...derivation, ranges: derivation.loose }, ladder),
    graph,
  )(NO_QUERY);
  const blend = { first: least, second: least, multiplier: 0, isWhole: false };
  const trips = new SampledPaths(digraph, blend).under(blend).map((arcs) => totalAlong([arcs], least));
  const window = WINDOW.delay * trips.sort((a, b) => a - b)[Math.floor(WINDOW.share * trips.length)];
  const points = timesOfProfiles(graph, ladder);
  if (!(window > 0 && window < Infinity) || points.length < 2) return [];
  /** What an arc takes beyond its least, if it is entered no sooner than `from` and left within the window after `to`. */
  const excess = (tail: number, arc: number, from: number, to: number): number =>
    Math.max(0, walker.gainWithin(tail, digraph.graphArc?.[arc] ?? arc, from, to + window) - least[arc]);

  const [first, last] = [points[0] - window, points[points.length - 1]];
  const grid = spread(SAMPLED.times, SAMPLED.times).map((i) => first + (i * (last - first)) / SAMPLED.times);
  const kinks = spread(points.length, SAMPLED.times).flatMap((i) => [points[i], points[i] - window]);
  const times = [...new Set([...grid, ...kinks, last])].sort((a, b) => a - b);
  const sample = spread(least.length, SAMPLED.arcs).filter((arc) => least[arc] < Infinity);
  const heights = times.map((time) =>
    sample.reduce((sum, arc) => sum + excess(tailOf(digraph, arc), arc, time, time), 0),
  );
  const tolerance = NEGLIGIBLE_GAIN * totalAlong([sample], least);
  const needsRung = (i: number): boolean => heights[i] > tolerance;
  const chosen = corners(times, heights, (some) => some.filter(needsRung).length >= count, tolerance);
  const knots = chosen.map((i) => ({ time: times[i], hasRung: needsRung(i) }));

  /** The share of its ends' excesses that an arc can keep between two knots. */
  const keptWithin = (tail: number, arc: number, span: number): number => {
    const ends = [knots[span], knots[span + 1]];
    if (!ends[0] || !ends[1]) return 1;
    const [early, late] = ends.map(({ time, hasRung }) => (hasRung ? excess(tail, arc, time, time) : 0));
    const [start, step] = [ends[0].time, (ends[1].time - ends[0].time) / CELLS_PER_SPAN];
    let kept = 1;
    for (let cell = 0; cell < CELLS_PER_SPAN && early + late > 0; cell++) {
      const claimed = earlierShare(cell) * early + laterShare(cell) * late;
      const held = excess(tail, arc, start + (cell - CELL_MARGIN) * step, start + (cell + 1 + CELL_MARGIN) * step);
      if (held < kept * claimed) kept = held / claimed;
    }
    return kept;
  };
  const weightsAt = (knot: number): Float64Array => {
    const { firstOut, nodeCount } = digraph;
    const { time } = knots[knot];
    const weights = Float64Array.from(least);
    for (let tail = 0; tail < nodeCount; tail++) {
      for (let arc = firstOut[tail]; arc < firstOut[tail + 1]; arc++) {
        const own = least[arc] < Infinity ? excess(tail, arc, time, time) : 0;
        if (own > 0) weights[arc] += own * Math.min(keptWithin(tail, arc, knot - 1), keptWithin(tail, arc, knot));
      }
    }
    return weights;
  };
  return knots.flatMap(({ time, hasRung }, i) => {
    const name = rungName(ladder.key, time, knots[i - 1]?.time ?? time, knots[i + 1]?.time ?? time, window);
    return hasRung ? [{ name, weights: () => weightsAt(i), isRung: true }] : [];
  });
}
