// A guide's numbers on the arcs of the graph, for one query.
import type { Graph } from "../../../graph/graph.js";
import type { Guide } from "../../../plan/derivation/guide.js";
import { ZERO } from "../../../spec/core/build.js";
import type { Mode } from "../../../spec/core/core.js";
import { Emitter } from "../../codegen/emitter.js";
import { lines } from "../../codegen/fragments.js";
import { evaluate, moduleOf } from "../../codegen/module.js";
import { FREE, type Query } from "../../core/answers.js";
import type { SearchTask } from "../../core/engine.js";

/** Long work comes in pieces. Each yields its number of steps, of which one settles a vertex. */
export type Work<Result = void> = Generator<number, Result, void>;

/** Reading this many arcs in order takes as long as a step. */
export const ARCS_PER_STEP = 16;

export interface Terrain {
  readonly graph: Graph;
  readonly mode?: Mode;
  /** Either may be `FREE`. Those of a cycle are the same. */
  readonly start: number;
  readonly end: number;
  /** The number of gauges: the objective, and then the excesses. */
  readonly width: number;
  /** Gauge i of an arc is at `arc * width + i`. */
  readonly gains: Float64Array;
  /** By gauge: whether its numbers are finite. Those of any other are taken for 0. */
  readonly isKnown: readonly boolean[];
  /** By arc: 0 if no feasible path takes it. */
  readonly isOpen: Uint8Array;
  /** The gauges of the empty path; for `FREE`, the least of each. */
  basesAt(vertex: number): Float64Array;
}

interface Meter {
  /** False if no path starts there. */
  start(vertex: number, bases: Float64Array): boolean;
  measure(gains: Float64Array, isOpen: Uint8Array): void;
}

function meterOf(graph: Graph, { objective, excesses, mayStep, rest }: Guide): (query: Query) => Meter {
  const emitter = new Emitter(rest.program, rest.ranges);
  const gauges = [objective ?? { base: ZERO, gain: ZERO }, ...excesses];
  const methods = lines(
    "start(v, bases) {",
    `if (!${emitter.operand(rest.model.canStart, "start")}) return false;`,
    gauges.map(({ base }, i) => `bases[${i}] = ${emitter.code(base, "start")};`),
    "return true;",
    "},",
    "measure(gains, isOpen) {",
    "for (let u = 0; u < vertexCount; u++) for (let arc = firstOut[u]; arc < firstOut[u + 1]; arc++) {",
    "const v = head[arc];",
    `if (!${emitter.operand(mayStep, "step")}) continue;`,
    "isOpen[arc] = 1;",
    gauges.map(({ gain }, i) => `gains[arc * ${gauges.length} + ${i}] = ${emitter.code(gain, "step")};`),
    "}",
    "},",
  );
  const body = lines("return (query) => {", emitter.queryDeclarations(), "return {", methods, "};", "};");
  return evaluate(moduleOf(emitter, body), graph);
}

/** About the memory that a local search takes. */
export function terrainBytes({ schema }: Graph, { excesses }: Guide): number {
  const width = 1 + excesses.length;
  return schema.arcCount * (8 * width + 32) + schema.vertexCount * (16 * width + 96);
}

/** Faults in the spec's arithmetic are thrown. */
export function terrainOf(graph: Graph, guide: Guide, { query, start, end }: SearchTask): Terrain {
  const { arcCount, vertexCount } = graph.schema;
  const meter = meterOf(graph, guide)(query);
  const width = 1 + guide.excesses.length;
  const [gains, isOpen] = [new Float64Array(arcCount * width), new Uint8Array(arcCount)];
  meter.measure(gains, isOpen);
  const isKnown = Array.from({ length: width }, (_, i) => i > 0 || guide.objective !== undefined);
  const [least, own] = [new Float64Array(width).fill(Infinity), new Float64Array(width)];
  for (let v = start === FREE ? 0 : start; v < (start === FREE ? vertexCount : start + 1); v++) {
    if (!meter.start(v, own)) continue;
    for (let i = 0; i < width; i++) least[i] = Math.min(least[i], own[i]);
  }
  for (let i = 0; i < width; i++) {
    let size = Math.abs(least[i]);
    for (let at = i; at < gains.length; at += width) size += Math.abs(gains[at]);
    if ((isKnown[i] &&= Number.isFinite(size))) continue;
    least[i] = 0;
    for (let at = i; at < gains.length; at += width) gains[at] = 0;
  }
  const basesAt = (vertex: number): Float64Array => {
    const bases = least.slice();
    if (vertex === start || !meter.start(vertex, bases)) return bases;
    return bases.map((base, i) => (isKnown[i] ? base : 0));
  };
  return { graph, mode: guide.rest.program.mode, start, end, width, gains, isKnown, isOpen, basesAt };
}

/** The mean size of each gauge on the open arcs, or 1 if that is 0. */
export function scalesOf({ width, gains, isOpen }: Terrain): Float64Array {
  const sums = new Float64Array(width);
  let count = 0;
  for (let arc = 0; arc < isOpen.length; arc++) {
    if (!isOpen[arc]) continue;
    count++;
    for (let i = 0; i < width; i++) sums[i] += Math.abs(gains[arc * width + i]);
  }
  return sums.map((sum) => sum / count || 1);
}
