import { type BlendedWeights, WEIGHED_BLOCK_BITS, type WeighedSide } from "./blend.js";
import type { Weights } from "./digraph.js";
import { BLOCK_BITS } from "./dirty-blocks.js";
import { Frontier } from "./frontier.js";
import { type Queue, Queues } from "./queues.js";

const MAX_CANDIDATES = 1024;
const candidates = { positions: new Int32Array(MAX_CANDIDATES), distances: new Float64Array(MAX_CANDIDATES) };

const reversed = new WeakMap<Weights, Weights>();

/** The weights in the order of `inArc`, which spares a backward search a jump in memory for each arc. */
function inReverseOrder(weights: Weights, inArc: Int32Array): Weights {
  const known = reversed.get(weights);
  if (known) return known;
  const copy = weights.slice();
  for (let i = 0; i < copy.length; i++) copy[i] = weights[inArc[i]];
  reversed.set(weights, copy);
  return copy;
}

/** A frontier that reads the digraph where it lies. `frontier.wat` must take the same steps in the same order. */
export class PlainFrontier extends Frontier {
  private queue!: Queue;
  private readonly queues = new Queues();
  private side: WeighedSide | undefined = undefined;
  /** The blend's weights, and where to find the one for a position in `ends` unless it is at that position. */
  private weights!: { readonly first: Weights; readonly second: Weights; readonly positions?: Int32Array };

  protected begin(blend: BlendedWeights, width: number): void {
    const side = (this.side = blend.onDemand?.sideFor(this.direction));
    this.queue = this.queues.ofWidth(width);
    this.weights = side ? { first: side.first, second: side.second, positions: undefined } : this.weightsFor(blend);
  }

  protected enqueue(distance: number, node: number): void {
    this.queue.push(distance, node);
  }

  protected expand(count: number, opposite?: Float64Array): number {
    for (const last = this.steps + count; this.steps < last && this.size > 0;) this.apply(this.gather(opposite));
    return this.queue.floor;
  }

  /**
   * Lists the arcs that may shorten a distance, for a round of nodes. Whether one does is a coin toss to the
   * processor, so this counts them without a branch.
   */
  private gather(opposite: Float64Array | undefined): number {
    const { distances, first, ends, queue, side } = this;
    const { first: weights, second, positions } = this.weights;
    const { multiplier } = this.blend;
    const { positions: listed, distances: offered } = candidates;
    let count = 0;
    let popped = 0;
    do {
      const node = queue.pop();
      const distance = queue.key;
      popped++;
      if (distance > distances[node]) continue;
      if (opposite !== undefined && distance + opposite[node] < this.best) {
        this.best = distance + opposite[node];
        this.meeting = node;
      }
      if (side !== undefined && side.isWeighed[node >> WEIGHED_BLOCK_BITS] === 0)
        side.weigh(node >> WEIGHED_BLOCK_BITS);
      for (let i = first[node], end = first[node + 1]; i < end; i++) {
        const arc = positions === undefined ? i : positions[i];
        const further = distance + (multiplier === 0 ? weights[arc] : weights[arc] + multiplier * second[arc]);
        listed[count] = i;
        offered[count] = further;
        count += +(further < distances[ends[i]]);
        if (count === MAX_CANDIDATES) count = this.apply(count);
      }
    } while (queue.isInRound);
    this.size -= popped;
    this.steps += popped;
    return count;
  }

  /** Empties the list of candidates, and gives its new length. */
  private apply(count: number): 0 {
    const { distances, via, ends, queue } = this;
    const { flags } = this.dirty;
    const { positions: listed, distances: offered } = candidates;
    let pushed = 0;
    for (let k = 0; k < count; k++) {
      const next = ends[listed[k]];
      const further = offered[k];
      if (further >= distances[next]) continue;
      distances[next] = further;
      via[next] = listed[k];
      flags[next >> BLOCK_BITS] = 1;
      queue.push(further, next);
      pushed++;
    }
    this.size += pushed;
    return 0;
  }

  /** Copying the weights pays once the searches have covered the digraph, or another has made the copy. */
  private weightsFor({ first, second }: BlendedWeights): PlainFrontier["weights"] {
    const { arcs } = this;
    if (!arcs || (this.steps < this.digraph.nodeCount && !reversed.has(first)))
      return { first, second, positions: arcs };
    return { first: inReverseOrder(first, arcs), second: inReverseOrder(second, arcs), positions: undefined };
  }
}
