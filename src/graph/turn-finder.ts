import type { Column, Graph } from "./graph.js";
import { cellOf, tailOf } from "./lookup.js";
import { wholeValue } from "./numerals.js";

/** Three vertex ids; or two edge numbers, and perhaps the vertex between them. All are as the user wrote them. */
export type TurnName =
  | { readonly from: string; readonly via: string; readonly to: string }
  | { readonly fromEdge: string; readonly via?: string; readonly toEdge: string };

type ArcPair = readonly [before: number, after: number];
type Fail = (cause: string) => never;

const quoted = (text: unknown): string => JSON.stringify(String(text));

/** Finds the pairs of arcs that a turn's name stands for. */
export class TurnFinder {
  /** Two places for each edge number, each an arc plus 1, or 0. */
  private arcsByEdge?: Int32Array;

  private arcsById?: (text: string) => number[];

  /** With `edgeIds`, turns name edges by their values in that column. */
  constructor(
    private readonly graph: Graph,
    private readonly edgeIds?: Column,
  ) {}

  /** At least one pair. */
  find(name: TurnName, fail: Fail): ArcPair[] {
    if ("from" in name) {
      const [from, via, to] = [name.from, name.via, name.to].map((id) => this.vertex(id, fail));
      return pairsOf(this.arcsBetween(from, via, fail), this.arcsBetween(via, to, fail));
    }
    const { graph } = this;
    const via = name.via ? this.vertex(name.via, fail) : undefined;
    const [before, after] = [name.fromEdge, name.toEdge].map((edge) => this.arcsOfEdge(edge, fail));
    // The parts of a line that was split share an id, but to go on along it is no turn.
    const goesOn = (a: number, b: number): boolean =>
      before[0] === after[0] && graph.edgeNumber[a] !== graph.edgeNumber[b] && tailOf(graph, a) !== graph.head[b];
    const pairs = pairsOf(before, after).filter(
      ([a, b]) => graph.head[a] === tailOf(graph, b) && (via === undefined || graph.head[a] === via) && !goesOn(a, b),
    );
    if (pairs.length > 0) return pairs;
    const edges = `${this.describe(before[0])} into ${this.describe(after[0])}`;
    const where = via === undefined ? "" : ` at ${quoted(name.via)}`;
    return fail(`found no turn from ${edges}${where}; the second edge must start where the first ends`);
  }

  private vertex(id: string, fail: Fail): number {
    const vertex = this.graph.ids.find(id);
    return vertex >= 0 ? vertex : fail(`found ${quoted(id)}, expected the id of one of the graph's vertices`);
  }

  private arcsBetween(from: number, to: number, fail: Fail): number[] {
    const { firstOut, head, ids } = this.graph;
    const arcs: number[] = [];
    for (let arc = firstOut[from]; arc < firstOut[from + 1]; arc++) if (head[arc] === to) arcs.push(arc);
    if (arcs.length > 0) return arcs;
    const ends = `from ${quoted(ids.id(from))} to ${quoted(ids.id(to))}`;
    return fail(`found no edge ${ends} for this turn; check the order of its vertices, or remove it`);
  }

  private arcsOfEdge(text: string, fail: Fail): number[] {
    if (this.edgeIds) {
      const found = (this.arcsById ??= arcFinder(this.edgeIds))(text);
      if (found.length > 0) return found;
      fail(`found ${quoted(text)}, expected the ${quoted(this.edgeIds.schema.name)} of an edge that is open`);
    }
    const edge = wholeValue(text);
    const { edgeCount } = this.graph.schema;
    if (!(edge >= 1 && edge <= edgeCount)) {
      fail(`found ${quoted(text)}, expected an edge's position in the input, from 1 to ${edgeCount}`);
    }
    const arcs = (this.arcsByEdge ??= arcsByEdge(this.graph));
    if (arcs[2 * edge] === 0) fail(`found edge ${edge}, which goes neither way; remove this turn`);
    return [arcs[2 * edge] - 1, arcs[2 * edge + 1] - 1].filter((arc) => arc >= 0);
  }

  private describe(arc: number): string {
    const { ids, head, edgeNumber } = this.graph;
    const name = this.edgeIds ? JSON.stringify(cellOf(this.edgeIds, arc)) : edgeNumber[arc];
    return `edge ${name} (${quoted(ids.id(tailOf(this.graph, arc)))} to ${quoted(ids.id(head[arc]))})`;
  }
}

function pairsOf(before: readonly number[], after: readonly number[]): ArcPair[] {
  return before.flatMap((a) => after.map((b): ArcPair => [a, b]));
}

/** Finds the arcs whose cell in the column is spelled so, by bisection. */
export function arcFinder({ values, filled, dictionary }: Column): (text: string) => number[] {
  const sorted = Int32Array.from(values.keys())
    .filter((arc) => filled?.[arc] !== 0)
    .sort((a, b) => values[a] - values[b] || a - b);
  return (text) => {
    const value = dictionary ? dictionary.find(text) : text === "" ? NaN : Number(text);
    let [low, high] = [0, sorted.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (values[sorted[middle]] < value) low = middle + 1;
      else high = middle;
    }
    while (high < sorted.length && values[sorted[high]] === value) high++;
    return [...sorted.subarray(low, high)];
  };
}

function arcsByEdge({ edgeNumber, schema }: Graph): Int32Array {
  const arcs = new Int32Array(2 * schema.edgeCount + 2);
  edgeNumber.forEach((edge, arc) => (arcs[2 * edge + (arcs[2 * edge] === 0 ? 0 : 1)] = arc + 1));
  return arcs;
}

/** Which of a header's names, or a record's keys, name the turn: the position of each field of a `TurnName`. */
export function findTurnKeys(names: readonly string[]): [field: string, position: number][] | undefined {
  const bare = names.map((name) => name.toLowerCase().replace(/[\s_-]|(?:vertex|node)$/g, ""));
  const positions = (...fields: string[]): [string, number][] =>
    fields.map((field) => [field, bare.indexOf(field.toLowerCase())]);
  return [positions("fromEdge", "via", "toEdge"), positions("fromEdge", "toEdge"), positions("from", "via", "to")].find(
    (keys) => keys.every(([, position]) => position >= 0),
  );
}
