import type { Part, Split } from "../../graph/graph.js";
import { tailOf } from "../../graph/lookup.js";
import { type Answer, mapPath, type Path } from "../core/answers.js";

/** Whether the path leaves no position but the one where it may start. Only its first arc can then be a later part. */
function passesNoPosition({ whole }: Split, parts: readonly number[]): boolean {
  const { arcCount } = whole.schema;
  for (let i = 1; i < parts.length; i++) if (parts[i] >= arcCount) return false;
  return true;
}

function withWholeEnds(split: Split, path: Path, parts: readonly number[]): Path {
  const [first, last] = [split.partOf(parts[0]), split.partOf(parts[parts.length - 1])];
  const arcs = parts.slice();
  if (first) arcs[0] = first.whole;
  return cutAt(split, path, arcs, first, last);
}

function cutAt(split: Split, path: Path, arcs: number[], first?: Part, last?: Part): Path {
  const cut: { -readonly [Name in keyof Path]: Path[Name] } = { ...path, arcs };
  cut.start = tailOf(split.whole, arcs[0]);
  cut.end = split.whole.head[arcs[arcs.length - 1]];
  if (split.isNew(path.start)) cut.fromFraction = first?.from;
  if (last?.next) cut.toFraction = last.to;
  return cut;
}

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
  const cut = cutAt(split, path, arcs, split.partOf(parts[0]), last);
  return turnbacks.length > 0 ? { ...cut, turnbacks } : cut;
}

/** An answer for the split graph as one for the whole graph. `nameOf` gives the query's own number for a new vertex. */
export function inWholeEdges(split: Split, answer: Answer, nameOf: (vertex: number) => number): Answer {
  return mapPath(answer, (path) => pathInWholeEdges(split, path, nameOf));
}

function pathInWholeEdges(split: Split, answer: Path, nameOf: (vertex: number) => number): Path {
  const { start, end, arcs } = answer;
  if (!arcs) return { ...answer, start: nameOf(start), end: nameOf(end) };
  if (arcs.length > 0) return (passesNoPosition(split, arcs) ? withWholeEnds : alongWholeEdges)(split, answer, arcs);
  if (!split.isNew(start)) return answer;
  const { whole, positions } = split;
  const { arc, fraction } = positions[start - whole.schema.vertexCount];
  const fractions = { fromFraction: fraction, toFraction: fraction };
  return { ...answer, start: tailOf(whole, arc), end: whole.head[arc], arcs: [arc], ...fractions };
}
