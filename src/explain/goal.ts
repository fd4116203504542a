// The parts of an explanation that tell how fronts are found, and what is done about objectives that can fall.
import { type Derivation, findsFrontAtOnce } from "../plan/derivation/derive.js";
import { section } from "../io/prose.js";
import type { SignedProduct } from "../plan/derivation/reweight.js";

export function frontSection(derivations: readonly Derivation[]): string {
  const atOnce = [
    "One search finds the whole front, since no objective improves as a path grows. It takes paths in order of the first objective.",
    "A path is dropped when one on the front is as good in all the other objectives as it can still become.",
  ];
  const byBoxes = [
    "The front is found a point at a time: each is the best path, taking the objectives in order, among those that no known point beats.",
    "That takes several searches for each point. What follows is the search for the first objective alone.",
    'If any objective can be improved without end, the status is "unbounded".',
  ];
  return section("Pareto front", derivations.every(findsFrontAtOnce) ? atOnce : byBoxes);
}

export function reweightingSection({ isExact }: SignedProduct, hasMode: boolean): string {
  return section("Reweighting", [
    "An edge may improve the objective. Bellman-Ford's algorithm runs once, and gives each vertex a height that makes up for this.",
    "A query with no improving cycle between its ends is then searched as follows, on weights that are never negative.",
    !hasMode &&
      (isExact
        ? 'Any other query is "unbounded", with no search.'
        : 'Any other query gets a slower, label-correcting search, and is "unbounded" only if a feasible path can go round such a cycle again and again.'),
  ]);
}

export function descentSection({ cycleEffect }: Derivation): string {
  return section("Improving cycles", [
    cycleEffect !== undefined &&
      'A query is "unbounded" if a feasible path can go round a cycle that improves the objective on every lap.',
    cycleEffect?.kind === "product" && "That includes a product that comes ever closer to zero.",
  ]);
}
