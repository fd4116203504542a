// A compiled program keeps the turn bans by its last edge, which makes every search one over edges. These keep them for less.
import { and, substitute, TRUE, ZERO } from "../../spec/core/build.js";
import type { Expr, PathFunction, Program, RoadRules } from "../../spec/core/core.js";
import { junctionFunctions, KEEPS_JUNCTIONS, MAKES_NO_U_TURN, U_TURN_FUNCTIONS } from "../../spec/core/junctions.js";
import type { Problem } from "./problem.js";

export interface RuleForms {
  /** It may allow more paths than the rules do. */
  readonly relaxed: Program;
  /** Absent if it does not. */
  readonly refinement?: Refinement;
}

export interface Refinement {
  /** Has the relaxed program's product graph, so one index serves both. */
  readonly exact: Program;
  /** Holds on the paths that keep the rules that were left out, and has no other condition. */
  readonly test: Program;
  readonly isOnlyUTurns: boolean;
}

/** The condition is put outside any `||`, so that no path that breaks it is ever extended. */
function keeping(program: Program, condition: Expr, added: readonly PathFunction[]): Program {
  const others = program.functions.filter(({ name }) => added.every((f) => f.name !== name));
  const constraint = and(substitute(program.constraint, condition, TRUE), condition);
  return { ...program, functions: [...others, ...added], constraint };
}

function without(program: Program, conditions: readonly Expr[]): Program {
  return {
    ...program,
    constraint: conditions.reduce((rest, part) => substitute(rest, part, TRUE), program.constraint),
  };
}

function formsOf(exact: Program, leftOut: readonly Expr[]): RuleForms {
  if (leftOut.length === 0) return { relaxed: exact };
  const plain = { objective: ZERO, laterObjectives: [], isFront: false, grammar: undefined, mode: undefined };
  const test = { ...exact, ...plain, constraint: leftOut.reduce(and) };
  const isOnlyUTurns = leftOut.every((condition) => condition === MAKES_NO_U_TURN);
  return { relaxed: without(exact, leftOut), refinement: { exact, test, isOnlyUTurns } };
}

/** With `keepsLastArc`, or if the spec needs the last edge anyway, bans stay as they were compiled. */
export function ruleForms(compiled: Program, problem: Problem, keepsLastArc: boolean): RuleForms {
  const { junctions, bans, noThrough } = compiled.rules as RoadRules;
  const needsAutomaton = junctions.bannedPaths || junctions.noThrough;
  const byAutomaton = (form: Program): Program =>
    keeping({ ...form, rules: undefined }, KEEPS_JUNCTIONS, junctionFunctions(junctions));
  const program = needsAutomaton ? byAutomaton(compiled) : { ...compiled, rules: undefined };
  const atStops = noThrough ? [noThrough] : [];
  const byJunctions = bans ? byAutomaton(without(program, [bans])) : program;
  const forms =
    junctions.uTurns && program.mode !== "simple"
      ? formsOf(keeping(byJunctions, MAKES_NO_U_TURN, U_TURN_FUNCTIONS), [MAKES_NO_U_TURN, ...atStops])
      : formsOf(byJunctions, atStops);
  if (!keepsLastArc && !problem.derive(forms.relaxed).layout.lastArc) return forms;
  return formsOf(program, needsAutomaton ? [KEEPS_JUNCTIONS, ...atStops] : atStops);
}
