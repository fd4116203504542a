import type { Part, Split } from "../../graph/graph.js";
import { tailOf } from "../../graph/lookup.js";
import type { Answer, Path } from "../core/answers.js";

function alongWholeEdges(split: Split, path: Path, parts: readonly number[]): Path {
  const arcs: number[] = [];
  const turnbacks: [number, number][] = [];
  const { arcCount } = split.whole.schema;
  let last: Part | undefined;
  for (let i = 0; i < parts.length; i++) {
    const arc = parts[i];
    // Only an arc that leads to a position, or on from one, is a part.
    const part =
      i === 0 || last?.next || i === parts.length - 1 || parts[i + 1] >= arcCount ? split.partOf(arc) : undefined;
    if (last?.next && last.next !== part) turnbacks.push([arcs.length - 1, last.to]);
    if (!part || last?.next !== part) arcs.push(part?.whole ?? arc);
    last = part;
  }
  return {
    ...path,
    start: tailOf(split.whole, arcs[0]),
    end: split.whole.head[arcs[arcs.length - 1]],
    arcs,
    ...(split.isNew(path.start) && { fromFraction: split.partOf(parts[0])?.from }),
    ...(last?.next && { toFraction: last.to }),
    ...(turnbacks.length > 0 && { turnbacks }),
  };
}

/** An answer for the split graph as one for the whole graph. `nameOf` gives the query's own number for a new vertex. */
export function inWholeEdges(split: Split, answer: Answer, nameOf: (vertex: number) => number): Answer {
  if (answer.status !== "ok") return answer;
  const { start, end, arcs } = answer;
  if (!arcs) return { ...answer, start: nameOf(start), end: nameOf(end) };
  if (arcs.length > 0) return alongWholeEdges(split, answer, arcs);
  if (!split.isNew(start)) return answer;
  const { whole, positions } = split;
  const { arc, fraction } = positions[start - whole.schema.vertexCount];
  const fractions = { fromFraction: fraction, toFraction: fraction };
  return { ...answer, start: tailOf(whole, arc), end: whole.head[arc], arcs: [arc], ...fractions };
}
