import { OpqError } from "../../errors.js";
import { parseGrammar } from "./parse-grammar.js";
import { type Literal, PARAMETER_TYPES, parseLiteral } from "../core/parameters.js";
import { parseConstant, parseExpression } from "./parse-expression.js";
import { parseGoal, SENSES } from "./parse-goal.js";
import { type Source, SpecError } from "../core/source.js";
import {
  type Clause,
  FUNCTION_TYPES,
  type GrammarDeclaration,
  type LetDeclaration,
  type ParameterDeclaration,
  type SpecSyntax,
  type SyntaxOf,
} from "./syntax.js";
import { Tokens } from "./tokens.js";

interface Declarations {
  readonly parameters: ParameterDeclaration[];
  readonly lets: LetDeclaration[];
  readonly clauses: Clause[];
  readonly grammars: GrammarDeclaration[];
}

const MAX_DECLARATIONS = 2000;
const DECLARATION_WORDS = ["param", "let", "grammar", ...FUNCTION_TYPES];

export function parse(source: Source): SpecSyntax {
  const tokens = new Tokens(source);
  const declarations: Declarations = { parameters: [], lets: [], clauses: [], grammars: [] };
  while (!SENSES.some((sense) => tokens.at(sense))) {
    if (!parseDeclaration(tokens, declarations)) {
      tokens.fail('a declaration or the goal ("minimize ...")', [...SENSES, ...DECLARATION_WORDS]);
    }
  }
  const goal = parseGoal(tokens, (name) => tokens.hasDeclarationOf(name));
  const constraint = tokens.accept("s.t.") ? parseExpression(tokens) : undefined;
  tokens.accept(";");
  const hasWhere = tokens.accept("where");
  while (tokens.peek().kind !== "end") {
    if (!hasWhere) tokens.fail(`an operator, ${constraint ? "" : '"s.t.", '}"where" or the end of the spec`, ["where"]);
    if (tokens.at("s.t.")) tokens.fail('a declaration; the constraint goes before "where"');
    if (!parseDeclaration(tokens, declarations)) tokens.fail("a declaration", DECLARATION_WORDS);
  }
  return { ...goal, constraint, ...declarations };
}

function parseDeclaration(tokens: Tokens, into: Declarations): boolean {
  if (Object.values(into).reduce((count, list: unknown[]) => count + list.length, 0) > MAX_DECLARATIONS) {
    throw new SpecError(`the spec has more than ${MAX_DECLARATIONS} declarations; simplify it`, tokens.peek().span);
  }
  if (!tokens.at("(", 1) && tokens.accept("grammar")) {
    into.grammars.push(parseGrammar(tokens));
    tokens.accept(";");
    return true;
  }
  const isTyped = FUNCTION_TYPES.some((type) => tokens.at(type));
  if (tokens.accept("param")) into.parameters.push(parseParameter(tokens));
  else if (tokens.accept("let")) into.lets.push(parseLet(tokens));
  else if (isTyped || (tokens.peek().kind === "name" && tokens.at("(", 1))) into.clauses.push(parseClause(tokens));
  else return false;
  if (tokens.peek().kind !== "end") tokens.expect(";", "to end the declaration");
  return true;
}

function parseSignedConstant(tokens: Tokens): SyntaxOf<"literal"> {
  const isNegative = tokens.peek(1).kind === "number" && tokens.accept("-");
  const constant = parseConstant(tokens) ?? tokens.fail("a number, text in quotes, true or false");
  return isNegative ? { ...constant, value: 0 - Number(constant.value) } : constant;
}

function parseParameter(tokens: Tokens): ParameterDeclaration {
  if (tokens.peek().kind === "parameter") tokens.fail('the name without "$"');
  const { text: name, span } = tokens.name("the parameter's name");
  const declaredType = tokens.accept(":")
    ? (PARAMETER_TYPES.find((type) => tokens.accept(type)) ??
      tokens.fail(`a type (${PARAMETER_TYPES.join(", ")})`, PARAMETER_TYPES))
    : undefined;
  if (!tokens.accept("=")) {
    return { name, span, type: declaredType ?? tokens.fail(`a default (${name} = 3) or a type (${name}: int)`) };
  }
  const valueStart = tokens.peek().span;
  const list =
    declaredType && tokens.accept("[") ? tokens.list("]", () => parseSignedConstant(tokens).value) : undefined;
  const constant = list ? undefined : parseSignedConstant(tokens);
  const type = declaredType ?? constant?.type ?? "text";
  let value: Literal;
  try {
    value = parseLiteral({ name, type }, list ?? constant?.value);
  } catch (error) {
    throw error instanceof OpqError ? new SpecError(error.message, tokens.spanFrom(valueStart)) : error;
  }
  return { name, span, type, default: value };
}

function parseLet(tokens: Tokens): LetDeclaration {
  const name = tokens.name("a name");
  const parameters = tokens.accept("(") ? tokens.list(")", () => tokens.name("a name")) : [];
  tokens.expect("=");
  return { name, parameters, body: parseExpression(tokens) };
}

function parseClause(tokens: Tokens): Clause {
  const type = tokens.at("(", 1) ? undefined : FUNCTION_TYPES.find((candidate) => tokens.accept(candidate));
  const name = tokens.name("the function's name");
  tokens.expect("(");
  const variables = tokens.at(")") ? {} : parseVariables(tokens);
  tokens.expect(")");
  tokens.expect("=");
  return { name, type, ...variables, body: parseExpression(tokens) };
}

function parseVariables(tokens: Tokens): Pick<Clause, "path" | "edge" | "vertex"> {
  const shape = "as in f(v) or f(x -e-> v)";
  const first = tokens.name(`a name, ${shape}`);
  if (tokens.at(")")) return { vertex: first };
  tokens.expect("-", shape);
  const edge = tokens.name(`the edge's name, ${shape}`);
  tokens.expect("->", shape);
  return { path: first, edge, vertex: tokens.name(`the vertex's name, ${shape}`) };
}
