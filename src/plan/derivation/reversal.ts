// Specs that can be searched from the target: a sum in the product graph, with limits on other sums there.
import { allOf, arithmetic, call, compare, is, rewrite, ZERO } from "../../spec/core/build.js";
import { conjuncts, type Expr, findAll, FROM, namesOf, type PathFunction, TO } from "../../spec/core/core.js";
import { incrementOf } from "../../spec/core/linear.js";
import type { Derivation } from "./derive.js";
import { layOut } from "./layout.js";
import { isPlainSum } from "./legs.js";
import { expressionsOf } from "./model.js";
import type { BoundedLimit, Relaxation } from "./relaxation.js";

export interface Reversal {
  /** Its condition on whole paths is only what the product graph's nodes decide. */
  readonly derivation: Derivation;
  readonly relaxation: Relaxation;
  /** For each limit: its place among the weights, and the most that they may add up to. */
  readonly budgets: readonly { readonly weight: number; readonly most: Expr; readonly isStrict: boolean }[];
}

function reversalIn(derivation: Derivation, relaxation: Relaxation): Reversal | undefined {
  const { model, ranges } = derivation;
  const { product, weights, limits } = relaxation;
  const isKnown = (expr: Expr): boolean => findAll([expr], ({ op }) => op === "call").every(product.knows);
  const isWeight = (f: PathFunction): boolean => {
    const increment = incrementOf(f);
    return !!increment && product.knows(increment) && ranges.of(increment).lo >= 0;
  };
  if (!relaxation.boundsObjective || !isWeight(model.cost) || !product.knows(model.canStep)) return undefined;
  const sums = model.functions.filter((f) => !product.knows(call(f)));
  // Doubles would meet a limit or miss it by the order of their terms.
  if (!sums.every((f) => f.type === "int" && is(f.base, 0) && isWeight(f)) || !isKnown(model.canStart))
    return undefined;
  const isExact = ({ gain, weight, usage, mayFall }: BoundedLimit): boolean =>
    !mayFall &&
    usage.type === "int" &&
    weights[weight].key === gain.key &&
    !findAll([usage], ({ op }) => op === "call").some(product.knows);
  const keys = limits
    .filter(isExact)
    .map(({ usage, most, isStrict }) => compare(isStrict ? "less" : "atMost", usage, most).key);
  const conditions = conjuncts(model.accept);
  const [onNodes, onSums] = [conditions.filter(isKnown), conditions.filter((part) => !isKnown(part))];
  if (keys.length < limits.length || !onSums.every(({ key }) => keys.includes(key))) return undefined;
  const atStart = (usage: Expr): Expr => rewrite(usage, ({ op }) => (op === "call" ? ZERO : undefined));
  const legs = { flags: layOut([], [], ranges), points: [], required: [], isHarmless: true, endsAnywhere: false };
  return {
    derivation: { ...derivation, model: { ...model, accept: allOf(onNodes) } },
    relaxation: { ...relaxation, legs, stops: [] },
    budgets: limits.map(({ weight, usage, most, isStrict }) => ({
      weight,
      most: arithmetic("subtract", most, atStart(usage)),
      isStrict,
    })),
  };
}

/** Undefined if what a path may do next depends on its past in any other way, as under a battery or a clock. */
export function reversalOf(derivation: Derivation): Reversal | undefined {
  const { model, loose, program, relaxation, queryRelaxation } = derivation;
  const readsEnds = namesOf("parameter", expressionsOf(model)).some((name) => name === FROM || name === TO);
  const isPinned = model.startsAt.length === 1 && model.endsAt.length === 1 && program.ownedEnds.length === 0;
  if (readsEnds || !isPinned || program.grammar || program.mode || !isPlainSum(model, loose)) return undefined;
  return (
    (relaxation && reversalIn(derivation, relaxation)) ?? (queryRelaxation && reversalIn(derivation, queryRelaxation))
  );
}
