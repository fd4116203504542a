// The parts of its edges that a path covers.
import type { Column } from "../../graph/graph.js";
import { isMeasure, type PartEdges, shareOf } from "../../graph/positions.js";
import type { Schema } from "../../graph/schema.js";
import type { Walk } from "./format.js";

export const CUT_FIELDS = ["fromFraction", "toFraction", "turnbacks"] as const;

/** The fields that say where a path is cut, without those that are absent. */
export function cutsOf(path: { readonly [Name in keyof PartEdges]?: unknown }): PartEdges {
  const cuts: Record<string, unknown> = {};
  if (path.fromFraction !== undefined) cuts.fromFraction = path.fromFraction;
  if (path.toFraction !== undefined) cuts.toFraction = path.toFraction;
  if (path.turnbacks !== undefined) cuts.turnbacks = path.turnbacks;
  return cuts;
}

export function isCut({ fromFraction, toFraction, turnbacks }: PartEdges): boolean {
  return (fromFraction ?? toFraction ?? turnbacks?.[0]) !== undefined;
}

/** Where the path turns back on its i-th edge, if it does. */
export function turnbackOn({ turnbacks }: PartEdges, i: number): number | undefined {
  return turnbacks?.find(([edge]) => edge === i)?.[1];
}

/** The fractions between which the path runs along its i-th edge; undefined for an end that is the edge's own. */
export function spanOf(walk: Walk, i: number): Pick<PartEdges, "fromFraction" | "toFraction"> {
  const turned = turnbackOn(walk, i - 1);
  return {
    fromFraction: i === 0 ? walk.fromFraction : turned === undefined ? undefined : 1 - turned,
    toFraction: i === walk.arcs.length - 1 ? walk.toFraction : turnbackOn(walk, i),
  };
}

/** A column's number for the path's i-th edge: only its share, if the column is a measure and the edge is cut. */
export function amountOn(schema: Schema, column: Column, walk: Walk, i: number): number {
  const isWhole = i > 0 && i < walk.arcs.length - 1 && !walk.turnbacks;
  if (isWhole || !isCut(walk) || !isMeasure(schema, column.schema)) return column.values[walk.arcs[i]];
  const { fromFraction = 0, toFraction = 1 } = spanOf(walk, i);
  return shareOf(column, walk.arcs[i], fromFraction, toFraction);
}

/** Why fields that were read from a file do not cut a path of so many edges. */
export function faultInCuts(
  { fromFraction, toFraction, turnbacks = [] }: PartEdges,
  edgeCount: number,
): string | undefined {
  const isFraction = (value: unknown): boolean => typeof value === "number" && value >= 0 && value <= 1;
  for (const [name, value] of Object.entries({ fromFraction, toFraction })) {
    if (value === undefined) continue;
    if (!isFraction(value)) return `${name} is ${JSON.stringify(value)}, expected a number from 0 to 1`;
    if (edgeCount === 0) return `found ${name} on a path with no edge`;
  }
  if (edgeCount === 1 && (fromFraction ?? 0) > (toFraction ?? 1))
    return "the path ends before it begins on its one edge";
  const isTurnback = (item: unknown): boolean =>
    Array.isArray(item) && Number.isInteger(item[0]) && item[0] >= 0 && item[0] < edgeCount - 1 && isFraction(item[1]);
  if (Array.isArray(turnbacks) && turnbacks.every(isTurnback)) return undefined;
  return `turnbacks is ${JSON.stringify(turnbacks)}, expected pairs of a step before the last and a fraction`;
}
