import type { Plan } from "../../plan/plan.js";
import type { Expr, Program } from "../../spec/core/core.js";

/** Adds the parameters whose vertices it may help a path to meet. */
function addAttractive({ constraint, objective, laterObjectives, functions }: Program, names: Set<string>): void {
  const seen = new Set<string>();
  /** `wanted` is the value that helps; undefined if either may. */
  const visit = ({ op, key, value, args }: Expr, wanted?: boolean): void => {
    if (seen.size === seen.add(`${wanted} ${key}`).size) return;
    if (op === "parameter" && wanted !== false) names.add(String(value));
    // The graph's own rules have names that start with "@", and ask for no stop.
    const called = op === "call" ? functions.find(({ name }) => name === value && !name.startsWith("@")) : undefined;
    const keepsSense = op === "and" || op === "or" || op === "call";
    const isMatch = (op === "equal" || op === "in") && args[0].type === "vertex";
    const passed = keepsSense || isMatch ? wanted : op === "not" && wanted !== undefined ? !wanted : undefined;
    for (const part of called ? [called.base, called.step] : args) visit(part, passed);
  };
  visit(constraint, true);
  for (const each of [objective, ...laterObjectives]) visit(each);
}

/** The positions of the vertex parameters that may be places to call at, rather than only to keep away from. */
export function stopParameters({ cases, parameters }: Plan): number[] {
  const names = new Set<string>();
  for (const program of cases) addAttractive(program, names);
  return parameters.flatMap(({ name, type }, i) => (names.has(name) && type.startsWith("vert") ? i : []));
}
