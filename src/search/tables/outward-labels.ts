import type { PathTree } from "../../digraph/trees.js";
import type { Part, Split } from "../../graph/graph.js";
import { tailOf } from "../../graph/lookup.js";
import type { KernelStep } from "../../plan/strategy/strategy.js";
import { TRUE } from "../../spec/core/build.js";
import { evaluate } from "../codegen/module.js";
import { FIRST_FIELD, generateTransition, type TransitionFactory } from "../codegen/transition.js";
import { FREE, type Query } from "../core/answers.js";
import type { SearchContext } from "../core/context.js";
import { boundAbove, type Incumbent } from "../core/incumbent.js";
import { pathTreeOf } from "../core/predecessors.js";
import type { Reporter } from "../core/reporter.js";
import { type Kernel, kernelLoader } from "../engines/kernel/load.js";
import type { Outward } from "./table-solver.js";

/** Wants every path within a cost. */
class EveryPath implements Incumbent {
  readonly target = FREE;
  readonly nodes: number[] = [];

  constructor(readonly bound: number) {}

  offer(_vertex: number, cost: number, node: number): number {
    if (!(cost >= this.bound)) this.nodes.push(node);
    return this.bound;
  }
}

/**
 * Keeps all the paths from a source that no other beats, and takes each a step further to any position that is asked for.
 * The cheapest path to a vertex is not enough: a dearer one may have the charge to go on.
 */
export class OutwardLabels {
  private readonly kernel: () => Kernel;
  private readonly createTransition: TransitionFactory;
  private readonly width: number;

  /** The context's graph is split, with room for one more position than a query has. */
  constructor(
    private readonly context: SearchContext,
    { derivation, kernel }: KernelStep,
    private readonly reporter: Reporter,
  ) {
    // A path that is not feasible at a vertex may become so on the next edge.
    this.kernel = kernelLoader(context, { ...derivation, model: { ...derivation.model, accept: TRUE } }, kernel);
    const source = generateTransition(derivation);
    this.createTransition = evaluate(source, context.graph);
    this.width = FIRST_FIELD + source.fieldCount;
  }

  /** No position that is asked for may lie on a street that one of the query's own does. */
  search(query: Query): Outward {
    const { context, reporter, width } = this;
    const { head } = context.graph;
    const split = context.graph.split as Split;
    const [own, { vertexCount }] = [split.positions, split.whole.schema];
    const { parent, arc } = this.treeFrom(query);
    const transition = this.createTransition(query);
    const [paths, path] = [new Float64Array(width * parent.length), new Float64Array(width)];
    const vertexOf = new Int32Array(parent.length);
    const nodesAt = new Map<number, number[]>();
    const load = (node: number): void => path.set(paths.subarray(width * node, width * (node + 1)));
    const step = (tail: number, next: number): boolean =>
      transition.step(path, FIRST_FIELD, path[0], tail, next, 0, path);
    parent.forEach((before, node) => {
      const vertex = (vertexOf[node] = before < 0 ? arc[node] : head[arc[node]]);
      if (before >= 0) load(before);
      if (!(before < 0 ? transition.start(vertex, path) : step(vertexOf[before], arc[node]))) return;
      paths.set(path, width * node);
      if (vertex < vertexCount && !nodesAt.get(vertex)?.push(node)) nodesAt.set(vertex, [node]);
    });
    /** A path that has come along the same street has now passed the position. */
    const restore = (node: number): boolean => {
      const first = parent[node] < 0 ? undefined : split.partOf(arc[node]);
      if (!first || first.head < vertexCount) return (load(node), true);
      load(parent[node]);
      return step(first.tail, first.arc) && step(first.head, (first.next as Part).arc);
    };
    return {
      vertices: [...nodesAt.keys()],
      costAt(position) {
        const tail = tailOf(split.whole, position.arc);
        const end = split.cut([...own, position])[own.length];
        let least = Infinity;
        for (const node of nodesAt.get(tail) ?? []) {
          if (transition.promise(paths[width * node]) >= least || !restore(node) || !step(tail, position.arc)) continue;
          const cost = transition.objective(path, FIRST_FIELD, path[0], end);
          if (cost < least) least = cost;
        }
        return least > reporter.maxCost ? Infinity : reporter.inUsersTerms(least, 0);
      },
    };
  }

  private treeFrom(query: Query): PathTree {
    const { context } = this;
    const [kernel, every] = [this.kernel(), new EveryPath(boundAbove(this.reporter.maxCost))];
    context.limits.restart();
    context.stats.labels += kernel.search(query, query.from, every, context.limits, {});
    context.stats.searches++;
    return pathTreeOf(kernel.predecessors, Int32Array.from(every.nodes));
  }
}
