import { joinSpans, SpecError } from "../core/source.js";
import type { BinaryOperator, Syntax, SyntaxOf } from "./syntax.js";
import type { Tokens } from "./tokens.js";

const COMPARISONS: readonly BinaryOperator[] = ["==", "!=", "<", "<=", ">", ">=", "in"];

/** Loosest first. `??` binds tightest, so that `e.time + e.toll ?? 0` fills in only the toll. */
const LEVELS: readonly (readonly BinaryOperator[])[] = [["||"], ["&&"], COMPARISONS, ["+", "-"], ["*", "/", "%"]];

const FOREIGN_OPERATORS = new Map([
  ["and", "&&"],
  ["or", "||"],
  ["|", "||"],
  ["=", "=="],
]);

const KEYWORDS = ["then", "else", "where", "minimize", "maximize"];

export const MAX_NESTING = 200;

export function parseExpression(tokens: Tokens, depth = 0): Syntax {
  const expression = parseBinary(tokens, 0, depth);
  for (const [foreign, ours] of FOREIGN_OPERATORS) {
    if (tokens.at(foreign)) throw new SpecError(`found "${foreign}"; write ${ours}`, tokens.peek().span);
  }
  return expression;
}

function binary(operator: BinaryOperator, left: Syntax, right: Syntax): Syntax {
  return { kind: "binary", operator, left, right, span: joinSpans(left.span, right.span) };
}

function parseBinary(tokens: Tokens, level: number, depth: number): Syntax {
  if (level === LEVELS.length) return parseUnary(tokens, depth);
  let left = parseBinary(tokens, level + 1, depth);
  for (let count = 0; ; count++) {
    const operator = LEVELS[level].find((candidate) => tokens.at(candidate));
    if (!operator) return left;
    const { span } = tokens.next();
    if (count > 0 && LEVELS[level] === COMPARISONS) {
      throw new SpecError("comparisons do not chain; write a < b && b < c", span);
    }
    left = binary(operator, left, parseBinary(tokens, level + 1, depth));
  }
}

function parseUnary(tokens: Tokens, depth: number): Syntax {
  const { span } = tokens.peek();
  if (depth > MAX_NESTING) {
    throw new SpecError(`the expression is nested more than ${MAX_NESTING} deep; simplify it`, span);
  }
  for (const operator of ["!", "-"] as const) {
    if (!tokens.accept(operator)) continue;
    const operand = parseUnary(tokens, depth + 1);
    return { kind: "unary", operator, operand, span: tokens.spanFrom(span) };
  }
  const value = parseColumns(tokens, depth + 1);
  return tokens.accept("??") ? binary("??", value, parseUnary(tokens, depth + 1)) : value;
}

function parseColumns(tokens: Tokens, depth: number): Syntax {
  let owner = parsePrimary(tokens, depth);
  while (tokens.accept(".")) {
    if (tokens.peek().kind !== "name" && tokens.peek().kind !== "text") {
      tokens.fail('a column name, in quotes if it is an odd one: e."speed limit"');
    }
    const { value, span } = tokens.next();
    owner = { kind: "column", owner, name: { text: value, span }, span: joinSpans(owner.span, span) };
  }
  return owner;
}

/** A number, text, `true` or `false`, if one comes next. */
export function parseConstant(tokens: Tokens): SyntaxOf<"literal"> | undefined {
  const { kind, value, span } = tokens.peek();
  if (tokens.accept("true") || tokens.accept("false")) {
    return { kind: "literal", type: "bool", value: value === "true", span };
  }
  if (kind !== "number" && kind !== "text") return undefined;
  tokens.next();
  if (kind === "text") return { kind: "literal", type: "text", value, span };
  const type = /^\d+$/.test(value) ? "int" : "real";
  if (type === "int" && !Number.isSafeInteger(Number(value))) {
    throw new SpecError(
      `${value} is past 2^53, where integers stop being exact; write ${value}.0, or quote an id`,
      span,
    );
  }
  if (!Number.isFinite(Number(value))) throw new SpecError(`${value} is too large for a real`, span);
  return { kind: "literal", type, value: Number(value), span };
}

function parsePrimary(tokens: Tokens, depth: number): Syntax {
  const constant = parseConstant(tokens);
  if (constant) return constant;
  const { kind, value, span } = tokens.peek();
  if (tokens.accept("(")) {
    const inner = parseExpression(tokens, depth);
    tokens.expect(")");
    return { ...inner, span: tokens.spanFrom(span) };
  }
  if (tokens.at("not") && tokens.peek(1).kind === "name") throw new SpecError('found "not"; write !', span);
  if (tokens.at("["))
    throw new SpecError('found "[", but there are no lists; write e.mode == "bus" || e.mode == "walk"', span);
  if (tokens.accept("if")) {
    const condition = parseExpression(tokens, depth);
    tokens.expect("then");
    const whenTrue = parseExpression(tokens, depth);
    tokens.expect("else", "(an if needs both branches)");
    const whenFalse = parseExpression(tokens, depth);
    return { kind: "if", condition, whenTrue, whenFalse, span: tokens.spanFrom(span) };
  }
  if (kind !== "parameter" && (kind !== "name" || KEYWORDS.includes(value))) tokens.fail("an expression");
  tokens.next();
  const name = { text: value, span };
  if (kind === "parameter") return { kind, name, span };
  if (!tokens.accept("(")) return { kind: "name", name, span };
  const args = tokens.list(")", () => parseExpression(tokens, depth));
  return { kind: "call", name, args, span: tokens.spanFrom(span) };
}
