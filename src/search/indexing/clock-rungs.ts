// The rungs of a clock: the durations at a few times of day, each with the paces of its `TimeWarp`.
import type { Digraph, Weights } from "../../digraph/digraph.js";
import { sharedCopy } from "../../graph/arrays.js";
import type { Graph } from "../../graph/graph.js";
import { tailOf } from "../../graph/lookup.js";
import type { Derivation } from "../../plan/derivation/derive.js";
import type { ClockLadder } from "../../plan/derivation/ladders.js";
import { findAll } from "../../spec/core/core.js";
import { evaluate } from "../codegen/module.js";
import { parseProfile } from "../codegen/profile.js";
import { generateQueryWalker, NO_QUERY, type QueryWalkerFactory } from "../codegen/query-code.js";
import { rungName } from "../product/rungs.js";
import type { IndexMetric } from "./index-metric.js";
import { SampledPaths, spread, totalAlong } from "./sampled-paths.js";

const SAMPLED = { arcs: 1024, profiles: 64 };
const CELLS = { perTrip: 16, most: 160 };
/** A time gets no rung if its durations differ from those of another by less than this share. */
const NEGLIGIBLE_DIFFERENCE = 0.02;
/** The arcs that are quickest at some time, up to this share of the weight, lose weight rather than set the pace. */
const OUTLYING = 0.03;
const [LEAST_PACE, MOST_PACE] = [1e-3, 1e3];

/** The least that an arc takes within a window of time. */
type Duration = (arc: number, tail: number, earliest: number, latest: number) => number;

/** Equal stretches of time, and an endless one on either side. */
interface Cells {
  readonly start: number;
  readonly step: number;
  /** Cell i lies between the i-th of these and the next. */
  readonly bounds: readonly number[];
}

/** The times of the points in a sample of the profiles. */
function timesOfProfiles(graph: Graph, { clock }: ClockLadder): number[] {
  const texts = findAll([clock.gain], ({ op }) => op === "quickestWithin").flatMap(({ args: [profile] }) => {
    if (profile.op === "constant") return [String(profile.value)];
    return findAll([profile], ({ op }) => op === "decode").flatMap(({ column }) => {
      const dictionary = column && graph[`${column.of}Columns`]?.[column.index].dictionary;
      return dictionary ? spread(dictionary.size, SAMPLED.profiles).map((code) => dictionary.text(code)) : [];
    });
  });
  return texts.map(parseProfile).flatMap((profile) => (typeof profile === "string" ? [] : profile.times()));
}

function cellsFor(times: readonly number[], trip: number): Cells | undefined {
  const [start, end] = [
    times.reduce((a, b) => Math.min(a, b), Infinity),
    times.reduce((a, b) => Math.max(a, b), -Infinity),
  ];
  const count = Math.min(CELLS.most, Math.ceil((CELLS.perTrip * (end - start)) / trip));
  if (!(count > 0 && trip > 0)) return undefined;
  const step = (end - start) / count;
  return {
    start,
    step,
    bounds: [-Infinity, ...Array.from({ length: count + 1 }, (_, i) => start + i * step), Infinity],
  };
}

/** The positions of the rows that lie farthest from `first` and from each other (Gonzalez's method). */
function farthestRows(rows: readonly number[][], first: readonly number[], most: number): number[] {
  const apart = (a: readonly number[], b: readonly number[]): number =>
    a.reduce((sum, value, i) => sum + Math.abs(value - b[i]), 0);
  const tolerance = NEGLIGIBLE_DIFFERENCE * first.reduce((sum, value) => sum + value, 0);
  const chosen: number[] = [];
  for (let distances = rows.map((row) => apart(row, first)); chosen.length < most;) {
    const next = distances.indexOf(Math.max(...distances));
    if (!(distances[next] > tolerance)) break;
    chosen.push(next);
    distances = distances.map((distance, i) => Math.min(distance, apart(rows[i], rows[next])));
  }
  return chosen;
}

function paceOf(weights: readonly number[], durations: readonly number[]): number {
  let left = OUTLYING * weights.reduce((sum, weight) => sum + weight, 0);
  const paces = weights
    .map((weight, i) => ({ weight, pace: weight && weight / durations[i] }))
    .sort((a, b) => b.pace - a.pace);
  return Math.min(MOST_PACE, Math.max(LEAST_PACE, paces.find(({ weight }) => (left -= weight) < 0)?.pace ?? 1));
}

/** For each rung: its time's durations, cut to what its paces allow in every cell that an arc is on during. */
function weightsWithin(
  digraph: Digraph,
  least: Weights,
  duration: Duration,
  { bounds }: Cells,
  rungs: readonly { time: number; paces: number[] }[],
): Float64Array[] {
  const all = rungs.map(() => Float64Array.from(least));
  const slowest = rungs.map(({ paces }) => Math.min(...paces));
  const quickest = new Float64Array(bounds.length - 1);
  for (let tail = 0; tail < digraph.nodeCount; tail++) {
    for (let arc = digraph.firstOut[tail]; arc < digraph.firstOut[tail + 1]; arc++) {
      if (least[arc] === Infinity) continue;
      // A passage that takes longer than this is slow enough for any pace.
      let longest = 0;
      for (let i = 0; i < rungs.length; i++)
        longest = Math.max(longest, (all[i][arc] = duration(arc, tail, rungs[i].time, rungs[i].time)) / slowest[i]);
      for (let cell = 0; cell < quickest.length; cell++)
        quickest[cell] = duration(arc, tail, bounds[cell] - longest, bounds[cell + 1] + longest);
      for (let i = 0; i < rungs.length; i++) {
        const { paces } = rungs[i];
        let weight = all[i][arc];
        for (let cell = 0; cell < quickest.length; cell++)
          if (paces[cell] * quickest[cell] < weight) weight = paces[cell] * quickest[cell];
        all[i][arc] = weight / slowest[i];
      }
    }
  }
  return all;
}

/** `least` are the weights that hold at all times. Each rung comes with its table. */
export function clockRungs(
  graph: Graph,
  derivation: Derivation,
  ladder: ClockLadder,
  { digraph, least }: { digraph: Digraph; least: Weights },
  tableNames: readonly string[],
): [IndexMetric, Float64Array][] {
  const source = generateQueryWalker({ ...derivation, ranges: derivation.loose }, ladder);
  const walker = evaluate<QueryWalkerFactory>(source, graph)(NO_QUERY);
  const { graphArc } = digraph;
  const duration: Duration = (arc, tail, earliest, latest) =>
    walker.gainWithin(tail, graphArc ? graphArc[arc] : arc, earliest, latest);
  const blend = { first: least, second: least, multiplier: 0, isWhole: false };
  const trips = new SampledPaths(digraph, blend).under(blend);
  const cells = cellsFor(timesOfProfiles(graph, ladder), totalAlong(trips, least) / trips.length);
  if (!cells) return [];
  const { start, step, bounds } = cells;
  // Arcs count as often as best paths use them.
  const used = trips.flat();
  const sample = spread(used.length, SAMPLED.arcs).map((i) => used[i]);
  const sampled = (earliest: number, latest: number): number[] =>
    sample.map((arc) => duration(arc, tailOf(digraph, arc), earliest, latest));
  const times = bounds.slice(1, -1);
  const atTimes = times.map((time) => sampled(time, time));
  const inCells = bounds.slice(1).map((end, cell) => sampled(bounds[cell], end));
  const rungs = farthestRows(
    atTimes,
    sample.map((arc) => least[arc]),
    tableNames.length,
  ).map((i) => ({
    time: times[i],
    paces: inCells.map((durations) => paceOf(atTimes[i], durations)),
  }));
  let weights: Float64Array[] | undefined;
  return rungs.map(({ time, paces }, i) => [
    {
      name: rungName(ladder.key, time, tableNames[i]),
      weights: () => (weights ??= weightsWithin(digraph, least, duration, cells, rungs))[i],
      isRung: true,
    },
    sharedCopy(Float64Array.of(start, step, ...paces.map((pace) => pace / Math.min(...paces)))),
  ]);
}
