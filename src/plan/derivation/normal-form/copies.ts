// A function that is written twice is kept once, as a fold is.
import { call, substitute } from "../../../spec/core/build.js";
import { isCallOf } from "../../../spec/core/core.js";
import { isWorded, type Pass, replacing } from "./change.js";

export const copiedFunction: Pass = (f, { program }) => {
  const original = program.functions
    .slice(0, program.functions.indexOf(f))
    .filter((other) => isWorded(other, program) && other.type === f.type && other.base.key === f.base.key)
    .find((other) => substitute(f.step, call(f), call(other)).key === other.step.key);
  if (!original) return undefined;
  return {
    program: replacing(program, f, [], (part) => (isCallOf(part, f.name) ? call(original) : undefined)),
    note: `${f.label} is the same as ${original.label}`,
  };
};
