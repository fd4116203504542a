import type { Schema } from "../graph/schema.js";
import { and, TRUE } from "./core/build.js";
import { casesOf } from "./cases.js";
import { BUILTINS } from "./check/builtins.js";
import { Checker, ENDS } from "./check/check.js";
import { checkEmptyCells } from "./check/columns.js";
import type { Program } from "./core/core.js";
import { collectDeclarations } from "./check/declarations.js";
import { lowerObjective } from "./check/goal.js";
import { type LabelUse, labelUses } from "./labels.js";
import type { Parameter } from "./core/parameters.js";
import { parse } from "./syntax/parse.js";
import { goalScope } from "./check/scope.js";
import { type Source, textOf } from "./core/source.js";
import { keepsTurnBans } from "./check/turns.js";
import { keepsOutOfZones } from "./check/zones.js";

export interface Objective {
  /** As it was written. */
  readonly text: string;
  readonly type: "int" | "real";
  readonly isMaximized: boolean;
}

export interface CompiledSpec {
  readonly objectives: readonly Objective[];
  readonly parameters: readonly Parameter[];
  /** The best path of any of these is the spec's. There are several only where `||` joins grammars or path modes. */
  readonly cases: readonly Program[];
  readonly labels: readonly LabelUse[];
}

/** `param from: vertex;` only restates what every spec has. */
function restatesEnd({ name, type, default: value }: Parameter): boolean {
  return ENDS.has(name) && type === "vertex" && value === undefined;
}

/** Parses a spec, checks it against a graph's columns and lowers it to the core. */
export function compileSpec(source: Source, schema: Schema): CompiledSpec {
  const syntax = parse(source);
  const declared = syntax.parameters.filter((parameter) => !restatesEnd(parameter));
  const checker = new Checker(schema, collectDeclarations({ ...syntax, parameters: declared }), BUILTINS);
  const goals = syntax.objectives.map((goal) => ({
    ...goal,
    value: checker.typed(goal.syntax, goalScope(), "number"),
  }));
  const written = syntax.constraint ? checker.typed(syntax.constraint, goalScope(), "bool") : TRUE;
  checker.checkFunctions();
  const { languages } = checker;
  const clauses = [...checker.functions.values()].flatMap(({ base, step }) => [base, step]);
  const everything = [
    ...goals.map(({ value }) => value),
    written,
    ...clauses,
    ...languages.map(({ argument }) => argument),
  ];
  checkEmptyCells(schema, everything);

  const constraint = and(and(written, keepsTurnBans(checker, everything)), keepsOutOfZones(checker, everything));
  const [objective, ...laterObjectives] = goals.map(({ value, isMaximized }) =>
    lowerObjective(checker, value, isMaximized),
  );
  const objectives = goals.map(({ value, isMaximized }): Objective => ({
    text: textOf(value.span),
    type: value.type === "real" ? "real" : "int",
    isMaximized,
  }));
  const parameters = declared.map(({ name, type, default: value }) => ({
    name,
    type,
    ...(value !== undefined && { default: value }),
  }));
  const functions = [...checker.functions.values()];
  const program = {
    parameters,
    functions,
    objective,
    objectiveSpan: goals[0].value.span,
    laterObjectives,
    isFront: syntax.isPareto,
    constraint,
    ownedEnds: [...checker.mentionedEnds],
  };
  return { objectives, parameters, cases: casesOf(program, languages), labels: labelUses(languages, everything) };
}
