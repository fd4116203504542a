// Limits on what an input may claim or hold. opq-formats(5) lists them.
import { OpqError, type Place } from "../../errors.js";

export const MAX_DEPTH = 1000;
const MAX_VALUE_CHARACTERS = 1 << 26;
const MAX_VERTICES_WITHOUT_EDGES = 2 ** 25;

export const TOO_DEEP = `found more than ${MAX_DEPTH} levels of nesting, expected fewer`;

/** A vertex with no edge takes memory but no room in the file, so only this can catch a wrong digit in their count. */
export function checkVertexCount(vertexCount: number, edgeCount: number, file: string): void {
  if (vertexCount - 2 * edgeCount <= MAX_VERTICES_WITHOUT_EDGES) return;
  throw new OpqError(
    `found ${vertexCount} vertices declared for ${edgeCount} edges, ` +
      `expected at most ${MAX_VERTICES_WITHOUT_EDGES} vertices with no edge; correct the count`,
    { file },
  );
}

/** Whether a parsed JSON value is nested past the limit. */
export function isTooDeep(value: unknown, depth = 0): boolean {
  if (typeof value !== "object" || value === null) return false;
  return depth >= MAX_DEPTH || Object.values(value).some((inner) => isTooDeep(inner, depth + 1));
}

/** Bounds what a streaming parser of JSON or XML holds: its open levels, and the text since it last gave anything. */
export class ParserLimits {
  private depth = 0;
  private held = 0;

  constructor(private readonly place?: () => Place) {}

  /** The parser gave something, which opens (1) or closes (-1) a level, or neither. */
  gave(levels: number): void {
    this.held = 0;
    if ((this.depth += levels) > MAX_DEPTH) throw new OpqError(TOO_DEEP, this.place?.());
  }

  willRead(text: string): void {
    if ((this.held += text.length) <= MAX_VALUE_CHARACTERS) return;
    throw new OpqError("found a value of over 64 MiB, expected shorter ones; look for an open quote", this.place?.());
  }
}
