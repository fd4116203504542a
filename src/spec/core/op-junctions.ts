// Operators that read the graph's junction automaton.
import { FORBIDDEN, UNHINDERED } from "../../graph/junctions.js";
import { junctionStatesOf } from "../../graph/schema.js";
import { type Code, type CodeWriter, element, infix, invoke, literal, member } from "./code.js";
import type { Expr, JunctionOp } from "./core.js";
import { interval } from "./interval.js";
import { always, type Family } from "./operator.js";

function stateAfter({ args: [state, edge] }: Expr, writer: CodeWriter): Code {
  const row = element(writer.shared("junctionRows", "graph.junctions.rows"), infix(writer.of(state), "+", literal(1)));
  return element(writer.shared("nextJunction", "graph.junctions.next"), infix(row, "+", writer.of(edge)));
}

export const JUNCTIONS: Family<JunctionOp> = {
  /** The state after an edge that `mayTurn` allows. */
  junction: {
    isTotal: always,
    range: (_, { schema }) => interval(UNHINDERED, Math.max(1, junctionStatesOf(schema) - 1)),
    code: stateAfter,
  },
  mayTurn: { isTotal: always, code: (expr, writer) => infix(stateAfter(expr, writer), "!==", literal(FORBIDDEN)) },
  /** The edge that may not follow since it would be a U-turn in mid-street, or -1. */
  uTurnAfter: {
    isTotal: always,
    range: (_, { schema }) => interval(-1, schema.arcCount),
    code: ({ args: [edge] }, writer) =>
      invoke(member(writer.shared("junctions", "graph.junctions"), "uTurnAfter"), writer.of(edge)),
  },
};
