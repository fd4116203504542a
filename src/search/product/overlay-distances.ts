// Distances in a split graph's product, from those in the whole graph's and an overlay.
import type { BackwardPotential } from "../../digraph/backward.js";
import type { PairPath, PairSearch, Potential, Terminals } from "../../digraph/digraph.js";
import { type Metric, plainMetric, type PotentialSource } from "./distances.js";
import { arcsOf, type Overlay, PartsMatter, type Way, wayTo } from "./overlay.js";
import { terminalsAt } from "./product-graph.js";

const OBJECTIVE = plainMetric(0);

/** Throws unless the best path between the sources and the targets uses parts only at its ends, or as it would whole arcs. */
export function checkEndsSuffice(overlay: Overlay, fromSources: readonly Way[], toTargets: readonly Way[]): void {
  const hasShortcuts = overlay.shortcuts(OBJECTIVE, fromSources, toTargets).length > 0;
  if (hasShortcuts || !overlay.keepsWholeArcs(OBJECTIVE, fromSources, toTargets)) throw new PartsMatter();
}

function terminalOf(way: Way): number {
  return way.rest ? terminalOf(way.rest) : way.node;
}

export class OverlayPairSearch implements PairSearch {
  private fromSources: Way[] = [];
  private toTargets: Way[] = [];
  /** The node within an edge where the best path's halves meet, if it never leaves that edge. */
  private meeting = -1;

  constructor(
    private readonly whole: PairSearch,
    private readonly overlay: Overlay,
  ) {}

  get steps(): number {
    return this.whole.steps;
  }

  distance(sources: Terminals, targets: Terminals, enough = Infinity): number {
    const { overlay } = this;
    const fromSources = (this.fromSources = overlay.spread(sources, "forward", OBJECTIVE));
    const toTargets = (this.toTargets = overlay.spread(targets, "backward", OBJECTIVE));
    checkEndsSuffice(overlay, fromSources, toTargets);
    let direct = Infinity;
    for (const { node, cost } of fromSources) {
      const total = cost + (wayTo(toTargets, node)?.cost ?? Infinity);
      if (total < direct) [direct, this.meeting] = [total, node];
    }
    const around = this.whole.distance(
      overlay.terminalsOf(fromSources),
      overlay.terminalsOf(toTargets),
      Math.min(enough, direct),
    );
    if (around < direct) this.meeting = -1;
    return Math.min(around, direct);
  }

  path(): PairPath {
    const { overlay, meeting } = this;
    const middle = meeting < 0 ? this.whole.path() : undefined;
    const first = wayTo(this.fromSources, middle ? overlay.nodes.inSplit(middle.source) : meeting) as Way;
    const last = wayTo(this.toTargets, middle ? overlay.nodes.inSplit(middle.target) : meeting) as Way;
    const arcs = arcsOf(first)
      .reverse()
      .concat(overlay.inParts(middle?.arcs ?? []), arcsOf(last));
    return { source: terminalOf(first), target: terminalOf(last), arcs };
  }
}

/** Never above the true distance, and equal to it if the overlay keeps whole arcs. It serves one set of targets. */
class OverlayPotential implements Potential {
  constructor(
    private readonly whole: Potential,
    private readonly terminals: Terminals,
    private readonly toTargets: readonly Way[],
    private readonly overlay: Overlay,
    private readonly metric: Metric,
  ) {}

  aim(): void {
    this.whole.aim(this.terminals);
  }

  at(node: number, enough: number): number {
    const whole = this.overlay.nodes.inWhole(node);
    return whole >= 0 ? this.whole.at(whole, enough) : this.wayOut(node, enough).cost;
  }

  /** Leaves out the parts, which is good enough for choosing multipliers. */
  trace(node: number): ReturnType<BackwardPotential["trace"]> {
    const { nodes } = this.overlay;
    const exit = nodes.inWhole(this.wayOut(node, Infinity).node);
    if (exit < 0) return { arcs: [], terminal: node };
    const { arcs, terminal } = (this.whole as BackwardPotential).trace(exit);
    return { arcs, terminal: nodes.inSplit(terminal) };
  }

  private wayOut(from: number, enough: number): Way {
    const { overlay } = this;
    let best = { node: from, cost: wayTo(this.toTargets, from)?.cost ?? Infinity };
    for (const { node, cost } of overlay.spread(terminalsAt([from]), "forward", this.metric)) {
      const whole = overlay.nodes.inWhole(node);
      const total = whole < 0 ? Infinity : cost + this.whole.at(whole, enough);
      if (total < best.cost) best = { node, cost: total };
    }
    return best;
  }
}

export function overlayPotentials(distances: PotentialSource, overlay: Overlay): PotentialSource {
  return {
    potential(metric, targets) {
      const toTargets = overlay.spread(targets, "backward", metric);
      const shortcuts = overlay.shortcuts(metric, [], toTargets);
      const { nodes, offsets } = overlay.terminalsOf(toTargets);
      const known = new Map(nodes.map((node, i) => [node, offsets[i]]));
      // The start of a shortcut that helps becomes one more target.
      for (
        let terminals = { nodes, offsets };
        ;
        terminals = { nodes: [...known.keys()], offsets: [...known.values()] }
      ) {
        const whole = distances.potential(metric, terminals);
        if (!whole) return undefined;
        const helping = shortcuts.filter(({ from, to, cost }) => {
          const [entry, total] = [overlay.nodes.inWhole(from), cost + whole.at(overlay.nodes.inWhole(to), Infinity)];
          return total < Math.min(whole.at(entry, Infinity), known.get(entry) ?? Infinity) && known.set(entry, total);
        });
        if (helping.length === 0) return new OverlayPotential(whole, terminals, toTargets, overlay, metric);
      }
    },
  };
}
