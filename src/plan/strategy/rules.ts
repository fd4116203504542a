// The engines for a program that must keep the rules of the road. It pays for a rule only where that binds.
import type { Program } from "../../spec/core/core.js";
import type { Problem } from "../derivation/problem.js";
import { ruleForms } from "../derivation/rule-forms.js";
import { elementaryStrategy } from "./elementary.js";
import type { AtHand, QueryShape, Strategy } from "./strategy.js";
import { walkStrategy } from "./walks.js";

/** Numbers must be carried along the very paths that are checked, and engines that find only costs have none. */
const forChecking = (shape: QueryShape): QueryShape => (shape.carries ? { ...shape, costOnly: false } : shape);

export function ruledStrategy(program: Program, problem: Problem, shape: QueryShape, atHand: AtHand): Strategy {
  const strategyFor = (form: Program, asked = shape): Strategy =>
    form.mode
      ? elementaryStrategy(form, problem, forChecking(asked), atHand)
      : walkStrategy(form, problem, asked, atHand);
  if (!program.rules) return strategyFor(program);
  const { relaxed, refinement } = ruleForms(program, problem, !!atHand.hasIndexOverEdges);
  if (!refinement) return strategyFor(relaxed);
  const { exact, test, isOnlyUTurns } = refinement;
  if (shape.wants === "ranked")
    return isOnlyUTurns ? strategyFor(relaxed, { ...shape, avoidsUTurns: true }) : strategyFor(exact);
  const { relaxation } = problem.derive(relaxed);
  const isPlain = relaxation?.legs !== undefined && !relaxation.hasMoreState;
  const hasTrueCosts = isOnlyUTurns && isPlain && atHand.knowsAllDodges(relaxation);
  const first = strategyFor(relaxed, hasTrueCosts ? shape : forChecking(shape));
  if (first.length === 0 || (shape.hasPositionTargets && !hasTrueCosts)) return [];
  return [
    {
      engine: "rule-relaxation",
      relaxed: first,
      exact: shape.hasPositionTargets ? [] : strategyFor(exact),
      test: isOnlyUTurns ? undefined : problem.derive(test),
      trustsCosts: hasTrueCosts && !!shape.costOnly && (!shape.carries || shape.wants === "many"),
    },
  ];
}
