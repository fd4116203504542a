// A plan file holds the spec as text. Opening one derives the search afresh, so no file can bring code or a wrong layout.
import { crc32 } from "node:zlib";
import { OpqError } from "../errors.js";
import type { Schema } from "../graph/schema.js";
import { SPEED_UPS } from "./derivation/speed-ups.js";
import { assumedAtHand, compilePlan, type Plan, usualProblem, usualShape } from "./plan.js";
import { chooseStrategy } from "./strategy/choose.js";
import { allSteps, answeringSteps, leadingSteps } from "./strategy/strategy.js";

const FORMAT = "opq-plan";
const VERSION = 1;
const REBUILD = "rebuild it with opq-plan GRAPH SPEC -o PLAN";

interface Content {
  readonly graph: string;
  readonly spec: { readonly file: string; readonly text: string };
  readonly defines: readonly (readonly [string, string])[];
  /** Absent if no speed-up is left out. */
  readonly without?: readonly string[];
}

function checksumOf({ graph, spec, defines, without = [] }: Content): number {
  return crc32(JSON.stringify([graph, spec.file, spec.text, defines, ...without]));
}

/** For people and scripts. Opening a plan does not read it. */
function summaryOf(plan: Plan): object {
  const strategy = chooseStrategy(usualProblem(plan), usualShape(plan), assumedAtHand());
  const [engine, ...fallbacks] = answeringSteps(strategy).keys();
  const leading = leadingSteps(strategy);
  const { layout } = leading.findLast((step) => "derivation" in step)?.derivation ?? {};
  return {
    parameters: plan.parameters,
    objectives: plan.objectives.map(({ text, isMaximized }) => ({
      sense: isMaximized ? "maximize" : "minimize",
      text,
    })),
    pareto: plan.isPareto,
    reweighted: leading.some((step) => step.engine === "johnson"),
    engine,
    fallbacks,
    store: allSteps(strategy).find((step) => "kernel" in step)?.kernel.store ?? "hashed labels",
    state: layout?.packed.map(({ label, bits }) => ({ field: label, bits })),
  };
}

export function serializePlan(plan: Plan): string {
  const { file, text } = plan.source;
  const defines = [...(plan.options.defines ?? [])].sort(([a], [b]) => (a < b ? -1 : 1));
  const without = SPEED_UPS.filter((name) => plan.options.without?.includes(name));
  const content: Content = {
    graph: plan.schema.fingerprint,
    spec: { file, text },
    defines,
    ...(without.length > 0 && { without }),
  };
  const summary = summaryOf(plan);
  return `${JSON.stringify({ format: FORMAT, version: VERSION, ...content, checksum: checksumOf(content), summary }, null, 2)}\n`;
}

function isContent(data: Record<string, unknown>): data is Record<string, unknown> & Content {
  const { graph, spec, defines, without = [] } = data as Partial<Content>;
  const isText = (value: unknown): boolean => typeof value === "string";
  const isPair = (pair: unknown): boolean => Array.isArray(pair) && pair.length === 2 && pair.every(isText);
  return (
    [graph, spec?.file, spec?.text].every(isText) &&
    Array.isArray(defines) &&
    defines.every(isPair) &&
    Array.isArray(without) &&
    without.every(isText)
  );
}

function parseObject(text: string): Record<string, unknown> {
  try {
    return { ...JSON.parse(text.replace(/^\uFEFF/, "")) };
  } catch {
    return {};
  }
}

export function parsePlan(text: string, file: string, schema: Schema): Plan {
  const data = parseObject(text);
  const fail = (cause: string): OpqError => new OpqError(cause, { file });
  if (data.format !== FORMAT && !text.includes(`"${FORMAT}"`)) {
    const found = /\b(min|max)imize\b/.test(text) ? "a spec" : "something else";
    throw fail(`found ${found}, expected a plan; make one with opq-plan GRAPH SPEC -o PLAN`);
  }
  if (typeof data.version === "number" && data.version > VERSION) {
    throw fail(
      `the plan has format version ${data.version}, and this opq reads up to ${VERSION}; upgrade opq, or ${REBUILD}`,
    );
  }
  if (data.format !== FORMAT || data.version !== VERSION || !isContent(data) || data.checksum !== checksumOf(data)) {
    throw fail(`the plan is cut short or was altered; ${REBUILD}`);
  }
  if (data.graph !== schema.fingerprint) throw fail(`the plan was made for another graph; ${REBUILD}`);
  return compilePlan(schema, data.spec, {
    defines: new Map(data.defines),
    without: SPEED_UPS.filter((name) => data.without?.includes(name)),
  });
}
