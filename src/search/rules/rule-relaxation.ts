import type { PathTree } from "../../digraph/trees.js";
import type { Graph } from "../../graph/graph.js";
import type { Junctions } from "../../graph/junctions.js";
import type { RuleRelaxationStep } from "../../plan/strategy/strategy.js";
import type { Query } from "../core/answers.js";
import { noteRelaxedBest, type SearchContext } from "../core/context.js";
import { type Declined, DECLINED, type Engine, type Fallbacks, type SearchTask } from "../core/engine.js";
import { type Found, type FoundMany, lasting, type Walk, walkOf } from "../core/found.js";
import { isQueryFault, Unbounded } from "../core/limits.js";
import { replayOf } from "../product/replay.js";

/** A path that breaks a rule may be the only one that improves without end, or that meets a fault. */
function decliningOnAnyFault<Result>(search: () => Result): Result | Declined {
  try {
    return search();
  } catch (error) {
    if (error instanceof Unbounded || isQueryFault(error)) return DECLINED;
    throw error;
  }
}

export function hasUTurn({ head, junctions }: Graph, { start, arcs }: Walk): boolean {
  for (let i = 1, earlier = start; i < arcs.length; earlier = head[arcs[i++ - 1]])
    if (head[arcs[i]] === earlier && junctions!.uTurnAfter(arcs[i - 1]) === arcs[i]) return true;
  return false;
}

function treeHasUTurn(junctions: Junctions, { parent, arc }: PathTree): boolean {
  return parent.some((before, i) => before >= 0 && parent[before] >= 0 && junctions.uTurnAfter(arc[before]) === arc[i]);
}

/** Solves without the rules that would need much state, and again with them only if the answer breaks one. */
export class RuleRelaxation implements Engine {
  constructor(
    private readonly context: SearchContext,
    private readonly step: RuleRelaxationStep,
    private readonly relaxed: Fallbacks,
    private readonly exact: Fallbacks,
  ) {}

  findBest(task: SearchTask): Found | undefined | Declined {
    const found = decliningOnAnyFault(() => this.relaxed.findBest(task));
    if (found === undefined) return found;
    if (found !== DECLINED) {
      if (this.step.trustsCosts && this.context.outranReplay) return found;
      const kept = lasting(found);
      if (this.obeys(kept, task.query)) return kept;
      noteRelaxedBest(this.context, kept);
    }
    return this.exact.findBest(task);
  }

  findFront(task: SearchTask): Found[] | Declined {
    const front = decliningOnAnyFault(() => this.relaxed.findFront(task));
    const isLawful = front !== DECLINED && front.every((found) => this.obeys(found, task.query));
    return isLawful ? front : this.exact.findFront(task);
  }

  findMany(task: SearchTask, targets: Int32Array): FoundMany | Declined {
    const many = this.relaxed.findMany(task, targets);
    return many === DECLINED || this.allObey(many, task.query) ? many : this.exact.findMany(task, targets);
  }

  private allObey(many: FoundMany, query: Query): boolean {
    const { step, context } = this;
    // The dodges were found in the whole graph, and only a search of the product graph checks that they hold for parts.
    if (step.trustsCosts && !(many.tree && context.graph.split)) return true;
    if (many.tree && !step.test) return !treeHasUTurn(context.graph.junctions as Junctions, many.tree());
    return many.costs.every((cost, i) => Number.isNaN(cost) || this.obeys(many.found(i) as Found, query));
  }

  private obeys(found: Found, query: Query): boolean {
    const [{ graph }, { test }, walk] = [this.context, this.step, walkOf(found)];
    if (!walk) return false;
    return test ? replayOf(graph, test, query).objectiveOf(walk) === 0 : !hasUTurn(graph, walk);
  }
}
