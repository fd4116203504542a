// What the passes of the normal form share: their result, and ways to read and rewrite a program.
import { call, rewrite } from "../../../spec/core/build.js";
import {
  conjuncts,
  type Expr,
  findAll,
  isCallOf,
  isNumber,
  type PathFunction,
  type Program,
} from "../../../spec/core/core.js";
import { allOf } from "../../../spec/core/op-logic.js";
import type { Known } from "./known.js";

export interface Change {
  readonly program: Program;
  /** For explanations. */
  readonly note: string;
  /** Conditions on the parameters, under which the new program means what the old one does. */
  readonly assumes?: readonly Expr[];
}

/** Undefined if it has nothing to change about this function. */
export type Pass = (f: PathFunction, known: Known) => Change | undefined;

/** Automata and the rules of the road were not worded by anyone, and other passes look for them as they are. */
export function isWorded({ name, traps }: PathFunction, { rules }: Program): boolean {
  return !name.startsWith("@") && !traps && name !== rules?.bans?.value;
}

export function mapProgram(program: Program, map: (expr: Expr) => Expr): Program {
  return {
    ...program,
    functions: program.functions.map((f) =>
      isWorded(f, program) ? { ...f, base: map(f.base), step: map(f.step) } : f,
    ),
    objective: map(program.objective),
    laterObjectives: program.laterObjectives.map(map),
    constraint: map(program.constraint),
  };
}

export function reads(exprs: readonly Expr[], { name }: PathFunction): boolean {
  return findAll(exprs, (part) => isCallOf(part, name)).length > 0;
}

/** The expressions that are evaluated on whole paths. */
export function endsOf({ objective, laterObjectives, constraint }: Program): Expr[] {
  return [objective, ...laterObjectives, constraint];
}

export function otherSteps({ functions }: Program, f: PathFunction): Expr[] {
  return functions.filter((other) => other !== f).map(({ step }) => step);
}

/** The outermost parts outside the function's own step that pass the test; undefined if it is also read elsewhere. */
export function usesOf(program: Program, f: PathFunction, isUse: (part: Expr) => boolean): Expr[] | undefined {
  const uses = findAll(
    [...endsOf(program), ...otherSteps(program, f)],
    (part) => isCallOf(part, f.name) || isUse(part),
  );
  return uses.some(({ op }) => op === "call") ? undefined : uses;
}

/** The program with other functions in the place of `f`, and its uses replaced in all but those. */
export function replacing(
  program: Program,
  f: PathFunction,
  successors: readonly PathFunction[],
  replace: (part: Expr) => Expr | undefined = () => undefined,
): Program {
  const mapped = mapProgram(program, (expr) => rewrite(expr, replace));
  return { ...mapped, functions: mapped.functions.flatMap((each) => (each.name === f.name ? successors : each)) };
}

export function isOrdering({ op, args }: Expr): boolean {
  return (op === "less" || op === "atMost") && isNumber(args[0].type);
}

export function isComparison(expr: Expr): boolean {
  return isOrdering(expr) || (expr.op === "equal" && isNumber(expr.args[0].type));
}

export function isAmong(expr: Expr, exprs: readonly Expr[]): boolean {
  return exprs.some(({ key }) => key === expr.key);
}

/** Whether only paths on which the flag holds are feasible. */
export function isDemanded(f: PathFunction, { constraint }: Program): boolean {
  return isAmong(call(f), conjuncts(constraint));
}

/** What each step asks, of a flag that stays false once it is. Undefined for any other function. */
export function demandsOf(f: PathFunction): Expr[] | undefined {
  const parts = conjuncts(f.step);
  const others = parts.filter((part) => !isCallOf(part, f.name));
  return f.type === "bool" && others.length < parts.length && !reads(others, f) ? others : undefined;
}

/** The program with one of its constraint's conjuncts replaced. */
export function withConstraint(program: Program, part: Expr, replacement: Expr): Program {
  return {
    ...program,
    constraint: allOf(conjuncts(program.constraint).map((c) => (c.key === part.key ? replacement : c))),
  };
}
