// The ways to say that a number must never pass a limit: on every step, by a flag, or at the end where it cannot fall.
import {
  add,
  allOf,
  and,
  call,
  compare,
  is,
  not,
  rewrite,
  substitute,
  TRUE,
  withArgs,
} from "../../../spec/core/build.js";
import {
  conjuncts,
  type Expr,
  findAll,
  isCallOf,
  isQueryConstant,
  type PathFunction,
  type Program,
} from "../../../spec/core/core.js";
import { DOWN, monotonicityOf } from "../monotonicity.js";
import { objectivesOf } from "../problem.js";
import {
  demandsOf,
  isAmong,
  isDemanded,
  isOrdering,
  otherSteps,
  type Pass,
  reads,
  replacing,
  usesOf,
  withConstraint,
} from "./change.js";
import { normalExpression } from "./expressions.js";
import type { Known } from "./known.js";
import { differenceOf, isOfPath, sumOf } from "./terms.js";

const isLimit = (part: Expr): boolean => isOrdering(part) && isOfPath(part.args[0]) && isQueryConstant(part.args[1]);

/** The same limit on another number. */
const on = (limit: Expr, value: Expr): Expr => withArgs(limit, [value, limit.args[1]]);

function limitedBy({ functions }: Program, limit: Expr): PathFunction | undefined {
  return isLimit(limit) ? functions.find(({ name }) => isCallOf(limit.args[0], name)) : undefined;
}

function isOnlyInConstraint(f: PathFunction, program: Program): boolean {
  return !reads([...objectivesOf(program), ...otherSteps(program, f)], f);
}

/** What the parameters must meet for `value` to be within the limit wherever the facts hold; undefined if none will do. */
function whatKeeps(limit: Expr, value: Expr, facts: readonly Expr[], known: Known): Expr[] | undefined {
  const test = on(limit, value);
  if (isAmong(test, facts)) return [];
  if (isQueryConstant(value)) return is(test, false) ? undefined : [normalExpression(test, known)];
  if (value.op !== "if" && value.op !== "max") return undefined;
  const [a, b] = value.args.slice(-2).map((branch) => whatKeeps(limit, branch, facts, known));
  return a && b && [...a, ...b];
}

/** A limit that the function's new value keeps just where the test holds, given that its old one did. */
function limitOnStep(test: Expr, f: PathFunction, known: Known): Expr | undefined {
  if (isLimit(test)) {
    const [value, most] = test.args;
    if (value.key === f.step.key) return test;
    const more = differenceOf(f.step, value);
    const isShifted = more.every((term) => isQueryConstant(term.value)) && known.isExact(add(f.step, add(value, most)));
    return isShifted ? withArgs(test, [f.step, add(most, sumOf(more))]) : undefined;
  }
  const [own, gain] = f.step.args;
  if (test.op !== "or" || f.step.op !== "add" || gain.op !== "if" || !is(gain.args[2], 0)) return undefined;
  const [isFree, limit] = test.args;
  const isSame = isFree.key === not(gain.args[0]).key && isLimit(limit) && isCallOf(own, f.name);
  return isSame && limit.args[0].key === withArgs(f.step, [own, gain.args[1]]).key ? limit : undefined;
}

/** A flag that remembers whether a number that cannot fall has passed a limit is that limit. */
export const breachAsLimit: Pass = (flag, known) => {
  const { program } = known;
  const demands = demandsOf(flag);
  if (flag.type !== "bool" || reads(otherSteps(program, flag), flag)) return undefined;
  for (const f of program.functions) {
    for (const demand of demands ?? (isLimit(flag.step) && is(flag.base, true) ? [flag.step] : [])) {
      const limit = limitOnStep(demand, f, known);
      // A flag with no memory tells of the last value alone, so that may fall.
      if (!limit || !isQueryConstant(f.base) || (demands && monotonicityOf(f, known.ranges) & DOWN)) continue;
      const startsWithin = normalExpression(on(limit, f.base), known);
      if (is(startsWithin, false)) continue;
      const rest = { ...flag, step: and(call(flag), allOf((demands ?? []).filter((other) => other !== demand))) };
      const both = and(on(limit, call(f)), call(flag));
      return {
        program: replacing(program, flag, [rest], (part) => (isCallOf(part, flag.name) ? both : undefined)),
        note: `${flag.label} is read as a limit on ${f.label}`,
        assumes: [startsWithin],
      };
    }
  }
  return undefined;
};

/** A flag that tests the value before each step, with a test of the last, is one that tests the value after each. */
export const laggingFlag: Pass = (flag, known) => {
  const { program } = known;
  const demands = demandsOf(flag);
  const limit = demands?.find((part) => limitedBy(program, part) && isAmong(part, conjuncts(program.constraint)));
  const f = limit && limitedBy(program, limit);
  if (!demands || !limit || !f || !isDemanded(flag, program)) return undefined;
  if (!isOnlyInConstraint(flag, program) || !known.isHarmless(f.step)) return undefined;
  const step = and(call(flag), allOf(demands.map((part) => (part === limit ? on(limit, f.step) : part))));
  return {
    program: replacing(withConstraint(program, limit, TRUE), flag, [
      { ...flag, base: and(flag.base, on(limit, f.base)), step },
    ]),
    note: `${flag.label} tests ${f.label} as soon as it changes`,
  };
};

/** A limit at the end adds nothing to a flag that has held each value to it. */
export const impliedLimit: Pass = (flag, known) => {
  const { program } = known;
  const demands = isDemanded(flag, program) && demandsOf(flag);
  for (const limit of demands ? conjuncts(program.constraint) : []) {
    const f = limitedBy(program, limit);
    const [first, later] = f ? [f.base, f.step].map((value) => whatKeeps(limit, value, demands || [], known)) : [];
    if (!f || !first || !later || !isOfPath(f.step)) continue;
    const note = `${flag.label} already keeps ${f.label} within its limit`;
    return { program: withConstraint(program, limit, TRUE), note, assumes: [...first, ...later] };
  }
  return undefined;
};

/** A number need not be held to a limit by `min` where a flag rules out every path that passes it. */
export const needlessClamp: Pass = (f, known) => {
  const { program } = known;
  const demands = program.functions.flatMap((flag) => (isDemanded(flag, program) && demandsOf(flag)) || []);
  const clamps = findAll([f.step], ({ op, args }) => op === "min" && isQueryConstant(args[0]) && isOfPath(args[1]));
  for (const clamp of reads(objectivesOf(program), f) ? [] : clamps) {
    const [most, value] = clamp.args;
    const limit = compare("atMost", value, most);
    const assumes = whatKeeps(limit, value, demands, known);
    if (!assumes) continue;
    const unclamped = { ...f, step: substitute(f.step, clamp, value) };
    return { program: replacing(program, f, [unclamped]), note: `${f.label} never reaches past its clamp`, assumes };
  }
  return undefined;
};

/** For a step that gives a fixed value in some case: that value, the case in which it does not, and the step then. */
function markOf({ op, args }: Expr): { mark: Expr; unless: Expr; step: Expr } | undefined {
  const [a, b, c] = args;
  if (op === "min" && isQueryConstant(a)) return { mark: a, unless: compare("less", b, a), step: b };
  if (op !== "if") return undefined;
  if (isQueryConstant(b)) return { mark: b, unless: not(a), step: c };
  return isQueryConstant(c) ? { mark: c, unless: a, step: b } : undefined;
}

/** A number that sticks at a value beyond its limit, to mark a breach, is a plain number and a flag. */
export const stickingNumber: Pass = (f, known) => {
  const { program, ranges } = known;
  const own = call(f);
  const marked = markOf(f.step);
  const [limit, ...others] = (marked && usesOf(program, f, (part) => limitedBy(program, part) === f)) ?? [];
  if (!marked || !limit || others.length > 0 || !isAmong(limit, conjuncts(program.constraint))) return undefined;
  if (!isOnlyInConstraint(f, program) || !known.isHarmless(f.step)) return undefined;
  const { mark, unless, step } = marked;
  const isBeyond = normalExpression(not(on(limit, mark)), known);
  const onlyRises = (value: Expr): boolean =>
    value.op === "add" && value.args[0].key === own.key && ranges.of(value.args[1]).lo >= 0;
  const demands = conjuncts(normalExpression(unless, known));
  const needsLimit = (part: Expr): boolean =>
    part.key === limit.key || (isLimit(part) && onlyRises(part.args[0]) && part.key === on(limit, part.args[0]).key);
  if (is(isBeyond, false) || !demands.some(needsLimit)) return undefined;
  const flag = { name: `${f.name}.within`, label: `that ${f.label} keeps its limit`, type: "bool" } as const;
  const kept = whatKeeps(limit, step, demands, known);
  const tests = [...demands.filter(({ key }) => key !== limit.key), ...(kept ? [] : [on(limit, step)])];
  const within = { ...flag, base: on(limit, f.base), step: and(call(flag), allOf(tests)) };
  const flagged = {
    ...program,
    constraint: rewrite(program.constraint, ({ key }) => (key === limit.key ? call(flag) : undefined)),
  };
  return {
    program: replacing(flagged, f, [{ ...f, step }, within]),
    note: `${f.label} marks a breach by a value of its own, which is kept as a flag`,
    assumes: [isBeyond, ...(kept ?? [])],
  };
};

/** A flag that is true on every path says nothing. */
export const constantFlag: Pass = (f, { program }) => {
  if (f.type !== "bool" || !is(f.base, true) || !is(substitute(f.step, call(f), TRUE), true)) return undefined;
  return {
    program: replacing(program, f, [], (part) => (isCallOf(part, f.name) ? TRUE : undefined)),
    note: "a flag that always holds is left out",
  };
};
