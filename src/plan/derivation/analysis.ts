// What is known of a spec when its relaxation is chosen.
import type { Ranges } from "../../spec/core/ranges.js";
import type { Layout } from "./layout.js";
import type { Model } from "./model.js";

export interface Analysis {
  readonly model: Model;
  readonly layout: Layout;
  readonly polarities: ReadonlyMap<string, number>;
  readonly ranges: Ranges;
  /** Ranges that know only the signs of parameters. */
  readonly loose: Ranges;
}
