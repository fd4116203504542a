import type { Schema } from "../graph/schema.js";
import { casesOf } from "./cases.js";
import { BUILTINS } from "./check/builtins.js";
import { Checker, ENDS } from "./check/check.js";
import { checkEmptyCells } from "./check/columns.js";
import { collectDeclarations } from "./check/declarations.js";
import { lowerObjective } from "./check/goal.js";
import { fractionOf, LinearArithmetic } from "./check/linear-arithmetic.js";
import { lowerRoadRules } from "./check/road-rules.js";
import { goalScope } from "./check/scope.js";
import { and, TRUE } from "./core/build.js";
import { conjuncts, type Program } from "./core/core.js";
import type { Parameter } from "./core/parameters.js";
import { type Source, textOf } from "./core/source.js";
import { type LabelUse, labelUses } from "./labels.js";
import { parse } from "./syntax/parse.js";

export interface Objective {
  /** As it was written. */
  readonly text: string;
  readonly type: "int" | "real";
  readonly isMaximized: boolean;
}

export interface CompiledSpec {
  readonly objectives: readonly Objective[];
  /** For each objective: the programs leave out its division by this. */
  readonly divisors: readonly number[];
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

  const { condition, rules } = lowerRoadRules(checker, declared, everything);
  const linear = new LinearArithmetic(checker);
  const { span } = goals[0].value;
  const constraint = conjuncts(condition).reduce(and, linear.lower(written, span));
  const fractions = goals.map(({ value }) => fractionOf(value));
  const numerators = goals.map(({ value }, i) => ({
    ...linear.lower(fractions[i].numerator, value.span),
    span: value.span,
  }));
  linear.lowerFunctions(span);
  const [objective, ...laterObjectives] = goals.map(({ isMaximized }, i) =>
    lowerObjective(checker, numerators[i], isMaximized),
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
    objectiveSpan: span,
    laterObjectives,
    isFront: syntax.isPareto,
    constraint,
    rules,
    ownedEnds: [...checker.mentionedEnds],
  };
  const divisors = fractions.map(({ denominator }) => Number(denominator.value));
  return {
    objectives,
    divisors,
    parameters,
    cases: casesOf(program, languages),
    labels: labelUses(languages, everything),
  };
}
