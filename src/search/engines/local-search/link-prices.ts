// A path that repeats nothing can gain only so much from arcs of negative weight: it uses each link once and, unless it
// is a trail, at most two links at a vertex. Prices on those limits, as in the dual of a 2-matching, lift the weights.
import type { Terrain } from "./terrain.js";

const ROUNDS = 6;

export class LinkPrices {
  /** By arc. A link is an edge of a trail, or else all the open arcs between two vertices. */
  private readonly linkOf: Int32Array;
  /** Two for each link. */
  private readonly ends: number[] = [];
  private readonly profits: Float64Array;
  private readonly prices: Float64Array;
  /** The three greatest profits at each vertex, net of the price at the other end. */
  private readonly tops: Float64Array;

  constructor(private readonly terrain: Terrain) {
    const { graph, isOpen, mode } = terrain;
    const { firstOut, head, firstIn, tail, inArc, edgeNumber, schema } = graph;
    const { ends } = this;
    const linkOf = (this.linkOf = new Int32Array(schema.arcCount));
    const latest = new Int32Array(mode === "trail" ? schema.edgeCount + 1 : schema.vertexCount).fill(-1);
    const join = (u: number, v: number, arc: number): void => {
      if (v < u || !isOpen[arc]) return;
      const key = mode === "trail" ? edgeNumber[arc] : v;
      if (latest[key] < 0 || ends[2 * latest[key]] !== u) latest[key] = ends.push(u, v) / 2 - 1;
      linkOf[arc] = latest[key];
    };
    for (let u = 0; u < schema.vertexCount; u++) {
      for (let arc = firstOut[u]; arc < firstOut[u + 1]; arc++) join(u, head[arc], arc);
      for (let i = firstIn[u]; i < firstIn[u + 1]; i++) join(u, tail[i], inArc[i]);
    }
    this.profits = new Float64Array(ends.length / 2);
    this.prices = new Float64Array(schema.vertexCount);
    this.tops = new Float64Array(3 * schema.vertexCount);
  }

  /** Raises the weights until none is negative. Gives the most that this adds to any path. */
  lift(weights: Float64Array, openArcs: Int32Array): number {
    const { linkOf, ends, profits, prices } = this;
    const { mode } = this.terrain;
    profits.fill(0);
    prices.fill(0);
    for (const arc of openArcs) profits[linkOf[arc]] = Math.max(profits[linkOf[arc]], -weights[arc]);
    for (let round = 0; mode !== "trail" && round < ROUNDS; round++) this.adjustPrices();
    let [total, greatest] = [2 * prices.reduce((sum, price) => sum + price, 0), 0];
    for (let link = 0; link < profits.length; link++) {
      const atEnds = prices[ends[2 * link]] + prices[ends[2 * link + 1]];
      const own = Math.max(0, profits[link] - atEnds);
      total += own;
      greatest = Math.max(greatest, own);
      profits[link] = own + atEnds;
    }
    for (const arc of openArcs) weights[arc] = Math.max(0, weights[arc] + profits[linkOf[arc]]);
    // A cycle of two edges uses its link twice.
    return mode === "cycle" ? total + greatest : total;
  }

  /** Each price moves halfway to where just two links at its vertex would pay. */
  private adjustPrices(): void {
    const { ends, profits, prices, tops } = this;
    tops.fill(0);
    for (let i = 0; i < ends.length; i++) {
      const at = 3 * ends[i];
      const net = profits[i >> 1] - prices[ends[i ^ 1]];
      if (net <= tops[at + 2]) continue;
      tops[at + 2] = Math.min(net, tops[at + 1]);
      tops[at + 1] = Math.min(Math.max(net, tops[at + 1]), tops[at]);
      tops[at] = Math.max(net, tops[at]);
    }
    for (let v = 0; v < prices.length; v++) {
      const third = tops[3 * v + 2];
      prices[v] = (prices[v] + (third > 0 ? (third + tops[3 * v + 1]) / 2 : 0)) / 2;
    }
  }
}
