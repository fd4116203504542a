import type { Graph } from "../../graph/graph.js";
import type { EdgePosition } from "../../graph/positions.js";
import { cutsAt } from "../../graph/split/cuts.js";
import { SplitGraph } from "../../graph/split/split-graph.js";
import { twinOf } from "../../graph/streets.js";
import type { Plan } from "../../plan/plan.js";
import type { TableShape } from "../../plan/strategy/whole-tables.js";
import { itemsOfList, vertexList } from "../../spec/core/vertex-list.js";
import { FREE, type OneToMany, pathOf, type Query, type SearchStats, type Solver } from "../core/answers.js";
import { LruCache } from "../core/lru-cache.js";
import { loadPaths, ofAnswers, treeOfAnswers } from "../core/one-to-many.js";
import type { Inward, Outward, TableSolver, Terminus } from "../tables/table-solver.js";
import { inWholeEdges } from "./whole-edges.js";

/** Each holds copies of some of the graph's arrays. */
const KEPT_COPIES = 3;

export interface SolverOfParts extends TableSolver {
  /** Targets past the graph's vertices are the query's positions. Undefined if each needs a search of its own. */
  costsToPositions(query: Query, targets: Int32Array): OneToMany | undefined;
}

interface Workspace {
  readonly split: SplitGraph;
  readonly solver: SolverOfParts;
}

/** A query on a graph that has just been split for it. */
interface SplitQuery extends Workspace {
  readonly query: Query;
  readonly nameOf: (vertex: number) => number;
}

/** What a matrix has worked out for its targets. */
interface Columns {
  readonly given: Int32Array;
  readonly positions: Query["positions"];
  readonly capacity: number;
  /** As the split graph's solver numbers them. */
  readonly targets: Int32Array;
  readonly byArc: ReadonlyMap<number, number[]>;
}

/** Answers queries that have positions on edges, on a copy of the graph that is split at them. */
export class SplittingSolver implements TableSolver {
  readonly stats: SearchStats;
  private readonly workspaces = new LruCache<Workspace>(KEPT_COPIES);
  private readonly vertexCount: number;
  private columns?: Columns;

  constructor(
    private readonly graph: Graph,
    private readonly plan: Plan,
    private readonly whole: TableSolver,
    private readonly solverOn: (split: Graph) => SolverOfParts,
    private readonly totalNames: readonly string[] = [],
  ) {
    this.stats = whole.stats;
    this.vertexCount = graph.schema.vertexCount;
  }

  solve(given: Query): ReturnType<Solver["solve"]> {
    const named = this.positionsIn(given);
    if (named.length === 0) return this.whole.solve(given);
    const { split, solver, query, nameOf } = this.splitFor(given, named);
    return solver.solve(query).map((answer) => inWholeEdges(split, answer, nameOf));
  }

  solveFrom(given: Query, targets: Int32Array): OneToMany {
    // Any vertex will do for the end, which the targets replace.
    const source = { ...given, to: 0 };
    const named = this.positionsIn(source);
    if (given.positions && targets.some((target) => target >= this.vertexCount))
      return (
        this.toPositions(source, named, targets) ?? ofAnswers(Array.from(targets, (to) => this.solve({ ...given, to })))
      );
    if (named.length === 0) return this.whole.solveFrom(given, targets);
    const { split, solver, query, nameOf } = this.splitFor(source, named);
    const many = solver.solveFrom(query, targets);
    const answers: OneToMany["answers"] = (i) => many.answers(i).map((answer) => inWholeEdges(split, answer, nameOf));
    return { ...many, answers, tree: () => treeOfAnswers(Array.from(targets, (_, i) => answers(i)[0])) };
  }

  inward(query: Query, targets: readonly Terminus[], table: TableShape, hasPositions = false): Inward | undefined {
    if (this.positionsIn(query).length > 0 || (hasPositions && this.graph.schema.acyclic)) return undefined;
    const solver = hasPositions ? this.workspaceFor(query, []).solver : this.whole;
    return solver.inward(query, targets, table, hasPositions);
  }

  outward(given: Query): Outward | undefined {
    const source = { ...given, to: 0 };
    const { solver, query } = this.splitFor(source, this.positionsIn(source), 1);
    return solver.outward(query);
  }

  private toPositions(source: Query, named: number[], targets: Int32Array): OneToMany | undefined {
    const { from, positions = [] } = source;
    if (this.positionsIn({ ...source, from: 0 }).length > 0 || from === FREE) return undefined;
    const { split, solver, query, nameOf } = this.splitFor(source, named);
    const columns = this.columnsFor(targets, positions, split.capacity);
    const many = solver.costsToPositions({ ...query, positions }, columns.targets);
    if (!many) return undefined;
    const [costs, start] = [many.costs.slice(), nameOf(query.from)];
    const arc = positions[from - this.vertexCount]?.arc;
    const onSameStreet =
      arc === undefined ? [] : [arc, twinOf(this.graph, arc)].flatMap((own) => columns.byArc.get(own) ?? []);
    const alone = new Map(onSameStreet.map((i) => [i, this.solve({ ...source, to: targets[i] })]));
    const { totals } = many;
    for (const [i, answers] of alone) {
      costs[i] = ofAnswers([answers]).costs[0];
      totals?.forEach((sums, k) => (sums[i] = pathOf(answers[0])?.totals?.[this.totalNames[k]] ?? NaN));
    }
    const answers: OneToMany["answers"] = (i) =>
      alone.get(i) ??
      many.answers(i).map((answer) => (answer.status === "ok" ? { ...answer, start, end: targets[i] } : answer));
    const load: OneToMany["load"] = (demand, flows) => loadPaths(many, demand, flows, alone);
    return { costs, answers, tree: () => treeOfAnswers([]), totals, load };
  }

  private columnsFor(given: Int32Array, positions: readonly EdgePosition[], capacity: number): Columns {
    const { columns, vertexCount } = this;
    const isSame =
      columns?.positions === positions && columns.capacity === capacity && columns.given.length === given.length;
    if (isSame && given.every((target, i) => target === columns.given[i])) return columns;
    const byArc = new Map<number, number[]>();
    given.forEach((target, i) => {
      const arc = positions[target - vertexCount]?.arc;
      if (arc !== undefined && !byArc.get(arc)?.push(i)) byArc.set(arc, [i]);
    });
    const targets = given.map((target) => (target < vertexCount ? target : target + capacity));
    return (this.columns = { given: given.slice(), positions, capacity, targets, byArc });
  }

  /** The numbers by which the query names positions. */
  private positionsIn({ from, to, parameters, positions }: Query): number[] {
    if (!positions) return [];
    const vertices = [from, to];
    this.plan.parameters.forEach(({ type }, i) => {
      if (type === "vertex") vertices.push(parameters[i] as number);
      if (type === "vertices") for (const vertex of parameters[i] as ReadonlySet<number>) vertices.push(vertex);
    });
    return vertices.filter((vertex) => vertex >= this.vertexCount);
  }

  private splitFor(given: Query, named: readonly number[], spare = 0): SplitQuery {
    const { vertexCount, plan } = this;
    const positions = named.map((name) => given.positions![name - vertexCount]);
    const workspace = this.workspaceFor(given, positions, spare);
    const vertices = workspace.split.cut(positions);
    const vertexOf = (name: number): number => (name < vertexCount ? name : vertices[named.indexOf(name)]);
    const parameters = given.parameters.map((value, i) => {
      const { type } = plan.parameters[i];
      if (type === "vertices") return vertexList(itemsOfList(value as ReadonlySet<number>).map(vertexOf));
      return type === "vertex" ? vertexOf(value as number) : value;
    });
    return {
      split: workspace.split,
      solver: workspace.solver,
      query: { from: vertexOf(given.from), to: vertexOf(given.to), parameters },
      nameOf: (vertex) => (vertex < vertexCount ? vertex : named[vertices.indexOf(vertex)]),
    };
  }

  private workspaceFor({ from, to }: Query, positions: readonly EdgePosition[], spare = 0): Workspace {
    const { graph, plan } = this;
    // Where a path may start and end anywhere, a spare vertex would be one.
    const isPinned = (from !== FREE || to !== FREE) && plan.cases[0].ownedEnds.length === 0;
    const capacity = isPinned
      ? 2 ** Math.ceil(Math.log2(Math.max(2, positions.length + spare)))
      : Math.max(1, cutsAt(graph, positions).positions.length);
    const create = (): Workspace => {
      const split = new SplitGraph(graph, capacity);
      return { split, solver: this.solverOn(split.graph) };
    };
    // Searches keep what they know of a topological order, which each split changes.
    return graph.schema.acyclic && spare === 0 ? create() : this.workspaces.get(`${capacity} ${spare}`, create);
  }
}
