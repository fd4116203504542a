import type { Graph } from "../../../graph/graph.js";
import type { Ladder } from "../../../plan/derivation/ladders.js";
import type { AStarStep } from "../../../plan/strategy/strategy.js";
import type { Query } from "../../core/answers.js";
import type { IndexedDistances } from "../../product/distances.js";
import { overlayPotentials } from "../../product/overlay-distances.js";
import { Overlay } from "../../product/overlay.js";
import type { Rung } from "../../product/rungs.js";
import { TimeWarp } from "../../product/time-warp.js";
import { distancesAt, signedDistances } from "./ladder-bounds.js";
import type { Rungs } from "./bounds/target-bounds.js";

export const NO_RUNGS: Rungs = { objective: [], priced: [] };

/** Finds the rungs of a step's ladders in the index. One that was built for another wording, or earlier, may have none. */
export class RungFinder {
  private readonly overlays = new Map<Ladder, Overlay>();
  private readonly warps = new Map<Rung, TimeWarp>();

  constructor(
    private readonly graph: Graph,
    private readonly step: AStarStep,
    private readonly index: IndexedDistances,
  ) {}

  rungsFor(query: Query): Rungs {
    const { index, graph } = this;
    let found = NO_RUNGS;
    for (const ladder of this.step.ladders) {
      const rungs = index.rungsOf(ladder.key);
      if (rungs.length === 0) continue;
      if (ladder.kind === "clock")
        found = { ...found, clock: { column: ladder.clock.column, rungs: rungs.flatMap((rung) => this.warped(rung)) } };
      else if (ladder.kind === "parameter") {
        const whole = distancesAt(index, ladder, rungs, query.parameters[ladder.position] as number);
        const source = whole && graph.split ? overlayPotentials(whole, this.overlayFor(ladder).update(query)) : whole;
        if (source) found = { ...found, objective: [...found.objective, source] };
      }
      // Parts may close a negative cycle that the whole graph does not have.
      else if (!graph.split) {
        const priced = rungs.flatMap((rung) => {
          const potentials = this.tableOf(rung);
          if (!potentials) return [];
          return [{ limit: ladder.limit, multiplier: rung.value, distances: signedDistances(index, rung, potentials) }];
        });
        found = { ...found, priced: [...found.priced, ...priced] };
      }
    }
    return found;
  }

  private tableOf({ table = "" }: Rung): Float64Array | undefined {
    const values = this.index.tables?.[table];
    return values instanceof Float64Array ? values : undefined;
  }

  private warped(rung: Rung): { name: string; warp: TimeWarp }[] {
    const table = this.tableOf(rung);
    if (table && !this.warps.has(rung)) this.warps.set(rung, new TimeWarp(table));
    return table ? [{ name: rung.name, warp: this.warps.get(rung) as TimeWarp }] : [];
  }

  private overlayFor(ladder: Ladder): Overlay {
    if (!this.overlays.has(ladder)) this.overlays.set(ladder, new Overlay(this.graph, this.step.derivation, ladder));
    return this.overlays.get(ladder) as Overlay;
  }
}
