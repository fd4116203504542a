// A region grows in the order of its lead: the cost, with a price on the limit. The nearer that is to the best price,
// the fewer paths it must hold. Distances are concave in prices, so a mix of the index's hierarchies bounds any of them.
import type { Potential } from "../../../digraph/digraph.js";

export interface Lead {
  /** By column; that of the cost is 1, and those past the last are 0. */
  readonly prices: readonly number[];
  /** At most the priced total from a node to the end. */
  rest(node: number): number;
}

/** What the index knows about a column that never falls. */
export interface Guide {
  readonly column: number;
  /** Those at which it blends the column into the cost, ascending. */
  readonly prices: readonly number[];
  readonly blended: (rung: number) => Potential;
  readonly alone?: () => Potential;
}

type Part = readonly [share: number, potential: Potential];

/** With prices on several limits a mix is too weak to lead, so only a query with one limit has these. */
export class Leads {
  constructor(
    private readonly plain: Potential,
    readonly guide: Guide,
  ) {}

  /** The price in the middle of those that the index was built for. */
  get usual(): number | undefined {
    const { prices } = this.guide;
    return prices[(prices.length - 1) >> 1];
  }

  /** The lead whose price comes nearest to this. */
  near(wanted: number): Lead {
    const { column, prices, blended, alone } = this.guide;
    const next = prices.findIndex((price) => price >= wanted);
    const rung = (next < 0 ? prices.length : next) - 1;
    const [below, potential] = rung < 0 ? [0, this.plain] : [prices[rung], blended(rung)];
    const at = (price: number, ...parts: Part[]): Lead =>
      new Mix(
        [1, ...Array<number>(column).fill(0)].with(column, price),
        parts.filter(([share]) => share > 0),
      );
    if (next < 0) return alone ? at(wanted, [1, potential], [wanted - below, alone()]) : at(below, [1, potential]);
    const share = (wanted - below) / (prices[next] - below);
    return at(wanted, [1 - share, potential], [share, blended(next)]);
  }
}

export const plainLead = (potential: Potential): Lead => new Mix([1], [[1, potential]]);

/** A plain lead with a price on the first column after the cost. */
export const withPrice = (plain: Lead, price: number, need: Potential): Lead => ({
  prices: [1, price],
  rest: (node) => plain.rest(node) + price * need.at(node, Infinity),
});

class Mix implements Lead {
  private readonly shares: Float64Array;
  private readonly potentials: Potential[];

  constructor(
    readonly prices: readonly number[],
    parts: readonly Part[],
  ) {
    this.shares = Float64Array.from(parts, ([share]) => share);
    this.potentials = parts.map(([, potential]) => potential);
  }

  rest(node: number): number {
    const { shares, potentials } = this;
    let sum = 0;
    for (let i = 0; i < shares.length; i++) sum += shares[i] * potentials[i].at(node, Infinity);
    return sum;
  }
}
