// Flags that only a visit to some vertex of the query can turn on.
import { and, call, FALSE, not, rewrite, substitute, TRUE } from "../../spec/core/build.js";
import { conjuncts, type Expr, findAll, isCallOf, namesOf, type PathFunction, Reads } from "../../spec/core/core.js";
import type { Ranges } from "../../spec/core/ranges.js";
import type { Model } from "./model.js";
import { pinnedVertex } from "./reduce.js";
import { DOWN, monotonicityOf, UP } from "./monotonicity.js";

/** While `isPending` holds, every feasible extension of a path visits `vertex`. */
export interface RequiredStop {
  readonly vertex: Expr;
  readonly isPending: Expr;
  readonly label: string;
}

const MAX_REQUIRED_STOPS = 4;

/** The stops that `condition` needs, and those that these need first. */
function stopsFor(condition: Expr, isPending: Expr, flags: readonly PathFunction[]): RequiredStop[] {
  return conjuncts(condition).flatMap((part) => {
    const flag = flags.find(({ name }) => isCallOf(part, name));
    if (!flag) return [];
    const trigger = substitute(flag.step, call(flag), FALSE);
    const stillPending = and(isPending, not(part));
    const vertex = conjuncts(trigger).map(pinnedVertex).find(Boolean);
    const earlier = stopsFor(
      trigger,
      stillPending,
      flags.filter((other) => other !== flag),
    );
    return vertex ? [{ vertex, isPending: stillPending, label: flag.label }, ...earlier] : earlier;
  });
}

export function findRequiredStops(model: Model, flags: readonly PathFunction[]): RequiredStop[] {
  return stopsFor(model.accept, TRUE, flags).slice(0, MAX_REQUIRED_STOPS);
}

/**
 * The vertices at which these flags can change, if they change nowhere else and a visit never does harm.
 * A best path is then made of shortest legs between such visits.
 */
export function findTurningPoints(
  flags: readonly PathFunction[],
  polarities: ReadonlyMap<string, number>,
  ranges: Ranges,
): Expr[] | undefined {
  const isVisit = (part: Expr): boolean => pinnedVertex(part) !== undefined;
  const names = flags.map(({ name }) => name);
  const fits = (f: PathFunction): boolean =>
    f.type === "bool" &&
    polarities.get(f.name) === UP &&
    !(monotonicityOf(f, ranges) & DOWN) &&
    !(f.step.reads & Reads.EDGE) &&
    namesOf("call", [f.step]).every((name) => names.includes(name)) &&
    isCallOf(
      rewrite(f.step, (part) => (isVisit(part) ? FALSE : undefined)),
      f.name,
    );
  return flags.every(fits)
    ? findAll(
        flags.map(({ step }) => step),
        isVisit,
      ).map(({ args }) => args[1])
    : undefined;
}
