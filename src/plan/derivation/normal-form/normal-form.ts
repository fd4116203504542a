// Brings the many ways to word a spec to one, so that the analyses need know only that.
import type { Schema } from "../../../graph/schema.js";
import { is } from "../../../spec/core/build.js";
import { type Expr, expressionsOfProgram, type Program } from "../../../spec/core/core.js";
import { functionsBehind } from "../model.js";
import { breachAsLimit, constantFlag, impliedLimit, laggingFlag, needlessClamp, stickingNumber } from "./breaches.js";
import { chainOfFlags } from "./chains.js";
import { type Change, endsOf, isWorded, mapProgram, type Pass } from "./change.js";
import { durationTest, elapsedTime } from "./clocks.js";
import { copiedFunction } from "./copies.js";
import { countdown } from "./countdown.js";
import { normalExpression } from "./expressions.js";
import { fixedDemands, flagAsFold, negatedFlag, numberAsFlag } from "./flags.js";
import { type Decimals, Known } from "./known.js";
import { orderedLimits } from "./order.js";
import { resetOnLeaving } from "./resets.js";
import { lastStage } from "./stages.js";
import { countAsFlag, extremumAsFlags } from "./thresholds.js";

export interface NormalForm {
  /** The program itself if nothing was changed. */
  readonly program: Program;
  readonly notes: readonly string[];
  /** It means what was written only for parameters that meet these. */
  readonly assumes: readonly Expr[];
}

/** Each expects that those before it have nothing left to do. */
const PASSES: readonly Pass[] = [
  constantFlag,
  flagAsFold,
  negatedFlag,
  numberAsFlag,
  resetOnLeaving,
  countdown,
  elapsedTime,
  durationTest,
  countAsFlag,
  extremumAsFlags,
  fixedDemands,
  laggingFlag,
  stickingNumber,
  needlessClamp,
  breachAsLimit,
  impliedLimit,
  chainOfFlags,
  lastStage,
  copiedFunction,
];

/** Each change reads the whole program again. It may stop after any, which only a program that no person wrote makes it do. */
const MAX_PARTS = 1500;
const MAX_PARTS_READ = 20_000;

function withoutUnusedFunctions(program: Program): Program {
  const used = functionsBehind(endsOf(program), program.functions);
  return { ...program, functions: program.functions.filter((f) => used.includes(f) || !isWorded(f, program)) };
}

function normalExpressions(known: Known): Change | undefined {
  const program = mapProgram(known.program, (expr) => normalExpression(expr, known));
  const before = expressionsOfProgram(known.program);
  const isSame = expressionsOfProgram(program).every(({ key }, i) => key === before[i].key);
  return isSame ? undefined : { program, note: "sums and comparisons are rearranged" };
}

function firstChange(known: Known): Change | undefined {
  const functions = known.program.functions.filter((f) => isWorded(f, known.program));
  for (const pass of PASSES) {
    for (const f of functions) {
      const change = pass(f, known);
      if (change) return change;
    }
  }
  return undefined;
}

/** Without `decimals`, reals are doubles. */
export function normalFormOf(written: Program, schema: Schema, decimals?: Decimals): NormalForm {
  const changes: Change[] = [];
  let program = written;
  for (let read = 0; read < MAX_PARTS_READ;) {
    const parts = expressionsOfProgram(program).reduce((sum, { size }) => sum + size, 0);
    if (parts > MAX_PARTS) break;
    read += parts;
    const known = new Known(withoutUnusedFunctions(program), schema, decimals);
    const change = normalExpressions(known) ?? firstChange(known) ?? orderedLimits(known);
    if (!change) break;
    changes.push(change);
    program = change.program;
  }
  return {
    program: changes.length > 0 ? withoutUnusedFunctions(program) : written,
    notes: [...new Set(changes.map(({ note }) => note))],
    assumes: changes.flatMap(({ assumes = [] }) => assumes).filter((condition) => !is(condition, true)),
  };
}
