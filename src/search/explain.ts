import type { Graph } from "../graph/graph.js";
import { speedUpSections } from "../plan/explain-speed-ups.js";
import { engineSection, goalSections, stateSections } from "../plan/explain.js";
import { type Plan, usualDerivation } from "../plan/plan.js";
import { section } from "../plan/prose.js";
import type { Program } from "../spec/core.js";
import { modeSection } from "./simple/explain.js";
import { grammarSection } from "./grammar/explain.js";

function caseSections(plan: Plan, program: Program, graph?: Graph): string[] {
  const derivation = usualDerivation(plan, { ...program, mode: undefined });
  const search = program.grammar
    ? [grammarSection(derivation, program.grammar)]
    : [engineSection(derivation), ...speedUpSections(derivation, plan.options.without ?? [])];
  const mode = program.mode ? modeSection(usualDerivation(plan, program), graph) : "";
  return [...stateSections(derivation), ...search, mode];
}

/** The plan in words. With the graph, it can also say how a path mode will be searched. */
export function explainPlan(plan: Plan, graph?: Graph): string {
  const { cases } = plan;
  const heading = (i: number): string =>
    section(`Case ${i + 1} of ${cases.length}`, [
      cases.length > 1 && "Each case is searched, and the best of their paths is the answer.",
    ]);
  const sections = [
    ...goalSections(plan),
    ...cases.flatMap((program, i) => [heading(i), ...caseSections(plan, program, graph)]),
  ];
  return sections.filter(Boolean).join("\n");
}
