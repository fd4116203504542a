import type { Potential } from "../../../digraph/digraph.js";
import { BOUND_SLACK, widened } from "../../../digraph/tolerances.js";
import { type ParetoHierarchy, unpackInto } from "../../../hierarchy/pareto-hierarchy.js";
import { clearRow } from "../../../hierarchy/pareto/rows.js";
import type { ParetoStep } from "../../../plan/strategy/strategy.js";
import { generateOutset, type Outset, type OutsetFinder } from "../../codegen/criteria-code.js";
import { sharedModule } from "../../codegen/shared-module.js";
import { perContext, type SearchContext } from "../../core/context.js";
import { type Declined, decliningOnFault, type Engine, type SearchTask } from "../../core/engine.js";
import { type Found, foundOn, type Walk } from "../../core/found.js";
import { STEPS_BETWEEN_CHECKS } from "../../core/limits.js";
import { type Metric, plainMetric } from "../../product/distances.js";
import { Overlay } from "../../product/overlay.js";
import { terminalsAt } from "../../product/product-graph.js";
import { decliningIfPartsMatter, ProductView } from "../../product/product-view.js";
import { replayOf } from "../../product/replay.js";
import { Unserved } from "../../product/unserved.js";
import { FrontLabels } from "./front-labels.js";
import { guided } from "./guides.js";
import { Labels } from "./labels.js";
import { Leads, plainLead } from "./leads.js";
import { Network } from "./network.js";
import { Ranks } from "./ranks.js";
import { Region } from "./region.js";
import type { Route } from "./route.js";
import { Schedule, type Workspace } from "./schedule.js";
import { termsOf } from "./terms.js";

const NO_NEED: Potential = { aim: () => {}, at: () => 0 };

const workspaces = perContext(({ options, limits }): Workspace => {
  const region = new Region(options.index?.pareto as ParetoHierarchy);
  const network = new Network(region);
  const check = (bytes: number): void => limits.check(region.bytes + bytes, STEPS_BETWEEN_CHECKS);
  const [labels, front] = [new Labels(region, network, check), new FrontLabels(region, network, check)];
  return { region, network, labels, front, watch: () => limits.check(region.bytes, region.count) };
});

/** Answers a spec that is all criteria from the index's hierarchy of Pareto-optimal shortcuts. */
export class ParetoSearch implements Engine {
  private readonly view: ProductView;
  private readonly hierarchy: ParetoHierarchy;
  private readonly workspace: Workspace;
  private readonly outsetFor: OutsetFinder;
  private readonly emptyRow: readonly number[];
  private overlay?: Overlay;

  constructor(
    private readonly context: SearchContext,
    private readonly step: ParetoStep,
  ) {
    const { derivation, criteria } = step;
    this.view = new ProductView(context, step);
    this.hierarchy = context.options.index?.pareto as ParetoHierarchy;
    this.workspace = workspaces(context.whole);
    this.outsetFor = sharedModule(context, generateOutset(derivation, criteria));
    const row = new Float64Array(criteria.shape.width);
    clearRow(criteria.shape, row, 0);
    this.emptyRow = [...row];
  }

  findBest(task: SearchTask): Found | undefined | Declined {
    const { program, model } = this.step.derivation;
    return this.search(task, undefined, (schedule, outset) => {
      const route = schedule.findBest();
      const found = route && this.foundOn(route, outset, task);
      if (!found || model.cost.type === "int" || program.mayBeRough) return found;
      // A sum of reals depends on its order, so it is added up from the start, as every other engine does.
      const [{ graph }, walk] = [this.context, found.path()];
      return foundOn(graph, walk, replayOf(graph, this.step.derivation, task.query).costOf(walk));
    });
  }

  findFront(task: SearchTask): Found[] | Declined {
    const { relaxation } = this.step;
    return this.search<Found[]>(task, [], (schedule, outset, potentialOf) => {
      const weight = relaxation.limits.find(({ objective }) => objective === 0)?.weight;
      const need = weight === undefined ? NO_NEED : potentialOf(plainMetric(weight));
      return schedule
        .findFront(need, outset.node)
        .map((route) => ({ ...this.foundOn(route, outset, task), later: [outset.later + route.totals[1]] }));
    });
  }

  /** A fault may be one that the next engine never meets. */
  private search<Result>(
    task: SearchTask,
    none: Result,
    solve: (schedule: Schedule, outset: Outset, potentialOf: (metric: Metric) => Potential) => Result,
  ): Result | Declined {
    const { context, view, workspace } = this;
    const { derivation, criteria, isLagrangian } = this.step;
    const attempt = (): Result => {
      const outset = this.outsetFor(task.query, task.start);
      if (!outset) return none;
      const asked = termsOf(criteria, outset);
      if (!asked) throw new Unserved();
      const connector = view.connector(task.query);
      const sinks = view.nodesAt(task.end).filter((node) => connector.mayAccept(node));
      view.index().beginQuery();
      const potentialOf = (metric: Metric): Potential => {
        const potential = view.potentials(view.index()).potential(metric, terminalsAt(sinks));
        if (!potential) throw new Unserved();
        return potential;
      };
      if (context.graph.split) (this.overlay ??= new Overlay(context.graph, derivation, criteria)).update();
      if (this.overlay?.turningBackMayHelp) throw new Unserved();
      const ranks = new Ranks(this.hierarchy, this.overlay);
      const extras = [
        ...ranks.parts(),
        ...sinks.map((node) => ({ tail: ranks.of(node), head: -1, row: this.emptyRow })),
      ];
      const source = ranks.of(outset.node);
      const { terms, guide } = guided(asked, this.step, view.index(), { source: outset.node, sinks, potentialOf });
      // No region is wide enough to show this, short of the whole hierarchy.
      if (guide?.alone && guide.alone().at(outset.node, Infinity) > terms.most[guide.column]) return none;
      const plain = potentialOf(plainMetric(0));
      workspace.region.restart({ terms, ranks, source, extras });
      workspace.region.leadBy(plainLead(plain));
      const isWhole = derivation.model.cost.type === "int";
      const maxCost = task.maxCost - outset.cost;
      const steps = workspace.labels.steps + workspace.front.steps;
      const result = solve(
        new Schedule(
          workspace,
          isWhole ? maxCost : widened(task.maxCost, BOUND_SLACK) - outset.cost,
          isWhole,
          isLagrangian,
          guide && new Leads(plain, guide),
        ),
        outset,
        potentialOf,
      );
      context.stats.labels += workspace.region.count + workspace.labels.steps + workspace.front.steps - steps;
      return result;
    };
    return decliningOnFault(() => decliningIfPartsMatter(attempt));
  }

  private foundOn({ links, totals }: Route, outset: Outset, { start, end }: SearchTask): Found {
    const { hierarchy, overlay } = this;
    const shortcuts = links.map((link) => this.workspace.region.arc[link]);
    const unpack = (): Walk => {
      const arcs: number[] = [];
      for (const arc of shortcuts) {
        const part = overlay?.links[~arc];
        if (part) arcs.push(part.arc);
        if (arc < 0) continue;
        const from = arcs.length;
        unpackInto(hierarchy, arc, arcs);
        // An edge that is cut may count for more in its parts than the shortcut says.
        if (overlay?.cutsAny(arcs.slice(from))) throw new Unserved();
      }
      return { start, arcs };
    };
    const walk = overlay && unpack();
    return { cost: outset.cost + totals[0], start, end, path: walk ? () => walk : unpack };
  }
}
