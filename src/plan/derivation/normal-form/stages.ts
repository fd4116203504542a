// A count of stages has a last one, which ranges alone do not show. Asking for just that one lets them see it.
import { call, equal, int, is, substitute, withArgs } from "../../../spec/core/build.js";
import { conjuncts, type Expr, findAll, isCallOf, type PathFunction } from "../../../spec/core/core.js";
import { isOrdering, type Pass, withConstraint } from "./change.js";
import { normalExpression } from "./expressions.js";
import type { Known } from "./known.js";
import { tableValues } from "./terms.js";

const MAX_STAGES = 16;

/** Every value that the function can take; undefined unless they are a few constants. */
function stagesOf(f: PathFunction, known: Known): number[] | undefined {
  const first = tableValues(f.base);
  const stages = new Set(first);
  for (const stage of stages) {
    const next = tableValues(normalExpression(substitute(f.step, call(f), int(stage)), known));
    if (!next || stages.size > MAX_STAGES) return undefined;
    for (const value of next) stages.add(value);
  }
  return first && [...stages];
}

/** `stage(x) >= 3` is `stage(x) == 3`, where there is no stage beyond. */
export const lastStage: Pass = (f, known) => {
  const isOwn = (part: Expr): boolean => isCallOf(part, f.name);
  // Any other number has an order, which `==` would hide.
  const isState = findAll([f.step], ({ op, args }) => op === "equal" && isOwn(args[0])).length > 0;
  const test = conjuncts(known.program.constraint).find((part) => isOrdering(part) && part.args.some(isOwn));
  const stages = f.type === "int" && isState && test && stagesOf(f, known);
  if (!stages) return undefined;
  const verdicts = stages.map((stage) =>
    withArgs(
      test,
      test.args.map((arg) => (isOwn(arg) ? int(stage) : arg)),
    ),
  );
  const [last, ...others] = stages.filter((_, i) => !is(verdicts[i], false));
  if (others.length > 0 || !is(verdicts[stages.indexOf(last)] ?? test, true)) return undefined;
  return {
    program: withConstraint(known.program, test, equal(call(f), int(last))),
    note: `only ${last}, of the values that ${f.label} takes, meets its test`,
  };
};
