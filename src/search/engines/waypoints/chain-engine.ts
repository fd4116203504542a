// Answers a query as a chain of shortest paths: to each stop that it calls at, then to the target.
import { BOUND_SLACK, widened } from "../../../digraph/tolerances.js";
import type { Derivation } from "../../../plan/derivation/derive.js";
import type { Legs } from "../../../plan/derivation/legs.js";
import { evaluate } from "../../codegen/module.js";
import { generateStopMachine, type StopMachine, type StopMachineFactory } from "../../codegen/stop-code.js";
import { perContext, type SearchContext } from "../../core/context.js";
import { type Declined, DECLINED, decliningOnFault, type Engine, type SearchTask } from "../../core/engine.js";
import { type Found, foundOn, type Walk } from "../../core/found.js";
import { InternTable } from "../../core/intern-table.js";
import { decliningIfPartsMatter } from "../../product/product-view.js";
import { replayOf } from "../../product/replay.js";
import { ChainSearch } from "./chain-search.js";
import { survivesAnyVisits } from "./chance-visits.js";
import { type LegGraph, LegTable } from "./leg-table.js";

const chainSearches = perContext(({ limits }) => new ChainSearch(limits));

export abstract class ChainEngine implements Engine {
  private machineFor?: StopMachineFactory;
  private readonly states: InternTable;

  /** Each point may take a search, so with more than `maxPoints` the next engine is quicker. */
  constructor(
    protected readonly context: SearchContext,
    private readonly derivation: Derivation,
    protected readonly legs: Legs,
    private readonly maxPoints: number,
  ) {
    this.states = new InternTable(legs.flags.packed.length + legs.flags.wide.length);
  }

  findBest(task: SearchTask): Found | undefined | Declined {
    // A fault may lie at a stop that no path gets to.
    return decliningOnFault(() => decliningIfPartsMatter(() => this.find(task)));
  }

  /** Undefined if no path may start. */
  protected abstract graphFor(task: SearchTask, machine: StopMachine): LegGraph | undefined | Declined;

  private find(task: SearchTask): Found | undefined | Declined {
    const { context, derivation, legs } = this;
    const { query, start, maxCost } = task;
    this.machineFor ??= evaluate<StopMachineFactory>(generateStopMachine(derivation, legs), context.graph);
    if (this.states.count > 0) this.states.clear();
    const machine = this.machineFor(query, this.states);
    const points = [...new Set(machine.points())].filter((vertex) => vertex >= 0);
    if (points.length > this.maxPoints) return DECLINED;
    const flags = machine.start(start);
    const graph = flags < 0 ? undefined : this.graphFor(task, machine);
    if (!graph || graph === DECLINED) return graph;
    const isWhole = derivation.model.cost.type === "int";
    const most = isWhole ? maxCost : widened(maxCost, BOUND_SLACK);
    const table = new LegTable(graph, points, most);
    const chain = chainSearches(context).find(table, machine, flags, most);
    context.stats.labels += table.steps;
    if (!chain) return undefined;
    const { cost, places, ends } = chain;
    const stops = places.map((place) => table.vertices[place]);
    // To call at one stop twice in a row, a path has to leave it, which a shortest leg does not.
    if (stops.some((stop, i) => stop === stops[i - 1])) return DECLINED;
    const path = (): Walk => ({ start, arcs: table.arcsAlong(places, ends) });
    if (isWhole && (legs.isHarmless || survivesAnyVisits(chain, table, machine, flags)))
      return { cost, start, end: ends ? task.end : stops[stops.length - 1], path };
    // This also adds up reals from the start, as every other engine does.
    const walk = path();
    const replayed = replayOf(context.graph, derivation, query).objectiveOf(walk);
    return Number.isNaN(replayed) ? DECLINED : foundOn(context.graph, walk, replayed);
  }
}
