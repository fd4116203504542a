// What a search remembers of a path, and what it leaves out.
import { count, section, table } from "../io/prose.js";
import type { Derivation } from "../plan/derivation/derive.js";
import type { Field } from "../plan/derivation/layout.js";
import { is } from "../spec/core/build.js";
import { columnSchema, type Expr, isQueryConstant, namesOf } from "../spec/core/core.js";
import { textOf } from "../spec/core/source.js";

function describeValues(field: Field, { ranges }: Derivation): string {
  const { type, range, step, unit = 1 } = field;
  if (type === "bool") return "true or false";
  if (type === "vertex") return "a vertex";
  if (type === "edge") return "an edge";
  if (step.op === "intern") return "a text";
  if (step.op === "column" && step.column && columnSchema(ranges.schema, step.column).type === "text") {
    return `one of ${count(range.hi - range.lo + 1)} texts`;
  }
  return `${Number.isFinite(range.lo) ? count(range.lo / unit) : "any"} to ${Number.isFinite(range.hi) ? count(range.hi / unit) : "any"}`;
}

function whyCapped({ name, type, range, cap, capCause, note, unit = 1 }: Field, { model }: Derivation): string {
  if (note) return note;
  if (type !== "int" && type !== "real") return "";
  const test = capCause?.span ? textOf(capCause.span) : "the tests on it";
  if (cap !== Infinity) return `capped at ${count(cap / unit)}: no larger value changes the outcome of ${test}`;
  if (!Number.isFinite(range.lo) || !Number.isFinite(range.hi)) return 'no cap is sound, so a query may end in "limit"';
  return namesOf("call", [model.alive]).includes(name)
    ? `paths that go past this can never satisfy ${test}`
    : "it takes no other values";
}

function stateSection(derivation: Derivation): string {
  const { packed, wide, lastArc, junction } = derivation.layout;
  const row = (field: Field, bits: number): string[] => [
    field.label,
    String(bits),
    describeValues(field, derivation),
    whyCapped(field, derivation),
  ];
  const rows = [
    ...(lastArc ? [[lastArc.label, "-", "an edge", "it stands in for the vertex, which it fixes"]] : []),
    ...(junction ? [[junction.label, "-", "mostly none", "only a junction where a rule binds is split"]] : []),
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

function dominanceSection({ layout }: Derivation): string {
  const rows = layout.resources.map(({ label, prefers, cap, unit = 1 }) => [
    label,
    `${prefers} is never worse`,
    cap === Infinity ? "" : `capped at ${count(cap / unit)}`,
  ]);
  return section("Dominance", [
    rows.length > 0 &&
      "These numbers are resources, not state. A path is dropped when another costs no more and is no worse in any of them.",
    ...table(rows),
  ]);
}

function decimalSection({ model }: Derivation): string {
  const counts = [model.cost, ...model.functions].flatMap(({ label, unit = 1 }) =>
    unit > 1 ? [`${label} in parts of 1/${count(unit)}`] : [],
  );
  return section("Decimals", [counts.length > 0 && `These are counted exactly: ${[...new Set(counts)].join("; ")}.`]);
}

export function stateSections(derivation: Derivation): string[] {
  const dropped = derivation.model.dropped.map(({ label, reason }) => `${label}: ${reason}.`);
  return [
    decimalSection(derivation),
    stateSection(derivation),
    section("Dropped from the state", dropped),
    pruningSection(derivation),
    dominanceSection(derivation),
  ];
}
