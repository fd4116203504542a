// Built-ins for turns and time.
import { coordinateColumns } from "../../graph/geometry.js";
import type { Schema } from "../../graph/schema.js";
import { node } from "../core/build.js";
import { Reads } from "../core/core.js";
import { SpecError, textOf } from "../core/source.js";
import type { Builtin } from "./check.js";

/** The column of the turn table that forbids a turn. */
export const BANNED = "banned";

function ofTurn(op: "angle" | "turn", lack: (schema: Schema) => string | false): Builtin {
  return {
    parameters: ["prev(e)", "e"],
    lower(checker, { args, span }, scope) {
      const edges = args.map((arg) => checker.typed(arg, scope, "edge"));
      if (edges[0].op !== "previous" || edges[1].op !== "edge") throw new SpecError(`expected ${op}(prev(e), e)`, span);
      const missing = lack(checker.schema);
      if (missing) throw new SpecError(`${op} needs ${missing}`, span);
      return node(op, op === "angle" ? "real" : "turn", edges);
    },
  };
}

function lacksCoordinates(schema: Schema): string | false {
  return (
    !coordinateColumns(schema)?.every(({ empty }) => !empty) &&
    "numbers in the columns lon and lat of every vertex; load them with --coords or --vertices"
  );
}

const arrival: Builtin = {
  parameters: ["profile", "time"],
  lower(checker, { args }, scope) {
    const profile = checker.typed(args[0], scope, "text");
    if (profile.reads & Reads.PATH)
      throw new SpecError(
        `${textOf(profile.span)} depends on the path; a profile must come from the edge`,
        profile.span,
      );
    return node("arrival", "real", [profile, checker.typed(args[1], scope, "number")]);
  },
};

export const TURN_BUILTINS: [string, Builtin][] = [
  ["angle", ofTurn("angle", lacksCoordinates)],
  ["turn", ofTurn("turn", ({ turnColumns }) => !turnColumns && "a turn table; load one with opq-load --turns FILE")],
  ["arrival", arrival],
];
