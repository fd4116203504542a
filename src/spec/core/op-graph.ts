// Operators on vertices, edges and turns.
import { element, invoke, primary } from "./code.js";
import type { Expr, GraphOp } from "./core.js";
import { EVERYTHING, interval } from "./interval.js";
import { EDGE, VERTEX } from "./op-leaves.js";
import { always, type Family, nodeMaker } from "./operator.js";

export const GRAPH: Family<GraphOp> = {
  source: {
    isTotal: always,
    code: ({ args: [edge] }, writer) =>
      edge.op === "edge" ? primary("u") : invoke(writer.helper("tailOf"), writer.of(edge)),
  },
  target: {
    rebuild: ([edge]) => target(edge),
    code: ({ args: [edge] }, writer) => element(primary("head"), writer.of(edge)),
  },
  /** An edge's number, as the user knows it. */
  number: {
    isTotal: always,
    range: (_, { schema }) => interval(1, Math.max(1, schema.edgeCount)),
    code: ({ args: [edge] }, writer) => element(writer.shared("edgeNumber", "runtime.edgeNumbers()"), writer.of(edge)),
  },
  /** The same, except that it tells the parts of an edge apart. */
  partNumber: {
    isTotal: always,
    range: (_, { schema }) => interval(1, Math.max(1, schema.edgeCount)),
    code: ({ args: [edge] }, writer) => element(writer.shared("partNumber", "graph.edgeNumber"), writer.of(edge)),
  },
  /** The arc's index, which also tells the two ways round a ring apart. */
  arc: {
    isTotal: always,
    range: (_, { schema }) => interval(0, Math.max(1, schema.arcCount)),
    code: ({ args: [edge] }, writer) => writer.of(edge),
  },
  id: {
    isTotal: always,
    range: (_, { schema: { ids } }) => (ids.type === "int" ? interval(ids.min, ids.max) : EVERYTHING),
    code: ({ args: [vertex] }, writer) => invoke(writer.helper("idOf"), writer.of(vertex)),
  },
  vertexWithId: {
    isTotal: always,
    code: (expr, writer) =>
      writer.fixed(expr, "vertex", expr.key, invoke(writer.helper("vertexWithId"), writer.of(expr.args[0]))),
  },
  /** The angle of the turn from one edge to the next. */
  angle: {
    isTotal: always,
    range: () => interval(-180, 180),
    code: ({ args }, writer) => invoke(writer.shared("angleOf", "runtime.turnAngles()"), ...args.map(writer.of)),
  },
  /** That turn's row in the turn table. */
  turn: {
    isTotal: always,
    code: ({ args }, writer) => invoke(writer.shared("rowOfTurn", "runtime.turnRows()"), ...args.map(writer.of)),
  },
};

const node = nodeMaker(GRAPH);

export function source(edge: Expr): Expr {
  return node("source", "vertex", [edge]);
}

export function target(edge: Expr): Expr {
  if (edge.op === "edge") return VERTEX;
  return edge.op === "previous" ? source(EDGE) : node("target", "vertex", [edge]);
}

export function vertexWithId(id: Expr): Expr {
  return node("vertexWithId", "vertex", [id]);
}
