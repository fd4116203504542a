// The functions through which a program keeps the rules of the graph's junction automaton, and that against U-turns.
import { type JunctionRules, UNHINDERED } from "../../graph/junctions.js";
import { and, call, constant, EDGE, equal, int, node, not, TRUE } from "./build.js";
import type { PathFunction } from "./core.js";

/** The function whose value is the automaton's state. */
export const JUNCTION = "@junction";

const state = { name: JUNCTION, label: "the rules that bind at the next junction", type: "int" } as const;
const keeps = { name: "@keepsJunctions", label: "that the rules at junctions are kept", type: "bool" } as const;

export const KEEPS_JUNCTIONS = call(keeps);

/** The rules are named in the expressions, so that an index for other rules has another key. */
export function junctionFunctions({ bannedColumn, uTurns, bannedPaths, noThrough }: JunctionRules): PathFunction[] {
  const rules = { value: [bannedColumn !== undefined, uTurns, bannedPaths, noThrough].map(Number).join("") };
  const args = [call(state), EDGE];
  return [
    { ...state, base: int(UNHINDERED), step: node("junction", "int", args, rules), isRefinement: true },
    { ...keeps, base: TRUE, step: and(KEEPS_JUNCTIONS, node("mayTurn", "bool", args, rules)) },
  ];
}

const back = { name: "@back", label: "the edge that would be a U-turn", type: "edge" } as const;
const onward = { name: "@noUTurn", label: "that it turns back only at dead ends", type: "bool" } as const;

export const MAKES_NO_U_TURN = call(onward);

export const U_TURN_FUNCTIONS: readonly PathFunction[] = [
  { ...back, base: constant("edge", -1), step: node("uTurnAfter", "edge", [EDGE]), isRefinement: true },
  { ...onward, base: TRUE, step: and(MAKES_NO_U_TURN, not(equal(call(back), EDGE))) },
];
