import type { Graph } from "../graph/graph.js";
import { isMeasure } from "../graph/positions.js";
import { derive } from "../plan/derivation/derive.js";
import { relax } from "../plan/derivation/relax.js";
import type { Plan } from "../plan/plan.js";
import { columnSchema, type Expr, findAll, namesOf, Reads } from "../spec/core/core.js";
import { is, ZERO } from "../spec/core/op-leaves.js";
import { or } from "../spec/core/op-logic.js";
import { Emitter } from "./codegen/emitter.js";
import { lines } from "./codegen/fragments.js";
import { evaluate, moduleOf } from "./codegen/module.js";
import type { ParameterValue, Query } from "./core/answers.js";
import { decliningOnFault } from "./core/engine.js";

/** Whether a path might use an arc, for some values of the parameters. */
export interface EdgeFilter {
  (parameters: readonly ParameterValue[]): (arc: number) => boolean;
  /** The positions of the parameters that matter. */
  readonly reads: readonly number[];
}

/** Passes every arc but those that the spec rules out by themselves, whatever path they are on. Undefined if it rules out none. */
export function edgeFilterOf(graph: Graph, plan: Plan): EdgeFilter | undefined {
  // A part of the edge may do where the whole, or one of its ends, would not.
  const isOfWholeEdge = ({ op, type, column }: Expr): boolean =>
    op === "crosses" ||
    type === "vertex" ||
    (column?.of === "edge" && isMeasure(plan.schema, columnSchema(plan.schema, column)));
  const isKnown = (part: Expr): boolean => !(part.reads & Reads.PATH) && findAll([part], isOfWholeEdge).length === 0;
  // With no values for the parameters, an objective might be refused that every query allows.
  const unknown = plan.parameters.map(() => undefined);
  const derivations = plan.cases.map((program) =>
    derive({ ...program, objective: ZERO, isFront: false }, plan.schema, unknown),
  );
  const mayStep = derivations.map(({ model, ranges }) => relax(model.canStep, "hi", isKnown, ranges)).reduce(or);
  if (is(mayStep, true)) return undefined;
  const emitter = new Emitter(derivations[0].program, derivations[0].ranges);
  const test = emitter.code(mayStep, "step");
  const source = moduleOf(
    emitter,
    lines("return (query) => {", emitter.queryDeclarations(), `return (arc) => ${test};`, "};"),
  );
  const create = evaluate<(query: Pick<Query, "parameters">) => (arc: number) => boolean>(source, graph);
  const filter = (parameters: readonly ParameterValue[]): ReturnType<EdgeFilter> => {
    const passes = create({ parameters });
    // A fault on an edge is for the search to report.
    return (arc) => decliningOnFault(() => passes(arc)) !== false;
  };
  const read = namesOf("parameter", [mayStep]);
  return Object.assign(filter, { reads: plan.parameters.flatMap(({ name }, i) => (read.includes(name) ? i : [])) });
}
