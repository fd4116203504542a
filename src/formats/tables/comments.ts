// What the comments above an edge list say, as in the files of SNAP and KONECT.
import { findEnds } from "../core/header.js";

const KONECT_KIND = /^(sym|asym|bip)(?:\s+[\w-]+)*$/;

export interface Preamble {
  readonly undirected: boolean;
  /** Whether the two ends are numbered apart, so that the same number means two vertices. */
  readonly isBipartite: boolean;
  readonly edgeCount?: number;
  /** The words of a comment that names the columns. */
  readonly names?: readonly string[];
}

export function readPreamble(comments: readonly string[]): Preamble {
  const [, kind] = KONECT_KIND.exec(comments[0] ?? "") ?? [];
  const count = kind
    ? /^(\d+)(?:\s+\d+){0,2}$/.exec(comments[1] ?? "")?.[1]
    : comments.map((text) => /^Nodes: *\d+\s+Edges: *(\d+)$/.exec(text)?.[1]).find(Boolean);
  const words = comments.at(-1)?.split(/[\s,;]+/) ?? [];
  const ends = findEnds(words);
  // Prose such as "links from A to B" names no columns.
  const isHeader = ends !== undefined && Math.max(...ends) === 1;
  return {
    isBipartite: kind === "bip",
    undirected: kind === "sym" || kind === "bip" || comments.some((text) => /^Undirected graph(?:$|:| \()/.test(text)),
    edgeCount: count === undefined ? undefined : Number(count),
    names: isHeader ? words : undefined,
  };
}
