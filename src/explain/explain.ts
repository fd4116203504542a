// A plan and its strategy in words, for a person.
import type { Graph } from "../graph/graph.js";
import type { Index } from "../hierarchy/index-file.js";
import { section } from "../io/prose.js";
import type { Problem } from "../plan/derivation/problem.js";
import { normalCasesOf } from "../plan/normal-cases.js";
import { assumedAtHand, type Plan, usualProblem } from "../plan/plan.js";
import { chooseStrategy } from "../plan/strategy/choose.js";
import { indexUse, whyIndexIsUnused } from "../plan/strategy/index-use.js";
import {
  allSteps,
  answeringSteps,
  type AtHand,
  type QueryShape,
  readsIndex,
  strategiesIn,
  type Strategy,
} from "../plan/strategy/strategy.js";
import { backwardStep } from "../plan/strategy/whole-tables.js";
import type { SolverOptions } from "../search/core/answers.js";
import { atHandIn, indexAtHand, queryShapeOf, whyEmpty } from "../search/dispatcher.js";
import { isAskedAtOnce, mayGoBackward, wantedOf } from "../search/options.js";
import { rootContext } from "../search/root-context.js";
import { describeStep } from "./engines.js";
import { goalSections } from "./goal.js";
import { productName } from "./searches.js";
import { stateSections } from "./state.js";

/** The solver's options, and what is known of the queries. By default each has both ends. */
export interface ExplainOptions extends SolverOptions {
  readonly hasFrom?: boolean;
  readonly hasTo?: boolean;
  /** Set if each source goes to this many targets. */
  readonly targetCount?: number;
  /** Set if there are this many sources, and then if each wants only its nearest targets. */
  readonly sourceCount?: number;
  readonly nearest?: number;
  /** Values of parameters as they would be typed. */
  readonly defines?: ReadonlyMap<string, string>;
}

/** A strategy, with all that it was chosen from. */
export interface Choice {
  readonly problem: Problem;
  readonly shape: QueryShape;
  readonly atHand: AtHand;
  readonly strategy: Strategy;
}

/** The strategy that a solver would take. For many targets, it goes on to that for a single pair. */
export function choiceFor(plan: Plan, graph?: Graph, options: ExplainOptions = {}): Choice {
  const { hasFrom = true, hasTo = true, targetCount = 1 } = options;
  const context = graph && rootContext(graph, plan, options);
  const problem = usualProblem(context?.plan ?? plan, options.defines);
  const atHand = context ? atHandIn(context) : { ...assumedAtHand(), ...indexAtHand(options.index) };
  const pair = queryShapeOf(wantedOf(plan, options), { hasFrom, hasTo }, options);
  const many = queryShapeOf("many", { hasFrom, hasTo }, options, targetCount);
  const atOnce = isAskedAtOnce(pair.wants, targetCount) ? chooseStrategy(problem, many, atHand) : [];
  const strategy = [...atOnce, ...chooseStrategy(problem, pair, atHand)];
  return { problem, shape: atOnce.length > 0 ? many : pair, atHand, strategy };
}

/** The first step in full, and then those within it. */
function leadingSections(strategy: Strategy, graph?: Graph): string[] {
  const [step] = strategy;
  const inner = step.engine === "union" ? step.cases : strategiesIn(step).slice(0, 1);
  return [
    ...(inner.length === 0 && "derivation" in step ? stateSections(step.derivation) : []),
    section(`How ${step.engine} works`, describeStep(step, graph)),
    ...inner.flatMap((within) => leadingSections(within, graph)),
  ];
}

function normalFormSection(plan: Plan, { problem }: Choice): string {
  const { cases, notes } = normalCasesOf(plan);
  return section("Normal form", cases === problem.cases ? notes.map((note) => `normal-form: ${note}.`) : []);
}

function strategySections({ strategy }: Choice, graph?: Graph): string[] {
  const [[name], ...others] = answeringSteps(strategy);
  return [
    section("Engine", [name]),
    ...leadingSections(strategy, graph),
    section(
      "Other engines, for queries that it does not answer",
      others.map(([other, step]) => `${other}: ${describeStep(step, graph)[0]}`),
    ),
  ];
}

function backwardSection(plan: Plan, { problem, atHand }: Choice, options: ExplainOptions): string {
  const { sourceCount: sources = 1, targetCount: targets = 1, nearest, costOnly } = options;
  const step = mayGoBackward(plan, options) && backwardStep(problem, { sources, targets, nearest, costOnly }, atHand);
  return section("Whole table", [
    step && `${step.engine}: one search back from ${nearest ? "all the targets" : "each target"} serves every source.`,
    step && "The engine below answers only the sources that it leaves, such as one on a target's own street.",
  ]);
}

function indexSection({ problem, shape, atHand, strategy }: Choice, index?: Index): string {
  if (index) {
    const isUsed = allSteps(strategy).some(readsIndex);
    return section("Index", [
      isUsed ? "It is used." : `It is not used: ${whyEmpty(index) ?? whyIndexIsUnused(problem, shape, atHand)}.`,
    ]);
  }
  const use = indexUse(problem, shape, atHand);
  return section("With an index", [
    "reason" in use
      ? `An index will not help: ${use.reason}.`
      : `opq-index contracts ${productName(use.step.relaxation)}, and ${use.step.engine} reads its distances from there.`,
  ]);
}

/** The plan in words, with the engines that answer its queries. The graph tells what only its edges can. */
export function explainPlan(plan: Plan, graph?: Graph, options: ExplainOptions = {}): string {
  const choice = choiceFor(plan, graph, options);
  const sections = [
    ...goalSections(plan, options.defines),
    normalFormSection(plan, choice),
    backwardSection(plan, choice, options),
    ...strategySections(choice, graph),
    indexSection(choice, options.index),
    section("Switched off", [choice.problem.without.join(", ")]),
  ];
  return sections.filter(Boolean).join("\n");
}
