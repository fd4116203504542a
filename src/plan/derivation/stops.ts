// The vertices that a path still has to visit, told from its flags, counters and lists of stops.
import { and, call, compare, equal, FALSE, int, not, substitute, TRUE } from "../../spec/core/build.js";
import { conjuncts, type Expr, findAll, isCallOf, type PathFunction } from "../../spec/core/core.js";
import { isEmpty, meet } from "../../spec/core/interval.js";
import { fullProgress, mostStopsIn, progress, stopAt, type VisitOrder } from "../../spec/core/op-visits.js";
import type { Field } from "./layout.js";
import { pinnedVertex } from "./reduce.js";
import { fieldsIn, type Laid, mustBeFull, valuesOfField } from "./stop-state.js";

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

function stopsInList(field: Field, { ranges }: Laid, most: number): RequiredStop[] {
  const [order, list, made] = [field.step.value as VisitOrder, field.step.args[0], call(field)];
  return Array.from({ length: Math.min(most, mostStopsIn(list, ranges)) }, (_, i) => {
    const vertex = stopAt(order, list, int(i));
    const isPending =
      order === "any"
        ? not(equal(progress(order, list, made, vertex), made))
        : and(compare("atMost", made, int(i)), compare("less", made, fullProgress(order, list)));
    return { vertex, isPending, label: `stop ${i + 1} of ${field.label}` };
  });
}

/** A stop is due at the values of a counter from which no steps elsewhere lead to one that is accepted. */
function stopsOfCounter(field: Field, { model, ranges }: Laid, most: number): RequiredStop[] {
  const visits = findAll([field.step], (part) => pinnedVertex(part) !== undefined).slice(0, most);
  const values = visits.length > 0 && field.type === "int" ? valuesOfField(field) : undefined;
  if (!values) return [];
  const at = values.map((value) => ranges.with([[call(field), value]]));
  const mayAccept = at.map((known) => !known.isFalse(model.accept));
  return visits.flatMap((visit, i) => {
    const elsewhere = substitute(field.step, visit, FALSE);
    const [next, isFree] = [at.map((known) => known.of(elsewhere)), [...mayAccept]];
    const isFreed = (_: unknown, from: number): boolean =>
      !isFree[from] && values.some((value, to) => isFree[to] && !isEmpty(meet(value, next[from])));
    for (let freed = values.findIndex(isFreed); freed >= 0; freed = values.findIndex(isFreed)) isFree[freed] = true;
    const [first, last] = [isFree.indexOf(true), isFree.lastIndexOf(true)];
    if (first < 0 || (first === 0 && last === values.length - 1)) return [];
    const isPending =
      first > 0
        ? compare("less", call(field), int(values[first].lo))
        : compare("less", int(values[last].lo), call(field));
    return { vertex: pinnedVertex(visit) as Expr, isPending, label: `stop ${i + 1} of ${field.label}` };
  });
}

/** The first few that these functions call for. */
export function findRequiredStops(
  laid: Laid,
  functions: readonly PathFunction[],
  most = MAX_REQUIRED_STOPS,
): RequiredStop[] {
  const { model, layout } = laid;
  const fields = fieldsIn(layout).filter((field) => functions.some(({ name }) => name === field.name));
  const counted = fields.flatMap((field) =>
    (mustBeFull(field, model) ? stopsInList : stopsOfCounter)(field, laid, most),
  );
  return [...stopsFor(model.accept, TRUE, functions), ...counted].slice(0, most);
}
