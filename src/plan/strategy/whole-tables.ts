// The engines that serve a whole table of queries by one search: back from its targets, or out as far as a cost goes.
import type { Program } from "../../spec/core/core.js";
import { cannotCarry, type Combination, combinationOf } from "../derivation/combined-weight.js";
import { type Logarithms, logarithmsOf } from "../derivation/logarithms.js";
import { choicesOf } from "../derivation/model.js";
import type { Problem } from "../derivation/problem.js";
import { type Reversal, reversalOf } from "../derivation/reversal.js";
import { ruleForms } from "../derivation/rule-forms.js";
import { designKernel } from "./kernel.js";
import { servesManyTargets } from "./product-use.js";
import type { AtHand, KernelStep } from "./strategy.js";

/** A search of labels back from a target takes about as long as this many searches from sources. */
const SOURCES_PER_SEARCH = 8;
/** The searches from all targets are kept side by side, at about this size for each node. */
const KEPT = { bytesPerNode: 40, mostBytes: 2 ** 29 };

export interface BackwardStep extends Reversal {
  readonly engine: "backward-labels";
  /** As it was before any rewriting. */
  readonly written: Program;
  /** Whether the paths must be checked for U-turns in mid-street. */
  readonly checksUTurns: boolean;
  /** Set if the sum stands for several objectives, or for a product. */
  readonly combination?: Combination;
  readonly logarithms?: Logarithms;
  /** It gives way after so many. */
  readonly maxLabels: number;
}

export interface TableShape {
  /** Those of all shards. Infinite if the sources are not known beforehand. */
  readonly sources: number;
  readonly targets: number;
  /** Set if each source wants only its nearest targets. */
  readonly nearest?: number;
  readonly costOnly?: boolean;
}

/** Undefined if the spec cannot be reversed, or a search from each source is quicker. */
export function backwardStep(problem: Problem, table: TableShape, atHand: AtHand): BackwardStep | undefined {
  const [written, ...others] = problem.cases;
  const searches = Math.min(table.targets, table.nearest ?? Infinity);
  const pays = searches > 0 && table.sources >= SOURCES_PER_SEARCH * searches;
  if (!pays || others.length > 0 || written.isFront || problem.without.includes("backward")) return undefined;
  const combination = written.laterObjectives.length > 0 ? combinationOf(written, problem) : undefined;
  if (written.laterObjectives.length > 0 && !(combination && cannotCarry(combination, problem, atHand.totalOf)))
    return undefined;
  const logarithms = combination ? undefined : logarithmsOf(written, problem);
  const program = combination?.combined ?? logarithms?.summed ?? written;
  const forms = program.rules ? ruleForms(program, problem, !!atHand.hasIndexOverEdges) : { relaxed: program };
  const reversal = forms.refinement?.isOnlyUTurns === false ? undefined : reversalOf(problem.derive(forms.relaxed));
  if (!reversal) return undefined;
  const { relaxation, budgets } = reversal;
  const nodeCount = relaxation.product.layout.positions * relaxation.product.layout.states;
  const isIndexed = !relaxation.product.shared && atHand.hasIndexFor(relaxation);
  const isReadOff = isIndexed && budgets.length === 0 && (table.nearest === undefined || table.costOnly);
  const bytes = searches * nodeCount * KEPT.bytesPerNode;
  if (isReadOff || bytes > atHand.maxBytes || (searches > 1 && !table.nearest && bytes > KEPT.mostBytes))
    return undefined;
  const maxLabels = (table.sources * nodeCount) / (isIndexed ? SOURCES_PER_SEARCH : 1);
  return {
    engine: "backward-labels",
    ...reversal,
    written,
    checksUTurns: !!forms.refinement,
    combination,
    logarithms,
    maxLabels,
  };
}

/** A search that keeps every path that no other beats, feasible yet or not. Undefined unless the kernel alone can do that. */
export function outwardStep(problem: Problem, atHand: AtHand): KernelStep | undefined {
  const [written, ...others] = problem.cases;
  if (others.length > 0 || written.grammar || written.mode || written.ownedEnds.length > 0) return undefined;
  const forms = written.rules ? ruleForms(written, problem, false) : { relaxed: written };
  const derivation = problem.derive(forms.refinement?.exact ?? forms.relaxed);
  const { model, promise } = derivation;
  if (!promise || !servesManyTargets(derivation) || choicesOf(model).length > 0) return undefined;
  const { store, order } = designKernel(derivation, atHand);
  const kernel = { order: "dijkstra", store: order === "dijkstra" ? store : "hashed labels" } as const;
  return { engine: "label-setting", derivation, kernel };
}
