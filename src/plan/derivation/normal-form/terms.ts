// A sum as a list of signed terms, and the one way to write such a list.
import { add, arithmetic, choose, constant, is, multiply, negate, ZERO } from "../../../spec/core/build.js";
import { type Expr, Reads } from "../../../spec/core/core.js";

export interface Term {
  readonly sign: number;
  readonly value: Expr;
}

export const isOfPath = ({ reads }: Expr): boolean => (reads & Reads.NUMBER) !== 0;

export const negated = (terms: readonly Term[]): Term[] => terms.map(({ sign, value }) => ({ sign: -sign, value }));

/** Takes the minus signs out of a number. That rounds nothing, even in doubles. */
export function signed(expr: Expr): Term {
  const { op, type, args, value } = expr;
  const whole = { sign: 1, value: expr };
  if (isOfPath(expr)) return whole;
  if (op === "constant") return Number(value) < 0 ? { sign: -1, value: constant(type, -Number(value)) } : whole;
  if (op === "negate" || (op === "subtract" && is(args[0], 0))) return negated([signed(args[args.length - 1])])[0];
  if (op === "multiply") {
    const [a, b] = args.map(signed);
    const isPlain = a.value === args[0] && b.value === args[1];
    return isPlain ? whole : { sign: a.sign * b.sign, value: { ...multiply(a.value, b.value), span: expr.span } };
  }
  if (op !== "if" && op !== "min") return whole;
  const [a, b] = args.slice(-2).map(signed);
  if (![a, b].every((part) => part.sign < 0 || is(part.value, 0))) return whole;

  return { sign: -1, value: op === "if" ? choose(args[0], a.value, b.value) : arithmetic("max", a.value, b.value) };
}

export function termsOf(expr: Expr): Term[] {
  const [a, b] = expr.args;
  if (expr.op === "add") return [...termsOf(a), ...termsOf(b)];
  if (expr.op === "subtract") return [...termsOf(a), ...negated(termsOf(b))];
  if (expr.op === "negate") return negated(termsOf(a));
  const term = signed(expr);
  if (term.value === expr) return [term];
  return term.sign < 0 ? negated(termsOf(term.value)) : termsOf(term.value);
}

/** Cancels opposite terms and adds up the constants, which go last. */
export function collected(terms: readonly Term[]): Term[] {
  const kept: Term[] = [];
  let total = ZERO;
  for (const term of terms) {
    const { sign, value } = term;
    const sum = value.op === "constant" && arithmetic(sign > 0 ? "add" : "subtract", total, value);
    const opposite = kept.findIndex((other) => other.sign !== sign && other.value.key === value.key);
    if (sum && sum.op === "constant") total = sum;
    else if (opposite >= 0) kept.splice(opposite, 1);
    else kept.push(term);
  }
  return is(total, 0) ? kept : [...kept, signed(total)];
}

export function differenceOf(a: Expr, b: Expr): Term[] {
  return collected([...termsOf(a), ...negated(termsOf(b))]);
}

export function areSameTerms(a: readonly Term[], b: readonly Term[]): boolean {
  return collected([...a, ...negated(b)]).length === 0;
}

function rank({ sign, value }: Term): number {
  const kind = value.op === "constant" ? 2 : value.reads & Reads.PARAMETER ? 1 : 0;
  return (sign < 0 ? 3 : 0) + kind;
}

function chain(terms: readonly Term[], { span }: Pick<Expr, "span">): Expr {
  const [first, ...others] = terms;
  if (!first) return ZERO;
  return others.reduce(
    (sum, { sign, value }) => ({ ...arithmetic(sign > 0 ? "add" : "subtract", sum, value), span }),
    first.sign > 0 ? first.value : negate(first.value),
  );
}

/** The path's numbers, and then all that is added to them as one term. Faults are blamed on `place`. */
export function sumOf(terms: readonly Term[], place: Pick<Expr, "span"> = {}): Expr {
  const ofPath = terms.filter(({ value }) => isOfPath(value));
  const others = terms.filter(({ value }) => !isOfPath(value)).toSorted((a, b) => rank(a) - rank(b));
  if (ofPath.length === 0 || others.length === 0) return chain([...ofPath, ...others], place);
  const sum = chain(ofPath, place);
  const isTakenAway = others[0].sign < 0;
  const rest = chain(isTakenAway ? negated(others) : others, place);
  return { ...(isTakenAway ? arithmetic("subtract", sum, rest) : add(sum, rest)), span: place.span };
}

function withBranches(term: Term): Term[] {
  const { op, args } = term.value;
  const inner = op === "if" ? args.slice(1).flatMap((branch) => (is(branch, 0) ? [] : termsOf(branch))) : [];
  return [term, ...(term.sign > 0 ? inner : negated(inner))];
}

/** The terms that stand beside a path's number in a step. */
export function gainsIn(step: Expr): Term[] {
  if (!isOfPath(step)) return [];
  if (step.op !== "add" && step.op !== "subtract") return step.args.flatMap((arg) => gainsIn(arg));
  return termsOf(step).flatMap((term) => (isOfPath(term.value) ? gainsIn(term.value) : withBranches(term)));
}

/** The values of a number that only chooses among constants; undefined for any other. */
export function tableValues({ op, args, value }: Expr): number[] | undefined {
  if (op !== "if") return op === "constant" ? [Number(value)] : undefined;
  const [a, b] = args.slice(1).map(tableValues);
  return a && b && [...a, ...b];
}

/** A choice, with something done to each of the values that it chooses among. */
export function mapTable(table: Expr, map: (value: Expr) => Expr): Expr {
  const [condition, a, b] = table.args;
  return table.op === "if" ? choose(condition, mapTable(a, map), mapTable(b, map)) : map(table);
}
