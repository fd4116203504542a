// A plan in words, for a person.
import { is } from "../spec/core/build.js";
import { columnSchema, type Expr, FROM, isQueryConstant, namesOf, type Program, TO } from "../spec/core/core.js";
import { textOf } from "../spec/core/source.js";
import type { Derivation } from "../plan/derivation/derive.js";
import { BYTES_PER_SLOT } from "../plan/strategy/kernel.js";
import type { Field } from "../plan/derivation/layout.js";
import { type Plan, SAMPLE_VALUE } from "../plan/plan.js";
import { count, section, size, table } from "../io/prose.js";

function describeValues(field: Field, { ranges }: Derivation): string {
  const { type, range, step } = field;
  if (type === "bool") return "true or false";
  if (type === "vertex") return "a vertex";
  if (step.op === "intern") return "a text";
  if (step.op === "column" && step.column && columnSchema(ranges.schema, step.column).type === "text") {
    return `one of ${count(range.hi - range.lo + 1)} texts`;
  }
  return `${Number.isFinite(range.lo) ? count(range.lo) : "any"} to ${Number.isFinite(range.hi) ? count(range.hi) : "any"}`;
}

function whyCapped({ name, type, range, cap, capCause, note }: Field, { model }: Derivation): string {
  if (note) return note;
  if (type !== "int" && type !== "real") return "";
  const test = capCause?.span ? textOf(capCause.span) : "the tests on it";
  if (cap !== Infinity) return `capped at ${count(cap)}: no larger value changes the outcome of ${test}`;
  if (!Number.isFinite(range.lo) || !Number.isFinite(range.hi)) return 'no cap is sound, so a query may end in "limit"';
  return namesOf("call", [model.alive]).includes(name)
    ? `paths that go past this can never satisfy ${test}`
    : "it takes no other values";
}

function stateSection(derivation: Derivation): string {
  const { packed, wide, lastArc } = derivation.layout;
  const row = (field: Field, bits: number): string[] => [
    field.label,
    String(bits),
    describeValues(field, derivation),
    whyCapped(field, derivation),
  ];
  const rows = [
    ...(lastArc ? [[lastArc.label, "-", "an edge", "it stands in for the vertex, which it fixes"]] : []),
    ...packed.map((field) => row(field, field.bits)),
    ...wide.map((field) => row(field, 64)),
  ];
  const kept =
    derivation.layout.resources.length > 0 ? "only those that no other dominates are" : "only the cheapest is";
  if (rows.length === 0) return section("State", [`None: of the paths to one vertex, ${kept} extended.`]);
  return section("State", [
    `Paths to one vertex are kept apart when they differ in these fields; of those that agree, ${kept} extended.`,
    ...table([["field", "bits", "values", "why"], ...rows]),
  ]);
}

function pruningSection({ model, promise }: Derivation): string {
  const labelsIn = (expr: Expr): string[] => {
    const names = namesOf("call", [expr]);
    return [model.cost, ...model.functions].filter(({ name }) => names.includes(name)).map(({ label }) => label);
  };
  return section("Pruning", [
    !isQueryConstant(model.alive) &&
      `A path is abandoned once ${labelsIn(model.alive).join(", ")} rules out every way to meet the constraint.`,
    !is(model.canStep, true) && "An edge that would break the constraint for good is not followed.",
    promise
      ? "A path is abandoned once it cannot beat the best answer so far."
      : "The objective can fall, so no path is too dear to extend.",
  ]);
}

const ORDERS = {
  dijkstra: "Dijkstra's algorithm, cheapest path first, since the objective never falls as a path grows.",
  topological: "One pass over the vertices in topological order, since the graph is a DAG: it has no cycle.",
  correcting:
    "Label-correcting search, which extends a path again whenever a cheaper one replaces it, since the objective can fall.",
};

export function engineSection({ engine, layout }: Derivation): string {
  const { states, positions, lastArc } = layout;
  const places = `${count(positions)} ${lastArc ? "vertices and edges" : "vertices"}`;
  const total = `${places} x ${count(states)} = ${count(positions * states)} search states at most`;
  const stores = {
    slots: `Dense arrays: ${total}, in ${size(positions * states * BYTES_PER_SLOT)} a thread.`,
    "dense labels": `A record for each path kept, found through a dense array: ${total}.`,
    "hashed labels": `A hash table that grows with the states reached${Number.isFinite(states) ? `: ${total}` : `, for each of ${places}`}.`,
  };
  return section("Engine", [
    ORDERS[engine.order],
    engine.counter
      ? `As in a knapsack, an edge shifts a whole row of states at once: ${total}, with one bit per edge and state to find the path again.`
      : stores[engine.store],
  ]);
}

function endsSection(program: Program): string[] {
  const describe = (end: string, name: string, verb: string): string =>
    program.ownedEnds.includes(end)
      ? `The spec itself says what $${name} means, so every query must give it.`
      : `The path ${verb} at the query's "${name}", or anywhere if it gives none.`;
  return [describe(FROM, "from", "starts"), describe(TO, "to", "ends")];
}

function parameterSection({ parameters }: Plan): string {
  const describe = ({ name, type, default: value }: Plan["parameters"][number]): string[] => {
    if (value !== undefined) return [`$${name}`, type, `${JSON.stringify(value)}, unless the query says otherwise`];
    const isNumber = type === "int" || type === "real";
    return [
      `$${name}`,
      type,
      `each query gives it${isNumber ? `; the figures below are for ${SAMPLE_VALUE}, and -D shows others` : ""}`,
    ];
  };
  return section("Parameters", table(parameters.map(describe)));
}

function goalLines({ objectives, isPareto }: Plan): string[] {
  const goals = objectives.map(({ text, isMaximized }) => `${isMaximized ? "maximize" : "minimize"} ${text}`);
  const line = isPareto
    ? `Find every trade-off that no other path beats: ${goals.join(", ")}.`
    : `M${goals.join(", then ").slice(1)}.`;
  const inOrder =
    "Each objective has a search of its own, among the paths that are best in those before it. What follows is the first.";
  return [line, ...(objectives.length > 1 && !isPareto ? [inOrder] : [])];
}

/** The sections on what all cases of the plan share. */
export function goalSections(plan: Plan): string[] {
  const [program] = plan.cases;
  return [section("Goal", [...goalLines(plan), ...endsSection(program)]), parameterSection(plan)];
}

export function stateSections(derivation: Derivation): string[] {
  const dropped = derivation.model.dropped.map(({ label, reason }) => `${label}: ${reason}.`);
  return [stateSection(derivation), section("Dropped from the state", dropped), pruningSection(derivation)];
}
