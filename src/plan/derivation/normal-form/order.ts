// Limits are taken in the order of the columns that they add up, however the constraint lists them.
import { allOf } from "../../../spec/core/build.js";
import { conjuncts, type Expr, findAll, isCallOf, isQueryConstant } from "../../../spec/core/core.js";
import { type Change, isOrdering } from "./change.js";
import type { Known } from "./known.js";

/** The list with some of its items put in the order given, in the places that those had. */
function reordered<T>(list: readonly T[], items: readonly T[]): T[] {
  let next = 0;
  return list.map((item) => (items.includes(item) ? items[next++] : item));
}

export function orderedLimits(known: Known): Change | undefined {
  const { program } = known;
  const parts = conjuncts(program.constraint);
  const limits = parts.flatMap((test) => {
    const f =
      isOrdering(test) &&
      isQueryConstant(test.args[1]) &&
      program.functions.find(({ name }) => isCallOf(test.args[0], name));
    return f ? [{ test, f, column: firstColumn(f.step) }] : [];
  });
  if (limits.length < 2 || !known.isHarmless(program.constraint)) return undefined;
  const sorted = limits.toSorted((a, b) => a.column - b.column);
  const tests = reordered(
    parts,
    sorted.map(({ test }) => test),
  );
  const functions = reordered(program.functions, [...new Set(sorted.map(({ f }) => f))]);
  if (tests.every((test, i) => test === parts[i]) && functions.every((f, i) => f === program.functions[i]))
    return undefined;
  return {
    program: { ...program, functions, constraint: allOf(tests) },
    note: "the limits are taken in the order of their columns",
  };
}

function firstColumn(step: Expr): number {
  const [cell] = findAll([step], ({ op, column }) => op === "column" && column?.of === "edge");
  return cell?.column?.index ?? -1;
}
