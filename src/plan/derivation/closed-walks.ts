// The part of `cycle(x)` that functions can keep: the path has an edge, and ends where it starts.
import { allOf, call, equal, FALSE, parameter, TRUE, VERTEX } from "../../spec/core/build.js";
import { type Expr, FROM, type PathFunction, type Program, TO } from "../../spec/core/core.js";

const MOVED: PathFunction = { name: "@moved", label: "whether it has an edge", type: "bool", base: FALSE, step: TRUE };

/** A function that keeps its value on the empty path. */
function remembered(name: string, label: string, base: Expr): PathFunction {
  return { name, label, type: base.type, base, step: call({ name, type: base.type }) };
}

/** An end that the query pins takes the place of the other. With none, a path must remember its start. */
export function closedWalksOf(program: Program, hasFrom: boolean, hasTo: boolean): Program {
  const pinned = [hasFrom && FROM, hasTo && TO].find((end) => end && !program.ownedEnds.includes(end));
  const given = pinned ? parameter(pinned, "vertex") : undefined;
  const start = remembered("@start", "where the path starts", given ? equal(VERTEX, given) : VERTEX);
  const closing = given ? [call(start), equal(VERTEX, given)] : [equal(VERTEX, call(start))];
  return {
    ...program,
    functions: [...program.functions, MOVED, start],
    constraint: allOf([program.constraint, call(MOVED), ...closing]),
  };
}
