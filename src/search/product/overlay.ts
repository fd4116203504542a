// The product graph of a split graph is that of the whole graph, with a few links in place of the arcs that were cut.
// So the searches and the index of the whole graph serve every query, and only these links are worked out for each.
import type { Terminals } from "../../digraph/digraph.js";
import { NEGLIGIBLE } from "../../digraph/tolerances.js";
import type { Graph, Part, Split } from "../../graph/graph.js";
import type { Derivation } from "../../plan/derivation/derive.js";
import type { Weighing } from "../../plan/derivation/relaxation.js";
import { partsActAsWholes } from "../../plan/derivation/transparency.js";
import { evaluate } from "../codegen/module.js";
import { generateWalker } from "../codegen/product-code.js";
import { generateQueryWalker, NO_QUERY, type QueryWalker, type QueryWalkerFactory } from "../codegen/query-code.js";
import type { Query } from "../core/answers.js";
import { DECLINED, decliningOnFault } from "../core/engine.js";
import { BuiltNodes } from "./built-nodes.js";
import type { Metric } from "./distances.js";
import { NodeMap } from "./node-map.js";
import { nodesAt } from "./product-graph.js";
import { unlessFaulty } from "./query-weights.js";
import { Unserved } from "./unserved.js";

/** Thrown where the whole graph's distances may not be those of the split graph, which must then be searched itself. */
export class PartsMatter extends Unserved {}

/** An arc of a product graph. Its nodes are numbered as in that of the split graph. */
export interface Link {
  readonly from: number;
  readonly to: number;
  readonly arc: number;
  readonly weights: readonly number[];
}

/** The best way between a node and some terminals that keeps to parts. */
export interface Way {
  readonly node: number;
  readonly cost: number;
  readonly link?: Link;
  readonly rest?: Way;
}

/** A way from one node of the whole graph to another. */
export interface Passage {
  readonly from: number;
  readonly to: number;
  readonly cost: number;
}

const weigh = ({ weights }: Link, { first, second, multiplier }: Metric): number =>
  multiplier === 0 ? weights[first] : weights[first] + multiplier * weights[second];

export const wayTo = (ways: readonly Way[], node: number): Way | undefined => ways.find((way) => way.node === node);

function keepIfBest(best: Way[], way: Way): boolean {
  let at = 0;
  while (at < best.length && best[at].node !== way.node) at++;
  if (at < best.length && best[at].cost <= way.cost) return false;
  best[at] = way;
  return true;
}

/** From the way's node to its terminal. */
export function arcsOf(way: Way): number[] {
  const arcs: number[] = [];
  for (let at: Way | undefined = way; at?.link; at = at.rest) arcs.push(at.link.arc);
  return arcs;
}

export class Overlay {
  readonly nodes: NodeMap;
  links: Link[] = [];
  /** Whether a path may dodge a ban by turning round where an edge is cut. */
  readonly turningBackMayHelp: boolean;
  private readonly split: Split;
  private readonly walkersFor: readonly [split: QueryWalkerFactory, whole: QueryWalkerFactory];
  private walkers: readonly QueryWalker[] = [];
  private query?: Query;
  private readonly built: BuiltNodes;
  private readonly weights: Float64Array;
  /** Shares of doubles add up to the whole only roughly. */
  private readonly slack: number;
  /** Whether parts can matter only at the ends of a path, whichever they are. Nothing need then be checked. */
  private readonly isTransparent: boolean;
  private parts?: readonly Part[];
  /** The arcs that were cut, as the whole graph's product has them. */
  private wholes: Link[] = [];
  /** The nodes of the whole graph that links leave. */
  private entries: number[] = [];

  constructor(
    private readonly graph: Graph,
    derivation: Derivation,
    private readonly weighing: Weighing,
  ) {
    const { product, weights } = weighing;
    const source = generateQueryWalker(derivation, weighing);
    this.split = graph.split as Split;
    this.nodes = new NodeMap(graph, weighing);
    this.walkersFor = [evaluate(source, graph), evaluate(source, this.split.whole)];
    const shared = product.shared ? { product: product.shared, weights: [] } : weighing;
    this.built = new BuiltNodes(
      this.split.whole,
      shared,
      evaluate(generateWalker(derivation, shared), this.split.whole),
    );
    this.weights = new Float64Array(weights.length);
    this.turningBackMayHelp = !!product.layout.junction && !graph.junctions?.rules.uTurns;
    this.isTransparent = !this.turningBackMayHelp && partsActAsWholes(weighing, graph.schema);
    this.slack = weights.every(({ type }) => type === "int") ? 1 : 1 + NEGLIGIBLE;
  }

  /** Takes up the graph's present parts. Only weights that read parameters need the query. */
  update(query: Query = NO_QUERY): this {
    const { split, graph, nodes } = this;
    const { layout, shared } = this.weighing.product;
    if (this.parts === split.parts && (!shared || query === this.query)) return this;
    if (!nodes.areAlike) throw new PartsMatter();
    if (shared || this.walkers.length === 0)
      this.walkers = unlessFaulty(() => this.walkersFor.map((create) => create(query)));
    this.query = query;
    [this.parts, this.links, this.wholes, this.entries] = [undefined, [], [], []];
    const tails: number[] = [];
    for (const { tail } of split.parts) if (!tails.includes(tail)) tails.push(tail);
    const addAll = (): void =>
      tails.forEach((tail) => nodesAt(graph, layout, tail).forEach((node) => this.addLinks(node)));
    // A fault on a part is for the search to report, if it gets there.
    if (decliningOnFault(addAll) === DECLINED) throw new PartsMatter();
    for (const { to } of this.isTransparent ? [] : this.links) {
      const whole = nodes.inWhole(to);
      if (whole >= 0 && this.built.has(whole) !== true) throw new PartsMatter();
    }
    this.parts = split.parts;
    return this;
  }

  /** The terminals, and all nodes that parts lead to from those within edges; or, backward, that they lead from. */
  spread({ nodes, offsets }: Terminals, direction: "forward" | "backward", metric: Metric): Way[] {
    return this.extend(
      nodes.map((node, i) => ({ node, cost: offsets[i], link: undefined, rest: undefined })),
      direction === "forward",
      metric,
    );
  }

  /** The links that leave these nodes, or that lead to them. */
  linksAt(nodes: readonly number[], end: "from" | "to"): Link[] {
    return this.links.filter((link) => nodes.includes(link[end]));
  }

  /** Those of the ways that are at nodes of the whole graph, in its numbering. */
  terminalsOf(ways: readonly Way[]): Terminals {
    const nodes: number[] = [];
    const offsets: number[] = [];
    for (const { node, cost } of ways) {
      const whole = this.nodes.inWhole(node);
      if (whole >= 0) offsets[nodes.push(whole) - 1] = cost;
    }
    return { nodes, offsets };
  }

  /** The ways over parts that the whole graph has no match for, and that may help between these sources and targets. */
  shortcuts(metric: Metric, fromSources: readonly Way[], toTargets: readonly Way[]): Passage[] {
    const passages: Passage[] = [];
    for (const from of this.entries) {
      const first = this.links.filter((link) => link.from === from);
      const starts = first.map((link) => ({ node: link.to, cost: weigh(link, metric), link, rest: undefined }));
      for (const { node: to, cost } of this.extend(starts, true, metric)) {
        if (to === from || this.nodes.inWhole(to) < 0) continue;
        const isMatched = (link: Link): boolean =>
          link.from === from && link.to === to && weigh(link, metric) <= cost * this.slack;
        if (this.wholes.some(isMatched) || this.excess({ from, to, cost }, fromSources, toTargets) >= 0) continue;
        passages.push({ from, to, cost });
      }
    }
    return passages;
  }

  /** Whether each arc that was cut is as good in parts, or else on no best path between these sources and targets. */
  keepsWholeArcs(metric: Metric, fromSources: readonly Way[], toTargets: readonly Way[]): boolean {
    return this.wholes.every((whole) => {
      const [{ from, to }, cost] = [whole, weigh(whole, metric)];
      let [node, inParts] = [from, 0];
      for (let part = this.split.partOf(whole.arc); part && node >= 0; part = part.next) {
        const link = this.links.find((each) => each.from === node && each.arc === part.arc);
        [node, inParts] = link ? [link.to, inParts + weigh(link, metric)] : [-1, Infinity];
      }
      return (
        (node === to && inParts <= cost * this.slack) || this.excess({ from, to, cost }, fromSources, toTargets) > 0
      );
    });
  }

  cutsAny(arcs: readonly number[]): boolean {
    return this.split.parts.some(({ arc, whole }) => arc === whole && arcs.includes(arc));
  }

  /** Arcs of the whole graph as arcs of the split one. */
  inParts(arcs: number[]): number[] {
    if (!this.cutsAny(arcs)) return arcs;
    const split: number[] = [];
    for (const arc of arcs) {
      split.push(arc);
      for (let part = this.split.partOf(arc)?.next; part; part = part.next) split.push(part.arc);
    }
    return split;
  }

  /** How much dearer a path over the passage must be than one that starts at its end, or ends at its start. */
  private excess({ from, to, cost }: Passage, fromSources: readonly Way[], toTargets: readonly Way[]): number {
    const saving = (ways: readonly Way[], node: number): number => {
      const known = wayTo(ways, node);
      return known ? Math.min(...this.terminalsOf(ways).offsets) + cost - known.cost : -Infinity;
    };
    return Math.max(saving(fromSources, to), saving(toTargets, from));
  }

  private extend(ways: Way[], isForward: boolean, metric: Metric): Way[] {
    const best: Way[] = [];
    for (const way of ways) keepIfBest(best, way);
    for (const rest of ways) {
      if (this.nodes.inWhole(rest.node) >= 0) continue;
      for (const link of this.links) {
        if ((isForward ? link.from : link.to) !== rest.node) continue;
        const way = { node: isForward ? link.to : link.from, cost: rest.cost + weigh(link, metric), link, rest };
        if (keepIfBest(best, way)) ways.push(way);
      }
    }
    return best;
  }

  private addLinks(from: number): void {
    const { split, nodes, weights, walkers } = this;
    const whole = this.isTransparent ? -1 : nodes.inWhole(from);
    if (whole >= 0 && this.built.has(whole) === false) return;
    const add = (links: Link[], to: number, arc: number): void => {
      if (split.partOf(arc))
        links.push({ from, to, arc, weights: weights.length === 1 ? [weights[0]] : Array.from(weights) });
    };
    walkers[0].forEachArc(from, weights, (to, arc) => add(this.links, to, arc));
    if (whole < 0) return;
    this.entries.push(from);
    walkers[1].forEachArc(whole, weights, (to, arc) => add(this.wholes, nodes.inSplit(to), arc));
  }
}
