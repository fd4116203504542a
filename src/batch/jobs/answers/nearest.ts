// Picks a source's nearest targets from its whole row.
import type { Plan } from "../../../plan/plan.js";
import { type End, type LocatedPairs, targetAt } from "../../queries/located-pairs.js";
import type { Pairing } from "./backward-matrix.js";
import type { SourceAnswers } from "./matrix-solver.js";

/** Keeps the best few, of which the earlier target wins a tie. */
class Shortlist {
  readonly entries: { readonly target: number; readonly costs: readonly number[] }[] = [];

  constructor(private readonly most: number) {}

  /** Costs are as they are minimized. */
  mayTake(first: number): boolean {
    return this.entries.length < this.most || first <= this.entries[this.most - 1].costs[0];
  }

  offer(target: number, costs: readonly number[]): void {
    const { entries } = this;
    const isAfter = (other: readonly number[]): boolean => {
      const at = costs.findIndex((cost, i) => cost !== other[i]);
      return at < 0 || costs[at] > other[at];
    };
    entries.splice(entries.findLastIndex((other) => isAfter(other.costs)) + 1, 0, { target, costs });
    if (entries.length > this.most) entries.pop();
  }
}

/** The nearest first. The pairs that ended in a fault, or have no best path, follow them, since any might be nearer. */
export function nearestInRow(
  row: SourceAnswers,
  from: End,
  pairs: LocatedPairs,
  most: number,
  { objectives }: Plan,
): Pairing[] {
  const signs = objectives.map(({ isMaximized }) => (isMaximized ? -1 : 1));
  const pairingWith = (target: number): Pairing => ({
    target,
    ...(row.moved.get(target) ?? { from, to: targetAt(pairs, target), answers: row.answers(target) }),
  });
  const [shortlist, unranked]: [Shortlist, Pairing[]] = [new Shortlist(most), []];
  row.costs.forEach((cost, target) => {
    if (!Number.isNaN(cost)) return shortlist.mayTake(signs[0] * cost) && shortlist.offer(target, [signs[0] * cost]);
    const pairing = pairingWith(target);
    const [answer] = pairing.answers;
    if (answer.status === "ok")
      shortlist.offer(
        target,
        [answer.cost].flat().map((each, i) => signs[i] * each),
      );
    else if (answer.status !== "none") unranked.push(pairing);
  });
  return [...shortlist.entries.map(({ target }) => pairingWith(target)), ...unranked];
}
