// Time since departure is kept as the time on the clock. In doubles, `clock - start` is exact, and so is adding `start`
// back, as long as `start` is a whole number from 0 to the clock's.
import { add, arithmetic, call, compare, is, rewrite, withArgs, ZERO } from "../../../spec/core/build.js";
import { type Expr, isCallOf, isQueryConstant, type PathFunction } from "../../../spec/core/core.js";
import { isComparison, mapProgram, type Pass, replacing } from "./change.js";

function isWholeAndFixed(expr: Expr): boolean {
  return expr.type === "int" && isQueryConstant(expr);
}

export const elapsedTime: Pass = (f, { program }) => {
  const [arrival, start] = f.step.args;
  if (f.step.op !== "subtract" || arrival.op !== "arrival" || !is(f.base, 0) || !isWholeAndFixed(start))
    return undefined;
  const own = call(f);
  const [profile, ready] = arrival.args;
  const onClock = add(own, start).key;
  if (ready.key !== onClock || profile.reads & own.reads) return undefined;
  const clock = { ...f, label: `${f.label} on the clock`, base: start, step: withArgs(arrival, [profile, own]) };
  const replace = (part: Expr): Expr | undefined =>
    part.key === onClock ? own : isCallOf(part, f.name) ? arithmetic("subtract", own, start) : undefined;
  return {
    program: replacing(program, f, [clock], replace),
    note: `${f.label} is kept as a time on the clock`,
    assumes: [compare("atMost", ZERO, start)],
  };
};

function isClock({ name, base, step }: PathFunction): boolean {
  return isWholeAndFixed(base) && step.op === "arrival" && isCallOf(step.args[1], name);
}

/** `clock - start <= limit` is `clock <= limit + start`. */
export const durationTest: Pass = (f, { program }) => {
  if (!isClock(f)) return undefined;
  const isDuration = ({ op, args: [time, start] }: Expr): boolean =>
    op === "subtract" && start.key === f.base.key && (isCallOf(time, f.name) || time.key === f.step.key);
  let isChanged = false;
  const onClock = (part: Expr): Expr | undefined => {
    const at = isComparison(part) ? part.args.findIndex(isDuration) : -1;
    if (at < 0 || !isWholeAndFixed(part.args[1 - at])) return undefined;
    isChanged = true;
    return withArgs(
      part,
      part.args.map((arg, i) => (i === at ? arg.args[0] : add(arg, f.base))),
    );
  };
  const tested = mapProgram(program, (expr) => rewrite(expr, onClock));
  const note = `${f.label} is compared with a time on the clock`;
  return isChanged ? { program: tested, note, assumes: [compare("atMost", ZERO, f.base)] } : undefined;
};
