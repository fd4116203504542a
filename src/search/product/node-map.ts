import type { Graph, Split } from "../../graph/graph.js";
import { isMeasure } from "../../graph/positions.js";
import { LAST_ARC } from "../../plan/derivation/carry.js";
import { type Layout, positionsOf } from "../../plan/derivation/layout.js";
import type { Weighing } from "../../plan/derivation/relaxation.js";
import { columnSchema, type Expr, findAll, isCallOf } from "../../spec/core/core.js";

/** Matches the nodes of a split graph's product with those of the whole graph's. */
export class NodeMap {
  /** Whether matching nodes have the same future. They do not if that depends on how long the last arc was, or where it began. */
  readonly areAlike: boolean;
  private readonly split: Split;
  private readonly layout: Layout;
  private readonly wholePlaces: number;

  constructor(
    private readonly graph: Graph,
    { product, weights }: Weighing,
  ) {
    const { schema } = graph;
    this.split = graph.split as Split;
    this.layout = product.layout;
    this.wholePlaces = positionsOf(this.layout, this.split.whole.schema) - this.split.whole.schema.vertexCount;
    const differs = ({ op, args, column }: Expr): boolean =>
      args.some((arg) => isCallOf(arg, LAST_ARC)) &&
      (op === "column"
        ? column !== undefined && isMeasure(schema, columnSchema(schema, column))
        : !["filled", "number", "turn", "angle", "equal"].includes(op));
    const exprs = [product.canStep, product.alive, ...weights, ...this.layout.packed.map(({ step }) => step)];
    this.areAlike = findAll(exprs, differs).length === 0;
  }

  /** -1 for a node within an edge. */
  inWhole(node: number): number {
    const { states, lastArc } = this.layout;
    const [count, wholeCount] = [this.graph.schema.vertexCount, this.split.whole.schema.vertexCount];
    if (node < count * states) return node < wholeCount * states ? node : -1;
    const place = Math.floor(node / states) - count;
    const part = lastArc && this.split.partOf(place);
    const whole = !part ? place : part.next ? Infinity : part.whole;
    return whole < this.wholePlaces ? (wholeCount + whole) * states + (node % states) : -1;
  }

  inSplit(node: number): number {
    const { states, lastArc } = this.layout;
    const [count, wholeCount] = [this.graph.schema.vertexCount, this.split.whole.schema.vertexCount];
    if (node < wholeCount * states) return node;
    let place = Math.floor(node / states) - wholeCount;
    for (let part = lastArc && this.split.partOf(place); part; part = part.next) place = part.arc;
    return (count + place) * states + (node % states);
  }
}
