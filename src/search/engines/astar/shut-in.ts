import type { Graph } from "../../../graph/graph.js";

/** A target with more vertices behind it than this is taken to lie in open country. */
const MOST_VERTICES = 48;

/** Whether a short search back from the end shows that no open arcs lead there from the start. */
export function isShutIn(
  { firstIn, inArc, tail }: Graph,
  start: number,
  end: number,
  isOpen: (u: number, arc: number, v: number) => boolean,
): boolean {
  const seen = [end];
  for (let at = 0; at < seen.length; at++) {
    const v = seen[at];
    if (v === start || seen.length > MOST_VERTICES) return false;
    for (let i = firstIn[v]; i < firstIn[v + 1]; i++)
      if (!seen.includes(tail[i]) && isOpen(tail[i], inArc[i], v)) seen.push(tail[i]);
  }
  return true;
}
