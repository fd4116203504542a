// The rules that come with a graph, as conditions on paths. A spec that reads a rule's column takes charge of that rule.
import type { JunctionRules } from "../../graph/junctions.js";
import { and, call, cell, EDGE, equal, FALSE, node, not, or, PREVIOUS, TRUE, VERTEX } from "../core/build.js";
import { type Expr, findAll, isQueryConstant, type PathFunction, type RoadRules } from "../core/core.js";
import { junctionFunctions, KEEPS_JUNCTIONS } from "../core/junctions.js";
import { parameter } from "../core/op-leaves.js";
import type { Parameter } from "../core/parameters.js";
import type { Checker } from "./check.js";
import { ALL, lowerFold } from "./folds.js";
import { BANNED } from "./turns.js";
import { keepsOutOfZones } from "./zones.js";

function turnBans(checker: Checker, spec: readonly Expr[]): { column: number; flag: Expr } | undefined {
  const index =
    checker.schema.turnColumns?.findIndex(({ name, type, max }) => name === BANNED && type === "bool" && max === 1) ??
    -1;
  const isBanned = cell("column", "bool", { of: "turn", index }, node("turn", "turn", [PREVIOUS, EDGE]));
  if (index < 0 || findAll(spec, ({ key }) => key === isBanned.key).length > 0) return undefined;
  const use = {
    label: "that no turn is banned",
    argument: not(isBanned),
    range: "pairs",
    mayBeNegative: false,
  } as const;
  return { column: index, flag: call(checker.define("bans", (name) => lowerFold(ALL, { name, ...use }))) };
}

/** Whether the path has come to a stop: a vertex that the spec names, by a parameter or by its id. */
function stopTests(parameters: readonly Parameter[], spec: readonly Expr[]): Expr[] {
  const declared = parameters.filter(({ type }) => type === "vertex" || type === "vertices");
  const byId = findAll(spec, (part) => part.op === "vertexWithId" && isQueryConstant(part));
  return [...declared.map(({ name, type }) => parameter(name, type)), ...byId].map((named) =>
    named.type === "vertex" ? equal(VERTEX, named) : node("in", "bool", [VERTEX, named]),
  );
}

/** The last of these holds if each stretch of streets for access only holds the path's start, its end or a stop. */
function noThroughFunctions(isForAccess: Expr, isStop: Expr): PathFunction[] {
  const flag = (name: string, label: string): Omit<PathFunction, "base" | "step"> => ({
    name,
    label,
    type: "bool",
    isRefinement: true,
  });
  const free = flag("@mayLeave", "whether it may leave the streets for access only");
  const bound = flag("@mustEnd", "whether it must end in those streets");
  const kept = flag("@noThrough", "that no street for access only is passed through");
  return [
    { ...free, base: TRUE, step: or(isStop, and(isForAccess, call(free))) },
    { ...bound, base: FALSE, step: and(and(isForAccess, not(call(free))), not(isStop)) },
    { ...kept, base: TRUE, step: and(call(kept), or(isForAccess, not(call(bound)))) },
  ];
}

export interface LoweredRules {
  /** Holds on the paths that keep them all. */
  readonly condition: Expr;
  readonly rules?: RoadRules;
}

export function lowerRoadRules(
  checker: Checker,
  parameters: readonly Parameter[],
  spec: readonly Expr[],
): LoweredRules {
  const { accessColumn: index = -1, uTurnRow, bannedPathCount } = checker.schema;
  const bans = turnBans(checker, spec);
  const condition = and(bans?.flag ?? TRUE, keepsOutOfZones(checker, spec));
  const hasAccess =
    index >= 0 &&
    checker.schema.edgeColumns[index].max === 1 &&
    findAll(spec, ({ column }) => column?.of === "edge" && column.index === index).length === 0;
  const stops = hasAccess ? stopTests(parameters, spec) : [];
  const junctions: JunctionRules = {
    bannedColumn: bans?.column,
    uTurns: bans !== undefined && uTurnRow !== undefined,
    bannedPaths: !!bannedPathCount,
    noThrough: hasAccess && stops.length === 0,
  };
  const needsJunctions = junctions.bannedPaths || junctions.noThrough;
  if (!bans && !needsJunctions && stops.length === 0) return { condition };
  const isForAccess = cell("column", "bool", { of: "edge", index }, EDGE);
  const access = stops.length > 0 ? noThroughFunctions(isForAccess, stops.reduce(or)) : [];
  for (const f of [...(needsJunctions ? junctionFunctions(junctions) : []), ...access])
    checker.functions.set(f.name, f);
  const noThrough = access.length > 0 ? call(access[access.length - 1]) : undefined;
  return {
    condition: and(and(condition, needsJunctions ? KEEPS_JUNCTIONS : TRUE), noThrough ?? TRUE),
    rules: { junctions, bans: bans?.flag, noThrough },
  };
}
