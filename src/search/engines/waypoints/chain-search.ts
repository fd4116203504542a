// Chooses the order of the stops: A* over calls, each of which is a place with the state that a path has there.
import { Heap } from "../../../digraph/queues.js";
import { withRoom } from "../../../graph/arrays.js";
import type { StopMachine } from "../../codegen/stop-code.js";
import { InternTable } from "../../core/intern-table.js";
import { type QueryLimits, STEPS_BETWEEN_CHECKS } from "../../core/limits.js";
import type { LegTable } from "./leg-table.js";
import { TourBound } from "./tour-bound.js";

/** From this many legs out of a place, one search for all of them beats one from both ends for each. */
const LEGS_WORTH_A_FAN = 3;
/** Fewer stops have so few orders that a bound saves nothing. */
const STOPS_WORTH_A_BOUND = 5;
const MAX_KEPT_STATES = 2 ** 15;
const INITIAL_CALLS = 64;
const BYTES_PER_CALL = 13;

export interface Chain {
  readonly cost: number;
  /** From the start on. */
  readonly places: readonly number[];
  /** The nodes to the nearest of which it goes on; absent if it ends at its last place. */
  readonly ends?: readonly number[];
}

/** No path is cheaper than the chain that this finds, which takes no notice of the stops that its legs pass by chance. */
export class ChainSearch {
  private readonly calls = new InternTable(2);
  private readonly call = new Int32Array(2);
  private readonly queue = new Heap(INITIAL_CALLS);
  private readonly moves = new Map<number, number[]>();
  private costs = new Float64Array(INITIAL_CALLS);
  private parents = new Int32Array(INITIAL_CALLS);
  private isOpen = new Uint8Array(INITIAL_CALLS);
  private estimate?: (place: number, flags: number) => number;
  private bound?: TourBound;

  constructor(private readonly limits: QueryLimits) {}

  /** `flags` are those of the empty path. Undefined if no chain is within `most`. */
  find(table: LegTable, machine: StopMachine, flags: number, most: number): Chain | undefined {
    const { calls, queue } = this;
    const { graph, points, firstPlace } = table;
    calls.clear();
    queue.clear();
    this.moves.clear();
    this.steer(table, machine, flags);
    this.reach(0, flags, graph.start.cost, -1);
    let [best, last, lastEnds]: [number, number, Chain["ends"]] = [Infinity, -1, undefined];
    for (let call = queue.pop(), steps = 0; call >= 0 && queue.key < best && queue.key <= most; call = queue.pop()) {
      if (this.isOpen[call] === 0) continue;
      this.isOpen[call] = 0;
      const [place, state, cost] = [calls.parts[2 * call], calls.parts[2 * call + 1], this.costs[call]];
      const ends = graph.ends?.filter((node) => graph.accepts(node, state));
      const moves = this.movesFrom(state, points, machine);
      if (moves.length / 2 + (ends?.length ? 1 : 0) >= LEGS_WORTH_A_FAN) table.expectAll(place);
      const lastLeg = ends ? table.toEnd(place, ends) : machine.accepts(state, table.vertices[place]) ? 0 : Infinity;
      if (cost + lastLeg < best) [best, last, lastEnds] = [cost + lastLeg, call, ends];
      for (let i = 0; i < moves.length && cost < best; i += 2) {
        for (let to = firstPlace[moves[i]]; to < firstPlace[moves[i] + 1]; to++) {
          const further = cost + table.between(place, to);
          if (further < best) this.reach(to, moves[i + 1], further, call);
        }
      }
      if ((steps += points.length) < STEPS_BETWEEN_CHECKS) continue;
      this.limits.check(calls.bytes + BYTES_PER_CALL * calls.count + queue.size * 12 + (this.bound?.bytes ?? 0), steps);
      steps = 0;
    }
    return last < 0 || best > most ? undefined : { cost: best, places: this.placesTo(last), ends: lastEnds };
  }

  /** Each point that changes this state, followed by the state that it gives. */
  private movesFrom(flags: number, points: readonly number[], machine: StopMachine): number[] {
    const known = this.moves.get(flags);
    if (known) return known;
    const moves: number[] = [];
    for (let point = 0; point < points.length; point++) {
      const next = machine.visit(flags, points[point]);
      if (next !== flags && next >= 0) moves.push(point, next);
    }
    if (this.moves.size < MAX_KEPT_STATES) this.moves.set(flags, moves);
    return moves;
  }

  /** Sets up the estimate, if many stops are due and there is a choice of which comes first. */
  private steer(table: LegTable, machine: StopMachine, flags: number): void {
    const { points } = table;
    this.bound = this.estimate = undefined;
    if (points.length < STOPS_WORTH_A_BOUND) return;
    const required = machine.required().map((vertex) => points.indexOf(vertex));
    const due = machine.due(flags);
    const stops = [...new Set(required.filter((point, i) => point >= 0 && (due >> i) & 1))];
    const choices = this.movesFrom(flags, points, machine).length / 2;
    if (stops.length < STOPS_WORTH_A_BOUND || choices < LEGS_WORTH_A_FAN) return;
    const bound = (this.bound = new TourBound(table, stops));
    const bits = required.map((point) => (stops.includes(point) ? 1 << stops.indexOf(point) : 0));
    this.estimate = (place, state) => {
      if (bound.isHopeless) return Infinity;
      let set = 0;
      for (let left = machine.due(state), i = 0; left !== 0; left >>= 1, i++) if (left & 1) set |= bits[i];
      return bound.at(place, set);
    };
  }

  /** The estimate need not be consistent, so a call may be opened again. */
  private reach(place: number, flags: number, cost: number, parent: number): void {
    const { calls } = this;
    const known = calls.count;
    this.call[0] = place;
    this.call[1] = flags;
    const call = calls.numberOfTuple(this.call);
    if (call < known && this.costs[call] <= cost) return;
    if (call >= this.costs.length) {
      this.costs = withRoom(this.costs, call + 1);
      this.parents = withRoom(this.parents, call + 1);
      this.isOpen = withRoom(this.isOpen, call + 1);
    }
    this.costs[call] = cost;
    this.parents[call] = parent;
    this.isOpen[call] = 1;
    const key = cost + (this.estimate?.(place, flags) ?? 0);
    if (key < Infinity) this.queue.push(key, call);
  }

  private placesTo(last: number): number[] {
    const places: number[] = [];
    for (let call = last; call >= 0; call = this.parents[call]) places.push(this.calls.parts[2 * call]);
    return places.reverse();
  }
}
