import type { Graph } from "../graph/graph.js";
import { findsFrontAtOnce } from "../plan/derivation/derive.js";
import { descentSection, frontSection, reweightingSection } from "./goal.js";
import { speedUpSections } from "./speed-ups.js";
import { engineSection, goalSections, stateSections } from "./state.js";
import { type Plan, usualDerivation } from "../plan/plan.js";
import { section } from "../io/prose.js";
import { isWorthReweighting, reweighted, signedProductOf } from "../plan/derivation/reweight.js";
import type { Program } from "../spec/core/core.js";
import { modeSection } from "./elementary.js";
import { grammarSection } from "./grammar.js";

function caseSections(plan: Plan, program: Program, graph?: Graph): string[] {
  const walks = { ...program, mode: undefined };
  const written = usualDerivation(plan, walks);
  const signed = !program.isFront && isWorthReweighting(written) && signedProductOf(written);
  // The method does not depend on what the heights are.
  const heights = (): Float64Array => new Float64Array(plan.schema.vertexCount);
  const derivation = signed ? usualDerivation(plan, reweighted(walks, signed, heights(), false)) : written;
  const search = program.grammar
    ? [grammarSection(derivation, program.grammar)]
    : [engineSection(derivation), ...speedUpSections(derivation, plan.options.without ?? [])];
  const mode = program.mode ? modeSection(usualDerivation(plan, program), graph) : "";
  const cycles = program.mode || program.grammar ? "" : descentSection(derivation);
  return [
    signed ? reweightingSection(signed, program.mode !== undefined) : "",
    ...stateSections(derivation),
    ...search,
    cycles,
    mode,
  ];
}

/** The plan in words. With the graph, it can also say how a path mode will be searched. */
export function explainPlan(plan: Plan, graph?: Graph): string {
  const fronts = plan.isPareto ? plan.cases.map((program) => usualDerivation(plan, program)) : [];
  const cases = fronts.every(findsFrontAtOnce)
    ? plan.cases
    : plan.cases.map((program) => ({ ...program, isFront: false }));
  const heading = (i: number): string =>
    section(`Case ${i + 1} of ${cases.length}`, [
      cases.length > 1 && "Each case is searched, and the best of their paths is the answer.",
    ]);
  const sections = [
    ...goalSections(plan),
    plan.isPareto ? frontSection(fronts) : "",
    ...cases.flatMap((program, i) => [heading(i), ...caseSections(plan, program, graph)]),
  ];
  return sections.filter(Boolean).join("\n");
}
