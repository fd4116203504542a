// Flags of which each waits for the one before can only be set in order, so one count of them has the fewest states.
import {
  allOf,
  and,
  call,
  choose,
  compare,
  equal,
  int,
  is,
  not,
  ONE,
  rewrite,
  ZERO,
} from "../../../spec/core/build.js";
import { conjuncts, type Expr, isCallOf, type PathFunction, type Program, Reads } from "../../../spec/core/core.js";
import { findAll } from "../../../spec/core/core.js";
import { pinnedVertex } from "../reduce.js";
import { isWorded, mapProgram, type Pass } from "./change.js";

/** What sets the flag, if that is any step that reads no path, after `before` has been set. */
function triggerOf({ name, type, step }: PathFunction, before?: PathFunction): Expr | undefined {
  if (type !== "bool" || step.op !== "or" || !isCallOf(step.args[0], name)) return undefined;
  const parts = conjuncts(step.args[1]);
  const own = parts.filter((part) => !before || !isCallOf(part, before.name));
  const trigger = allOf(own);
  // Flags that are set at the query's own vertices split a search into legs, and take no states.
  const isPlain =
    !(trigger.reads & (Reads.PATH | Reads.PARAMETER)) &&
    findAll([trigger], (part) => !!pinnedVertex(part)).length === 0;
  return isPlain && (!before || own.length < parts.length) ? trigger : undefined;
}

function chainFrom(first: PathFunction, program: Program): PathFunction[] {
  const chain = [first];
  for (const last of chain) {
    const next = program.functions.find((f) => isWorded(f, program) && is(f.base, false) && triggerOf(f, last));
    if (next && !chain.includes(next)) chain.push(next);
  }
  return chain;
}

/** Two flags have four states in place of three, which is too little to gain. */
const SHORTEST_CHAIN = 3;

export const chainOfFlags: Pass = (first, known) => {
  const { program } = known;
  const chain = triggerOf(first) ? chainFrom(first, program) : [];
  if (chain.length < SHORTEST_CHAIN || !chain.every(({ step }) => known.isHarmless(step))) return undefined;
  const labels = chain.map(({ label }) => label).join(", ");
  const count = { name: `${first.name}.count`, label: `how many of ${labels} hold`, type: "int" } as const;
  const step = chain.reduceRight(
    (rest, f, i) => choose(and(equal(call(count), int(i)), triggerOf(f, chain[i - 1]) as Expr), int(i + 1), rest),
    call(count),
  );
  const isSet = (part: Expr): Expr | undefined => {
    const at = chain.findIndex(({ name }) => isCallOf(part, name));
    if (at < 0) return undefined;
    return at === chain.length - 1 ? equal(call(count), int(at + 1)) : not(compare("atMost", call(count), int(at)));
  };
  const others = { ...program, functions: program.functions.filter((f) => !chain.includes(f)) };
  const counted = mapProgram(others, (expr) => rewrite(expr, isSet));
  const functions = [...counted.functions, { ...count, base: choose(first.base, ONE, ZERO), step }];
  return { program: { ...counted, functions }, note: `${labels} are set in order, and are kept as one count` };
};
