import { parseExpression } from "./parse-expression.js";
import { SpecError } from "../core/source.js";
import type { GoalSyntax, ObjectiveSyntax } from "./syntax.js";
import type { Tokens } from "./tokens.js";

export const SENSES = ["minimize", "maximize"];

const MAX_OBJECTIVES = 16;

/** Objectives between commas. One without a sense of its own has that of the one before it. */
function parseObjectives(tokens: Tokens, firstIsMaximized: boolean): ObjectiveSyntax[] {
  const objectives: ObjectiveSyntax[] = [];
  let isMaximized = firstIsMaximized;
  do {
    if (SENSES.some((sense) => tokens.at(sense))) isMaximized = tokens.next().value === "maximize";
    const syntax = parseExpression(tokens);
    if (objectives.push({ syntax, isMaximized }) > MAX_OBJECTIVES) {
      throw new SpecError(`a goal has at most ${MAX_OBJECTIVES} objectives`, syntax.span);
    }
  } while (tokens.accept(","));
  return objectives;
}

/** `isOwnName` says whether the spec declares a name itself, which then beats the built-in one. */
export function parseGoal(tokens: Tokens, isOwnName: (name: string) => boolean): GoalSyntax {
  const isMaximized = tokens.next().value === "maximize";
  if (!tokens.at("pareto") || !tokens.at("(", 1) || isOwnName("pareto")) {
    return { objectives: parseObjectives(tokens, isMaximized), isPareto: false };
  }
  const { span } = tokens.next();
  tokens.expect("(");
  const objectives = parseObjectives(tokens, isMaximized);
  tokens.expect(")");
  if (objectives.length < 2) throw new SpecError("pareto needs two or more objectives", tokens.spanFrom(span));
  if (tokens.at(","))
    throw new SpecError("pareto(...) must be the whole goal; move this objective into it", tokens.peek(1).span);
  return { objectives, isPareto: true };
}
