import { EDGE, PATH, VERTEX } from "../core/build.js";
import type { Expr, FoldRange } from "../core/core.js";
import type { Clause, Syntax } from "../syntax/syntax.js";

/** The names of the path, edge and vertex where an expression stands, and which of them it has used. */
export interface Frame {
  readonly kind: "goal" | "base" | "step" | "fold";
  readonly variables: ReadonlyMap<string, Expr>;
  readonly mentions: Set<"edge" | "previous">;
}

/** An argument of a `let`. It is checked where the body uses it, so that it may stand inside a fold. */
export interface Argument {
  readonly syntax: Syntax;
  readonly caller: Expansion;
  isUsed: boolean;
}

export interface Expansion {
  /** The lets being expanded, outermost first. */
  readonly lets: readonly string[];
  readonly args: ReadonlyMap<string, Argument>;
}

export interface Scope {
  readonly frame: Frame;
  readonly expansion: Expansion;
}

const NO_EXPANSION: Expansion = { lets: [], args: new Map() };

function scope(kind: Frame["kind"], variables: [string | undefined, Expr][], expansion = NO_EXPANSION): Scope {
  const named = variables.filter((entry): entry is [string, Expr] => entry[0] !== undefined);
  return { frame: { kind, variables: new Map(named), mentions: new Set() }, expansion };
}

export function goalScope(): Scope {
  return scope("goal", [["x", PATH]]);
}

export function clauseScope({ path, edge, vertex }: Clause): Scope {
  return scope(edge ? "step" : "base", [
    [path?.text, PATH],
    [edge?.text, EDGE],
    [vertex?.text, VERTEX],
  ]);
}

export function foldScope({ expansion }: Scope): Scope {
  return scope(
    "fold",
    [
      ["x", PATH],
      ["e", EDGE],
      ["v", VERTEX],
    ],
    expansion,
  );
}

/** What a fold ranges over, once its argument has been checked in this scope. */
export function rangeOf({ frame: { mentions } }: Scope): FoldRange {
  return mentions.has("previous") ? "pairs" : mentions.has("edge") ? "edges" : "vertices";
}
