import type { Split } from "../graph.js";
import type { Schema } from "../schema.js";
import type { Cuts } from "./cuts.js";
import type { Patches } from "./patches.js";

/** What the arrays of a split graph are patched from. */
export interface Workbench extends Split {
  /** The most positions that it can be split at. */
  readonly capacity: number;
  readonly schema: Schema;
  readonly patches: Patches;
  readonly cuts: Cuts;
}
