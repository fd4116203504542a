// Splits a number into a sum of path functions and a rest.
import { add, arithmetic, choose, multiply, ONE, ZERO } from "./build.js";
import { type Expr, isQueryConstant, type PathFunction, Reads } from "./core.js";
import { int } from "./op-leaves.js";

export interface LinearForm {
  /** By function name; each factor is fixed for the query. */
  readonly factors: ReadonlyMap<string, Expr>;
  /** Reads path functions only in conditions. */
  readonly rest: Expr;
}

function scaled({ factors, rest }: LinearForm, by: Expr): LinearForm {
  const products = [...factors].map(([name, factor]): [string, Expr] => [name, multiply(by, factor)]);
  return { factors: new Map(products), rest: rest.key === ZERO.key ? rest : multiply(by, rest) };
}

function added(a: LinearForm, b: LinearForm): LinearForm {
  const factors = new Map(a.factors);
  for (const [name, factor] of b.factors) factors.set(name, add(factors.get(name) ?? ZERO, factor));
  return { factors, rest: add(a.rest, b.rest) };
}

function haveSameFactors(a: LinearForm, b: LinearForm): boolean {
  return (
    a.factors.size === b.factors.size && [...a.factors].every(([name, { key }]) => b.factors.get(name)?.key === key)
  );
}

/** `isTerm` says which functions count as terms; others go to the rest. Undefined if the number is not linear in them. */
export function linearForm(expr: Expr, isTerm: (name: string) => boolean = () => true): LinearForm | undefined {
  const whole = { factors: new Map(), rest: expr };
  if (!(expr.reads & Reads.NUMBER)) return whole;
  if (expr.op === "call")
    return isTerm(String(expr.value)) ? { factors: new Map([[String(expr.value), ONE]]), rest: ZERO } : whole;
  const operands = expr.op === "if" ? expr.args.slice(1) : expr.args;
  const forms = operands.map((operand) => linearForm(operand, isTerm));
  if (!forms.every((form) => form !== undefined)) return undefined;
  if (forms.every((form) => form.factors.size === 0)) return whole;
  const [a, b] = forms;
  switch (expr.op) {
    case "add":
      return added(a, b);
    case "subtract":
      return { factors: added(a, scaled(b, int(-1))).factors, rest: arithmetic("subtract", a.rest, b.rest) };
    case "negate":
      return scaled(a, int(-1));
    case "divide":
      return isQueryConstant(operands[1]) ? scaled(a, arithmetic("divide", ONE, operands[1])) : undefined;
    case "multiply":
      if (isQueryConstant(operands[0])) return scaled(b, operands[0]);
      return isQueryConstant(operands[1]) ? scaled(a, operands[1]) : undefined;
    case "if":
      return haveSameFactors(a, b) ? { factors: a.factors, rest: choose(expr.args[0], a.rest, b.rest) } : undefined;
    default:
      return undefined;
  }
}

/** What each edge adds to the function; undefined if the function is not additive. */
export function incrementOf({ name, step }: PathFunction): Expr | undefined {
  const form = linearForm(step, (called) => called === name);
  return form?.factors.get(name)?.key === ONE.key ? form.rest : undefined;
}
