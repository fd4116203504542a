// Flags that change once and for good are written as `all` and `any` are.
import { allOf, and, call, choose, FALSE, is, not, or, substitute, TRUE } from "../../../spec/core/build.js";
import { conjuncts, type Expr, isCallOf, isQueryConstant, type PathFunction } from "../../../spec/core/core.js";
import { demandsOf, isAmong, isDemanded, isOrdering, type Pass, replacing, usesOf } from "./change.js";

/** The step as a fold has it; undefined for a flag that can change both ways. */
export function foldedStep(f: PathFunction): Expr | undefined {
  if (f.type !== "bool") return undefined;
  const own = call(f);
  const [whenTrue, whenFalse] = [TRUE, FALSE].map((value) => substitute(f.step, own, value));
  return is(whenFalse, false) ? and(own, whenTrue) : is(whenTrue, true) ? or(own, whenFalse) : undefined;
}

export const flagAsFold: Pass = (f, known) => {
  const step = foldedStep(f);
  if (!step || step.key === f.step.key || !known.isHarmless(f.step)) return undefined;
  return { program: replacing(known.program, f, [{ ...f, step }]), note: `${f.label} is read as a fold` };
};

/** `!any(b)` is `all(!b)`, and `!all(b)` is `any(!b)`. */
export const negatedFlag: Pass = (f, { program }) => {
  const own = call(f);
  const isNegation = ({ op, args }: Expr): boolean => op === "not" && isCallOf(args[0], f.name);
  if (!foldedStep(f) || !usesOf(program, f, isNegation)) return undefined;
  const label = `the opposite of ${f.label}`;
  const opposite = { ...f, label, base: not(f.base), step: not(substitute(f.step, own, not(own))) };
  return {
    program: replacing(program, f, [opposite], (part) => (isNegation(part) ? own : undefined)),
    note: `${f.label} is only read negated, so its opposite is kept`,
  };
};

/** A number that starts at one constant, and can only be set to one other, is a flag. */
export const numberAsFlag: Pass = (f, { program }) => {
  const leaves = (expr: Expr): Expr[] => (expr.op === "if" ? expr.args.slice(1).flatMap(leaves) : [expr]);
  const values = [f.base, f.step].flatMap(leaves).filter((leaf) => !isCallOf(leaf, f.name));
  const [set] = leaves(f.step).filter((leaf) => !isCallOf(leaf, f.name));
  const unset = values.find(({ key }) => key !== set?.key);
  const isTwoValued = set && unset && values.every((leaf) => leaf.op === "constant" && isAmong(leaf, [set, unset]));
  if (f.type !== "int" || !isTwoValued || isAmong(unset, leaves(f.step))) return undefined;
  if (!usesOf(program, f, ({ type, args }) => type === "bool" && args.some((arg) => isCallOf(arg, f.name))))
    return undefined;
  const own = call({ name: f.name, type: "bool" });
  const value = choose(own, set, unset);
  const isSet = (expr: Expr): Expr =>
    expr.op === "if"
      ? choose(substitute(expr.args[0], own, value), isSet(expr.args[1]), isSet(expr.args[2]))
      : isCallOf(expr, f.name)
        ? own
        : expr.key === set.key
          ? TRUE
          : FALSE;
  const flag: PathFunction = { ...f, type: "bool", base: isSet(f.base), step: isSet(f.step) };
  return {
    program: replacing(program, f, [flag], (part) => (isCallOf(part, f.name) ? value : undefined)),
    note: `${f.label} has two values, and is kept as a flag`,
  };
};

/** A demand such as `0 <= $budget` is met by nearly every query, and only hides the flag's shape. */
export const fixedDemands: Pass = (f, { program }) => {
  const demands = demandsOf(f);
  if (!demands || !isDemanded(f, program)) return undefined;
  const isFixed = (part: Expr): boolean => isOrdering(part) && isQueryConstant(part);
  const assumes = [...conjuncts(f.base), ...demands].filter(isFixed);
  if (assumes.length === 0) return undefined;
  const rest = (parts: readonly Expr[]): Expr => allOf(parts.filter((part) => !isFixed(part)));
  const lean = { ...f, base: rest(conjuncts(f.base)), step: and(call(f), rest(demands)) };
  return {
    program: replacing(program, f, [lean]),
    note: "tests of parameters alone are made once for each query",
    assumes,
  };
};
