// A number that is reset on leaving a vertex is one that is reset on arriving there.
import { call, choose, EDGE, FALSE, source, substitute, TRUE, VERTEX } from "../../../spec/core/build.js";
import { type Expr, findAll, isQueryConstant, Reads } from "../../../spec/core/core.js";
import { endsOf, mapProgram, type Pass, reads } from "./change.js";
import { normalExpression } from "./expressions.js";

const LEFT = source(EDGE);

/** The conditions in a step that read nothing of the path but the vertex that the edge leaves. */
function testsOfSource(expr: Expr): Expr[] {
  const isOfSource = (condition: Expr): boolean =>
    (condition.reads & ~Reads.PARAMETER) === Reads.EDGE && !(substitute(condition, LEFT, VERTEX).reads & Reads.EDGE);
  return findAll([expr], ({ op, args }) => op === "if" && isOfSource(args[0])).map(({ args }) => args[0]);
}

export const resetOnLeaving: Pass = (f, known) => {
  const { program } = known;
  const [condition] = testsOfSource(f.step);
  if (!condition || !isQueryConstant(f.base) || reads(endsOf(program), f) || !known.isHarmless(f.step))
    return undefined;
  const taking = (expr: Expr, value: Expr): Expr => normalExpression(substitute(expr, condition, value), known);
  const readers = program.functions.map(({ step }) => step).filter((step) => reads([step], f));
  for (const [resets, keeps] of [
    [TRUE, FALSE],
    [FALSE, TRUE],
  ]) {
    const isReset = (step: Expr): boolean =>
      taking(step, resets).key === normalExpression(substitute(taking(step, keeps), call(f), f.base), known).key;
    if (!readers.includes(f.step) || !readers.every(isReset)) continue;
    const plain = mapProgram(program, (expr) => (readers.includes(expr) ? taking(expr, keeps) : expr));
    const arrives = substitute(condition, LEFT, VERTEX);
    const reset = (step: Expr): Expr =>
      resets === TRUE ? choose(arrives, f.base, step) : choose(arrives, step, f.base);
    const functions = plain.functions.map((each) =>
      each.name === f.name ? { ...each, step: reset(each.step) } : each,
    );
    return { program: { ...plain, functions }, note: `${f.label} is reset on arrival, rather than on leaving` };
  }
  return undefined;
};
