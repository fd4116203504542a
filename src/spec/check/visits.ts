// `visits` and `visitsInOrder`, as a function that holds the path's progress through the list.
import { call, equal, VERTEX, ZERO } from "../core/build.js";
import { isQueryConstant } from "../core/core.js";
import { fullProgress, progress, type VisitOrder } from "../core/op-visits.js";
import { SpecError, textOf } from "../core/source.js";
import type { Builtin } from "./check.js";

function visiting(order: VisitOrder): Builtin {
  const lower: Builtin["lower"] = (checker, syntax, scope) => {
    checker.expectPathInScope(syntax, scope);
    const list = checker.typed(syntax.args[0], scope, "vertices");
    if (!isQueryConstant(list))
      throw new SpecError(`${textOf(list.span)} changes along the path; give one list for the whole query`, list.span);
    const made = checker.define(`${syntax.name.text} ${list.key}`, (name) => [
      {
        name,
        label: textOf(syntax.span),
        type: "int",
        base: progress(order, list, ZERO, VERTEX),
        step: progress(order, list, call({ name, type: "int" }), VERTEX),
        note: order === "any" ? "a bit for each stop" : "how many stops have been made",
      },
    ]);
    return equal(call(made), fullProgress(order, list));
  };
  return { parameters: ["vertices"], lower };
}

export const VISIT_BUILTINS: ReadonlyMap<string, Builtin> = new Map([
  ["visits", visiting("any")],
  ["visitsInOrder", visiting("given")],
]);
