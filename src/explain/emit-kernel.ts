// The code that is generated for a strategy.
import type { Graph } from "../graph/graph.js";
import type { Plan } from "../plan/plan.js";
import { allSteps, answeringSteps, leadingSteps, type Step, strategiesIn } from "../plan/strategy/strategy.js";
import { generateOutset } from "../search/codegen/criteria-code.js";
import { generateKernel } from "../search/codegen/generate.js";
import type { KernelSource } from "../search/codegen/module.js";
import { generateConnector, generateWalker } from "../search/codegen/product-code.js";
import { generateQueryWalker, generateWeigher } from "../search/codegen/query-code.js";
import { generateTransition } from "../search/codegen/transition.js";
import { choiceFor } from "./explain.js";

function sourcesOf(step: Step): [role: string, source: KernelSource][] {
  if (!("derivation" in step) || strategiesIn(step).length > 0) return [];
  const { derivation } = step;
  const sources: [string, KernelSource][] = [];
  if ("kernel" in step) sources.push(["search", generateKernel(derivation, step.kernel)]);
  if ("relaxation" in step) {
    const { shared } = step.relaxation.product;
    sources.push([
      "productGraph",
      generateWalker(derivation, shared ? { product: shared, weights: [] } : step.relaxation),
    ]);
    if (shared) sources.push(["weigher", generateWeigher(derivation, step.relaxation)]);
    if ("pricing" in step && step.pricing) sources.push(["corridor", generateQueryWalker(derivation, step.pricing)]);
    if ("criteria" in step) sources.push(["outset", generateOutset(derivation, step.criteria)]);
    sources.push(["connector", generateConnector(derivation, step.relaxation)]);
  }
  return sources.length > 0 ? sources : [["transition", generateTransition(derivation)]];
}

function codeOf(step: Step, heading: string): string[] {
  const prefix = step.engine.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
  const functions = sourcesOf(step).map(
    ([role, { code }]) =>
      `function ${prefix}_${role}(graph, data, runtime, store, queues) {\n${code.replace(/^(?=.)/gm, "  ")}}\n`,
  );
  return functions.length === 0 ? [] : [`// ${heading}\n${functions.join("\n")}`];
}

/** The generated parts of the engine that answers a query with both ends, and then those of its fallbacks. */
export function emitKernel(plan: Plan, graph?: Graph): string {
  const { strategy } = choiceFor(plan, graph);
  const [engine] = answeringSteps(strategy).keys();
  const leading = leadingSteps(strategy);
  const code = allSteps(strategy).flatMap((step) =>
    codeOf(
      step,
      leading.includes(step) ? `Engine: ${engine}` : `Only for queries that it does not answer: ${step.engine}`,
    ),
  );
  return code.join("\n");
}
