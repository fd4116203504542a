// What generated code may call.
import { arcsCrossing, verticesWithin } from "../../graph/area-tests.js";
import type { Area } from "../../graph/area.js";
import { floorScaled, scale } from "../../graph/decimals.js";
import type { Column, Dictionary, Graph } from "../../graph/graph.js";
import { tailOf } from "../../graph/lookup.js";
import { quantitiesOf, quantityOf } from "../../graph/quantities.js";
import { turnAngles, turnRows } from "../../graph/turns.js";
import { modulo } from "../../spec/core/build.js";
import { times } from "../../spec/core/interval.js";
import { type Arithmetic, decimalResult } from "../../spec/core/op-arithmetic.js";
import { Overflow, QueryFault } from "../core/limits.js";
import { FilteredSet } from "./filtered-set.js";
import { itineraryOf, NOWHERE } from "./itinerary.js";
import { parseProfile, type Profile } from "./profile.js";

export type Runtime = ReturnType<typeof createRuntime>;

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- it would only repeat the object
export function createRuntime(graph: Graph) {
  const { ids } = graph;
  const edgeNumbers = (): Int32Array => graph.split?.givenNumbers() ?? graph.edgeNumber;
  const { firstId } = ids;
  const interned: string[] = [];
  const codes = new Map<string, number>();
  const blamed = (place: string, arc: number): string => (arc < 0 ? place : `${place} on edge ${edgeNumbers()[arc]}`);
  const fail = (place: string, arc: number, cause: string): never => {
    throw new QueryFault("error", `${blamed(place, arc)} ${cause}`);
  };
  const double = new Float64Array(1);
  const halves = new Int32Array(double.buffer);
  const profileOf = (text: string, arc: number): Profile => {
    const profile = parseProfile(text);
    return typeof profile === "string"
      ? fail(`the profile ${JSON.stringify(text.slice(0, 60))}`, arc, profile)
      : profile;
  };
  const divisionByZero = "divides by zero; guard it with an if";
  return {
    idOf: firstId === undefined ? (vertex: number) => ids.id(vertex) : (vertex: number) => vertex + firstId,
    vertexWithId: (id: string | number) => (ids.find(id) < 0 ? NOWHERE : ids.find(id)),
    tailOf: (arc: number) => tailOf(graph, arc),
    edgeNumbers,
    /** Code for a split graph also runs on the whole one, where all cells may be filled. */
    filledOf: (column: Column) => column.filled ?? new Uint8Array(column.values.length).fill(1),
    filtered: (set: ReadonlySet<number>) => new FilteredSet(set),
    times,
    scale,
    floorScaled,
    /** `plain` is the result on doubles, which has been checked for faults. */
    onDecimals: (op: Arithmetic, a: number, b: number, plain: number) =>
      Number.isFinite(a + b) ? decimalResult(op, a, b) : plain,
    exact(value: number, place: string, arc: number): number {
      if (Math.abs(value) <= Number.MAX_SAFE_INTEGER || Math.abs(value) === Infinity) return value;
      throw new Overflow(blamed(place, arc));
    },
    divide: (a: number, b: number, place: string, arc: number) => (b === 0 ? fail(place, arc, divisionByZero) : a / b),
    modulo: (a: number, b: number, place: string, arc: number) =>
      b === 0 ? fail(place, arc, divisionByZero) : modulo(a, b),
    defined: (value: number, place: string, arc: number) =>
      value === value ? value : fail(place, arc, "subtracts infinity from infinity"),
    intern(text: string): number {
      if (!codes.has(text)) codes.set(text, interned.push(text) - 1);
      return codes.get(text) as number;
    },
    spell: (code: number) => interned[code],
    turnAngles: () => turnAngles(graph),
    turnRows: () => turnRows(graph),
    arcsCrossing: (area: Area) => arcsCrossing(graph, area),
    verticesWithin: (area: Area) => verticesWithin(graph, area),
    itineraryOf,
    quantitiesOf,
    quantitiesByText() {
      const known = new Map<string, number>();
      return (text: string) => known.get(text) ?? known.set(text, quantityOf(text)).get(text);
    },
    classesOfCodes(labels: readonly string[], dictionary: Dictionary): Int32Array {
      const classes = new Int32Array(dictionary.size).fill(labels.length);
      labels.forEach((label, i) => dictionary.find(label) >= 0 && (classes[dictionary.find(label)] = i));
      return classes;
    },
    classifier(labels: readonly string[], takesNumbers: boolean) {
      const classes = new Map(
        labels.map((label, i) => [takesNumbers && String(Number(label)) === label ? Number(label) : label, i]),
      );
      return (value: string | number) => classes.get(value) ?? labels.length;
    },
    profilesByText() {
      const known = new Map<string, Profile>();
      return (text: string, arc: number) => known.get(text) ?? known.set(text, profileOf(text, arc)).get(text);
    },
    profilesByCode(dictionary: Dictionary) {
      const known = new Array<Profile | undefined>(dictionary.size).fill(undefined);
      return (code: number, arc: number) => (known[code] ??= profileOf(dictionary.text(code), arc));
    },
    /** Rounds a cost that is not negative up to so many significant bits. */
    roundUp(cost: number, bits: number): number {
      double[0] = cost;
      const unit = 2 ** (((halves[1] >>> 20) & 0x7ff) - 1022 - bits);
      return unit > 0 && cost < Infinity ? Math.ceil(cost / unit) * unit : cost;
    },
    hashOfDouble(value: number): number {
      // Adding zero makes -0 hash as 0, which it equals.
      double[0] = value + 0;
      return halves[0] ^ Math.imul(halves[1], 0x9e3779b1);
    },
    topologicalRanks(): Int32Array {
      const ranks = new Int32Array(graph.schema.vertexCount);
      graph.topologicalOrder?.forEach((vertex, rank) => (ranks[vertex] = rank));
      return ranks;
    },
  };
}
