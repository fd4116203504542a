// What the comments above an edge list say, as in the files of SNAP.
import { findEnds } from "./header.js";

export interface Preamble {
  readonly undirected: boolean;
  readonly edgeCount?: number;
  /** The words of a comment that names the columns. */
  readonly names?: readonly string[];
}

export function readPreamble(comments: readonly string[]): Preamble {
  const count = comments.map((text) => /^Nodes: *\d+\s+Edges: *(\d+)$/.exec(text)?.[1]).find(Boolean);
  const words = comments.at(-1)?.split(/[\s,;]+/) ?? [];
  const ends = findEnds(words);
  // Prose such as "links from A to B" names no columns.
  const isHeader = ends !== undefined && Math.max(...ends) === 1;
  return {
    undirected: comments.some((text) => /^Undirected graph(?:$|:| \()/.test(text)),
    edgeCount: count === undefined ? undefined : Number(count),
    names: isHeader ? words : undefined,
  };
}
