import type { Schema } from "../graph/schema.js";
import { TRUE } from "./build.js";
import { Checker, ENDS } from "./check.js";
import { checkEmptyCells } from "./columns.js";
import type { Program } from "./core.js";
import { collectDeclarations } from "./declarations.js";
import { lowerObjective } from "./goal.js";
import type { Parameter } from "./parameters.js";
import { parse } from "./parse.js";
import { goalScope } from "./scope.js";
import type { Source } from "./source.js";

/** `param from: vertex;` only restates what every spec has. */
function restatesEnd({ name, type, default: value }: Parameter): boolean {
  return ENDS.has(name) && type === "vertex" && value === undefined;
}

/** Parses a spec, checks it against a graph's columns and lowers it to the core. */
export function compileSpec(source: Source, schema: Schema): Program {
  const syntax = parse(source);
  const parameters = syntax.parameters.filter((parameter) => !restatesEnd(parameter));
  const checker = new Checker(schema, collectDeclarations({ ...syntax, parameters }));
  const goal = checker.typed(syntax.objective, goalScope(), "number");
  const constraint = syntax.constraint ? checker.typed(syntax.constraint, goalScope(), "bool") : TRUE;
  checker.checkFunctions();
  checkEmptyCells(schema, [
    goal,
    constraint,
    ...[...checker.functions.values()].flatMap(({ base, step }) => [base, step]),
  ]);
  const objective = lowerObjective(checker, goal);
  return {
    parameters: parameters.map(({ name, type, default: value }) => ({
      name,
      type,
      ...(value !== undefined && { default: value }),
    })),
    functions: [...checker.functions.values()],
    objective,
    objectiveSpan: goal.span,
    constraint,
    ownedEnds: [...checker.mentionedEnds],
  };
}
