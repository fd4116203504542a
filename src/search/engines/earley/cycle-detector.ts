// Under a grammar, for sums and products that can fall: spots the derivations that improve the cost without end.
import { NEGLIGIBLE } from "../../../digraph/tolerances.js";
import { withRoom } from "../../../graph/arrays.js";
import { addsUp, type Derivation } from "../../../plan/derivation/derive.js";
import { VANISHING } from "../../../plan/derivation/negative-cycles.js";
import { type Chart, NONE } from "./chart.js";

const INITIAL_SIZE = 1024;

export const isEndless = (cost: number): boolean => cost === -Infinity || cost === VANISHING;

/**
 * A label is made only if it beats its item's last one. So if it was derived from a label of its own item, the steps
 * between the two can be repeated for ever, and it gets an endless cost, which all that is derived from it inherits.
 */
export class DerivationCycleDetector {
  /** The cost to give a step, so that it tells what it does to any cost. */
  readonly neutral: number;
  private readonly isProduct: boolean;
  private readonly isWhole: boolean;
  /** By label: the height of its derivation, the taller of its two parts, and the greatest size of a cost within it. */
  private heights = new Int32Array(INITIAL_SIZE);
  private taller = new Int32Array(INITIAL_SIZE);
  private sizes = new Float64Array(INITIAL_SIZE);

  constructor(
    private readonly chart: Chart,
    derivation: Derivation,
  ) {
    this.isProduct = !addsUp(derivation);
    this.isWhole = derivation.model.cost.type === "int";
    this.neutral = Number(this.isProduct);
  }

  /** What a nonterminal starts with. A product's sign decides whether large factors are good or bad. */
  entryFor(cost: number): number {
    return this.isProduct ? Math.sign(cost) : 0;
  }

  join(cost: number, part: number): number {
    if (!this.isProduct) return cost + part;
    if (cost === 0 || part === 0) return 0;
    return cost === VANISHING || part === VANISHING ? VANISHING : cost * Math.abs(part);
  }

  /** Whether an `int` went past 2^53 on the way to this label. */
  isRounded(label: number): boolean {
    return this.isWhole && this.sizes[label] > Number.MAX_SAFE_INTEGER;
  }

  /** Queues the path made of the labels `first` and `second`, either of which may be `NONE`, if it beats the item's. */
  add(item: number, cost: number, first: number, second: number, rightRope: number): void {
    const { chart } = this;
    const size = Math.max(Math.abs(cost), this.sizeOf(first), this.sizeOf(second));
    const best = chart.best[item];
    if (best !== NONE && !(cost + this.blurOf(cost, size) < chart.cost[best])) return;
    const taller = this.heightOf(first) >= this.heightOf(second) ? first : second;
    const height = this.heightOf(taller) + 1;
    // A derivation that grows for ever keeps reaching heights that are powers of two.
    const repeats = best !== NONE && (height & (height - 1)) === 0 && this.leadsBackTo(item, taller);
    // Lowest derivations first, as in the rounds of Bellman-Ford.
    const label = chart.push(item, repeats ? this.limitOf(cost) : cost, first, rightRope, height);
    if (label === this.heights.length)
      [this.heights, this.taller, this.sizes] = [
        withRoom(this.heights, this.heights.length + 1),
        withRoom(this.taller, this.taller.length + 1),
        withRoom(this.sizes, this.sizes.length + 1),
      ];
    this.heights[label] = height;
    this.taller[label] = taller;
    this.sizes[label] = size;
  }

  /** How much rounding alone may have lowered a cost. */
  private blurOf(cost: number, size: number): number {
    if (isEndless(cost) || (this.isWhole && size <= Number.MAX_SAFE_INTEGER)) return 0;
    return NEGLIGIBLE * (this.isProduct ? Math.abs(cost) : size);
  }

  private limitOf(cost: number): number {
    if (!this.isProduct || cost < 0) return -Infinity;
    return cost === 0 ? 0 : VANISHING;
  }

  private leadsBackTo(item: number, label: number): boolean {
    for (let part = label; part !== NONE; part = this.taller[part]) if (this.chart.item[part] === item) return true;
    return false;
  }

  private heightOf(label: number): number {
    return label === NONE ? 0 : this.heights[label];
  }

  private sizeOf(label: number): number {
    return label === NONE ? 0 : this.sizes[label];
  }
}
