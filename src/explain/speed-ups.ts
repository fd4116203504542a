// The parts of an explanation that tell how the search is made fast.
import type { Derivation } from "../plan/derivation/derive.js";
import type { Relaxation } from "../plan/derivation/relaxation.js";
import { networkUse } from "../plan/strategy/walks.js";
import { count, section, table } from "../io/prose.js";
import type { SpeedUp } from "../plan/derivation/speed-ups.js";

function dominanceSection({ layout }: Derivation): string {
  const rows = layout.resources.map(({ label, prefers, cap }) => [
    label,
    `${prefers} is never worse`,
    cap === Infinity ? "" : `capped at ${count(cap)}`,
  ]);
  return section("Dominance", [
    rows.length > 0 &&
      "These numbers are resources, not state. A path is dropped when another costs no more and is no worse in any of them.",
    ...table(rows),
  ]);
}

function networkName({ product }: Relaxation): string {
  const { lastArc, packed, positions, states } = product.layout;
  const fields = [...(lastArc ? [lastArc] : []), ...packed].map(({ label }) => label);
  return fields.length === 0
    ? "the graph"
    : `the graph paired with ${fields.join(", ")} (${count(positions * states)} nodes)`;
}

function legsLine(relaxation: Relaxation): string {
  return relaxation.legs?.points.length
    ? `The answer is a chain of shortest paths in ${networkName(relaxation)}, from stop to stop in the best order.`
    : `The spec is a plain shortest path in ${networkName(relaxation)}.`;
}

function boundLines(relaxation: Relaxation, without: readonly SpeedUp[]): (string | false)[] {
  const { boundsObjective, limits, stops } = relaxation;
  const isPriced = boundsObjective && limits.some(({ weight }) => weight > 0) && !without.includes("lagrangian");
  return [
    boundsObjective &&
      `A*: paths are extended in order of their cost plus the least that is left to pay in ${networkName(relaxation)}.`,
    ...limits.map(
      ({ label }) => `A path is dropped if even the way on that needs least of ${label} would break its limit.`,
    ),
    stops.length > 0 &&
      `Until a path has met ${stops.map(({ label }) => label).join(", ")}, its bounds go by way of that stop.`,
    isPriced &&
      "Lagrangian bounds: where a limit binds, it is given a price, and the cheapest way at that price gives a tighter bound.",
  ];
}

function targetSection(derivation: Derivation, relaxation: Relaxation, without: readonly SpeedUp[]): string {
  const use = networkUse(derivation, relaxation, false, without);
  if (use.legs)
    return section("Bounds", [
      legsLine(relaxation),
      "A query with both ends is searched from both at once, in place of the engine above.",
    ]);
  if (!use.bounds) return section("Bounds", ["None without an index."]);
  const origin =
    "A query with a target first searches backward from it, no further than needed; queries with the same target share that work.";
  const aboutFront = derivation.program.isFront && "The points found so far set the limits of the later objectives.";
  return section("Bounds", [origin, aboutFront, ...boundLines(relaxation, without)]);
}

function indexSection(derivation: Derivation, relaxation: Relaxation, without: readonly SpeedUp[]): string {
  const use = networkUse(derivation, relaxation, true, without);
  if (use.legs)
    return section("With an index", [
      `opq-index contracts ${networkName(relaxation)}, and shortest paths are read from that hierarchy.`,
    ]);
  return section("With an index", [
    use.bounds &&
      `opq-index contracts ${networkName(relaxation)} once for each bound, and the search reads its bounds from those hierarchies.`,
    ...(use.bounds && !relaxation.hasMoreState ? boundLines(relaxation, without) : []),
  ]);
}

export function speedUpSections(derivation: Derivation, without: readonly SpeedUp[]): string[] {
  const { relaxation } = derivation;
  return [
    dominanceSection(derivation),
    ...(relaxation
      ? [targetSection(derivation, relaxation, without), indexSection(derivation, relaxation, without)]
      : [
          section("Bounds", [
            "None: they need Dijkstra's order, and an objective or limit that adds up along the edges. An index will not help.",
          ]),
        ]),
    section("Switched off", [without.join(", ")]),
  ];
}
