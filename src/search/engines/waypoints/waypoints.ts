import { isPacked, type Legs } from "../../../plan/derivation/legs.js";
import type { InProduct } from "../../../plan/strategy/strategy.js";
import type { StopMachine } from "../../codegen/stop-code.js";
import { FREE } from "../../core/answers.js";
import type { SearchContext } from "../../core/context.js";
import { type Declined, DECLINED, type SearchTask } from "../../core/engine.js";
import { ProductView } from "../../product/product-view.js";
import { ChainEngine } from "./chain-engine.js";
import type { LegGraph } from "./leg-table.js";

/** An index gives all legs between this many points sooner than one search covers a city. */
const INDEXED_POINTS = 64;
/** Fewer legs are quicker one by one, where a long batch has transit nodes. */
const LEAST_INDEXED_FAN = 7;

/** Takes its legs from the product graph, which all queries share. */
export class Waypoints extends ChainEngine {
  private readonly view: ProductView;
  private readonly leastFan: number;

  constructor(context: SearchContext, step: InProduct) {
    const legs = step.relaxation.legs as Legs;
    super(context, step.derivation, legs, Math.max(2 * legs.flags.states, step.isIndexed ? INDEXED_POINTS : 0));
    this.view = new ProductView(context, step);
    this.leastFan = step.isIndexed ? LEAST_INDEXED_FAN : 0;
  }

  protected graphFor({ query, start, end }: SearchTask, machine: StopMachine): LegGraph | undefined | Declined {
    const { view } = this;
    view.bind(query);
    const pairs = view.pairSearch();
    if (!pairs) return DECLINED;
    const connector = view.connector(query);
    const empty = connector.start(start);
    return (
      empty && {
        pairs,
        fan: (count) => (count >= this.leastFan ? view.fanSearch() : undefined),
        start: { vertex: start, node: empty.node, cost: empty.cost },
        nodesAt: (vertex) => view.nodesAt(vertex),
        ends: end === FREE ? undefined : view.nodesAt(end).filter((node) => connector.mayAccept(node)),
        accepts: isPacked(this.legs.flags) ? connector.accepts : (_, flags) => machine.accepts(flags, end),
      }
    );
  }
}
