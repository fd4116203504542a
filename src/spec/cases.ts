// Splits a constraint into cases, each with at most one grammar and one path mode, and otherwise only functions.
import { and, call, FALSE, not, or, rewrite, TRUE } from "./core/build.js";
import { type Expr, findAll, type GrammarCondition, type Mode, type PathFunction, type Program } from "./core/core.js";
import { neverTurnsBack, REPEATS_LAST_EDGE } from "./core/modes.js";
import type { Language } from "./languages/language.js";
import { lowerLanguage } from "./languages/lower.js";
import { type Span, SpecError, textOf } from "./core/source.js";

type Case = Pick<Program, "constraint" | "grammar" | "mode">;

const MAX_CASES = 32;

const isSpecial = ({ op }: Expr): boolean => op === "language" || op === "mode";
const hasSpecial = (expr: Expr): boolean => findAll([expr], isSpecial).length > 0;

/** The parts of a condition that it does not simply want to be true. */
function unwantedParts(condition: Expr): Expr[] {
  const { op, args } = condition;
  if (op === "and" || op === "or") return args.flatMap(unwantedParts);
  if (op === "if") return [args[0], ...args.slice(1).flatMap(unwantedParts)];
  return isSpecial(condition) ? [] : [condition];
}

/** A cycle can repeat an edge only by coming straight back along it. */
const CYCLE_IS_TRAIL = neverTurnsBack("@isTrail", REPEATS_LAST_EDGE);

/** One mode, and a condition, that together say as much as two modes. */
function bothModes(a?: Mode, b?: Mode): Case {
  if (!a || !b || a === b) return { mode: a ?? b, constraint: TRUE };
  if (a !== "cycle" && b !== "cycle") return { mode: "simple", constraint: TRUE };
  return { mode: "cycle", constraint: a === "trail" || b === "trail" ? call(CYCLE_IS_TRAIL) : FALSE };
}

function both(a: Case, b: Case): Case {
  if (a.grammar && b.grammar) {
    const advice = "a conjunction holds at most one derives, or one pattern so large that it needs a grammar";
    throw new SpecError(`this cannot be combined with ${textOf(a.grammar.span)}; ${advice}`, b.grammar.span);
  }
  const { mode, constraint } = bothModes(a.mode, b.mode);
  return { constraint: and(and(a.constraint, b.constraint), constraint), grammar: a.grammar ?? b.grammar, mode };
}

function merged(cases: readonly Case[]): Case[] {
  const distinct: Case[] = [];
  for (const next of cases) {
    const i = distinct.findIndex(({ grammar, mode }) => grammar === next.grammar && mode === next.mode);
    if (i < 0) distinct.push(next);
    else distinct[i] = { ...next, constraint: or(distinct[i].constraint, next.constraint) };
  }
  return distinct;
}

function split(condition: Expr, grammars: ReadonlyMap<string, GrammarCondition>, span: Span): Case[] {
  if (!hasSpecial(condition)) return [{ constraint: condition }];
  const { op, args, value, key } = condition;
  if (op === "language") return [{ constraint: TRUE, grammar: grammars.get(key) }];
  if (op === "mode") return [{ constraint: TRUE, mode: value as Mode }];
  if (op === "if") return split(or(and(args[0], args[1]), and(not(args[0]), args[2])), grammars, span);
  const [left, right] = args.map((arg) => split(arg, grammars, span));
  const cases = merged(op === "or" ? [...left, ...right] : left.flatMap((a) => right.map((b) => both(a, b))));
  if (cases.length > MAX_CASES)
    throw new SpecError(`grammars and path modes combine in more than ${MAX_CASES} ways here; use fewer`, span);
  return cases;
}

/** The best path of any of these programs is the spec's. */
export function casesOf(program: Program, languages: readonly Language[]): Program[] {
  const { objective, laterObjectives, constraint, functions, objectiveSpan } = program;
  const elsewhere = [
    objective,
    ...laterObjectives,
    ...unwantedParts(constraint),
    ...functions.flatMap(({ base, step }) => [base, step]),
  ];
  const unwanted = findAll(elsewhere, isSpecial);
  const automata: PathFunction[] = [];
  const [tests, grammars] = [new Map<string, Expr>(), new Map<string, GrammarCondition>()];
  for (const { op, value, key, span = objectiveSpan } of findAll([constraint, ...unwanted], isSpecial)) {
    const isWanted = unwanted.every((part) => part.key !== key);
    const lowered =
      op === "language" ? lowerLanguage(languages[Number(value)], `matches#${value}`, isWanted) : undefined;
    if (lowered && "automaton" in lowered) {
      automata.push(lowered.automaton);
      tests.set(key, lowered.accepts);
    } else if (!isWanted) {
      throw new SpecError(
        `${textOf(span)} cannot be negated, or tested in an if or a function; join it to the constraint with && or ||`,
        span,
      );
    } else if (lowered) grammars.set(key, lowered.grammar);
  }
  const lower = (expr: Expr): Expr =>
    tests.size === 0 ? expr : rewrite(expr, (part) => (isSpecial(part) ? tests.get(part.key) : undefined));
  const all = [...functions.map((f) => ({ ...f, base: lower(f.base), step: lower(f.step) })), ...automata];
  return split(lower(constraint), grammars, objectiveSpan).map((part) => ({
    ...program,
    ...part,
    objective: lower(objective),
    laterObjectives: laterObjectives.map(lower),
    functions: part.mode === "cycle" ? [...all, CYCLE_IS_TRAIL] : all,
  }));
}
