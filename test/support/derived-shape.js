// What a plan's speed follows from, with its functions numbered in place of their names.
import { assumedAtHand, createPlan, usualProblem, usualShape } from "../../src/plan/plan.ts";
import { chooseStrategy } from "../../src/plan/strategy/choose.ts";
import { allSteps } from "../../src/plan/strategy/strategy.ts";
import { conjuncts } from "../../src/spec/core/core.ts";

function shapeOfDerivation({ model, layout, relaxation }) {
  const numberOf = (f) => f.type + model.functions.filter(({ type }) => type === f.type).indexOf(f);
  const keyOf = ({ key }) =>
    model.functions.reduce((text, f) => text.replaceAll(`call${JSON.stringify(f.name)}`, numberOf(f)), key);
  const clauses = (f) => `${f.type} ${keyOf(f.base)}; ${keyOf(f.step)}`;
  const parts = (condition) => conjuncts(condition).map(keyOf).sort();
  return {
    cost: clauses(model.cost),
    finish: keyOf(model.finish),
    state: [...layout.packed, ...layout.wide].map(clauses),
    resources: layout.resources.map((f) => `${f.prefers} ${clauses(f)}`),
    conditions: [model.canStart, model.canStep, model.alive, model.accept].map(parts),
    limits: relaxation?.limits.map(({ usage, most }) => `${keyOf(usage)} within ${keyOf(most)}`),
    weights: relaxation?.weights.map(keyOf),
  };
}

/** The steps of the strategy for one pair, with and without an index. */
export function derivedShape(schema, text, options) {
  const plan = createPlan(schema, { text, file: "reworded.opq" }, options);
  return [false, true].map((isIndexed) =>
    allSteps(
      chooseStrategy(usualProblem(plan), usualShape(plan), { ...assumedAtHand(), hasIndexFor: () => isIndexed }),
    ).map(({ engine, derivation }) => ({ engine, ...(derivation && shapeOfDerivation(derivation)) })),
  );
}
