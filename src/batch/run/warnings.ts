import type { Plan } from "../../plan/plan.js";
import { partWarnings } from "../queries/part-warnings.js";

const MOST_TOLD = 5;

/** Keeps as many different warnings as could ever be told, and one more to show that there are others. */
export function addWarning(warnings: Set<string>, message: string | undefined): void {
  if (message !== undefined && warnings.size <= MOST_TOLD) warnings.add(message);
}

/** Tells what a batch's positions give cause for, each thing once. */
export class PositionWarnings {
  private readonly told = new Set<string>();
  private hasMetPartEdges = false;

  constructor(
    private readonly plan: Plan,
    private readonly tell: (message: string) => void,
    private readonly totals?: readonly string[],
  ) {}

  readonly onFarPosition = (message: string): void => {
    const { size } = this.told;
    addWarning(this.told, message);
    if (this.told.size > size) this.tell(size < MOST_TOLD ? message : "more positions lie far from the network");
  };

  onPartEdges(): void {
    if (!this.hasMetPartEdges) for (const message of partWarnings(this.plan, this.totals)) this.tell(message);
    this.hasMetPartEdges = true;
  }
}
