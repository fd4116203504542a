import type { Graph } from "../../graph/graph.js";
import type { Emitter } from "./emitter.js";
import { lines } from "./fragments.js";
import { createRuntime } from "./runtime.js";

/** The body of a function, and the text and tables that it reads as `data`. */
export interface KernelSource {
  readonly code: string;
  readonly data: readonly unknown[];
  /** Equal for equal code and data. */
  readonly key: string;
}

function indented(code: string): string {
  let depth = 0;
  const indent = (line: string): string => {
    if (line.startsWith("}")) depth--;
    const result = "  ".repeat(depth) + line;
    if (line.endsWith("{")) depth++;
    return result;
  };
  return `${code.split("\n").map(indent).join("\n")}\n`;
}

/** Puts before `body` the declarations that its code needs. */
export function moduleOf(emitter: Emitter, body: string): KernelSource {
  const code = lines(
    '"use strict";',
    "// x_f is the function f of the path being extended, y_f that of the path with one more arc, from u to v.",
    "const { firstOut, head } = graph;",
    "const { vertexCount } = graph.schema;",
    emitter.kernelDeclarations(),
    body,
  );
  return { code: indented(code), data: emitter.data, key: code + JSON.stringify(emitter.dataKeys) };
}

/** Runs generated source, and gives what it returns. */
export function evaluate<Result>(
  { code, data }: KernelSource,
  graph: Graph,
  extras: Record<string, unknown> = {},
): Result {
  const scope = { graph, data, runtime: createRuntime(graph), ...extras };
  return new Function(...Object.keys(scope), code)(...Object.values(scope)) as Result;
}
