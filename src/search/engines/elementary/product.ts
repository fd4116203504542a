// The graph paired with an automaton's states, written out. A path obeys its mode if no two of its nodes share an item.
import type { QueryLimits } from "../../core/limits.js";
import { DEAD } from "../../product/automaton.js";
import { itemOfEdge } from "./decomposition.js";
import { startsOf, type Instance } from "./instance.js";

/** The node before every path. */
export const SOURCE = 0;

const MAX_NODES_PER_ITEM = 64;
const MAX_LINKS = 2 ** 21;
const BYTES_PER_LINK = 200;

export interface ProductNode {
  /** -1 for the source, and for a node that comes after the end of paths. */
  readonly item: number;
  readonly vertex: number;
  readonly state: number;
}

export interface Link {
  readonly from: number;
  readonly to: number;
  readonly cost: number;
  /** -1 on a link that starts or ends a path. */
  readonly arc: number;
}

export interface Product {
  readonly nodes: readonly ProductNode[];
  /** Only those on some feasible walk. */
  readonly links: readonly Link[];
}

function usefulLinks({ nodes, links }: Product): Link[] {
  const into = nodes.map((): Link[] => []);
  for (const link of links) into[link.to].push(link);
  const useful = new Set(links.filter(({ to }) => nodes[to].item < 0).map(({ to }) => to));
  for (const node of useful) for (const { from } of into[node]) useful.add(from);
  return links.filter(({ to }) => useful.has(to));
}

class ProductBuilder implements Product {
  readonly nodes: ProductNode[] = [{ item: -1, vertex: -1, state: DEAD }];
  readonly links: Link[] = [];
  isCrowded = false;
  private readonly numbers = new Map<string, number>();
  private readonly counts = new Map<number, number>();
  private sink?: number;

  constructor(
    private readonly instance: Instance,
    private readonly endsAlike: boolean,
  ) {}

  /** Links to the path that the automaton made last. */
  reach(from: number, arc: number, node: ProductNode): void {
    if (node.state === DEAD) return;
    const key = `${node.item} ${node.vertex} ${node.state}`;
    let to = this.numbers.get(key);
    if (to === undefined) {
      this.numbers.set(key, (to = this.nodes.push(node) - 1));
      const count = (this.counts.get(node.item) ?? 0) + 1;
      this.counts.set(node.item, count);
      this.isCrowded ||= count > MAX_NODES_PER_ITEM;
    }
    this.links.push({ from, to, cost: this.instance.automaton.cost, arc });
  }

  expand(from: number): void {
    const { graph, automaton, mode, start, end } = this.instance;
    const { item, vertex, state } = this.nodes[from];
    if (item < 0) return;
    if ((end < 0 || vertex === end) && !Number.isNaN(automaton.objective(state, 0, vertex))) {
      if (this.sink === undefined || !this.endsAlike) this.sink = this.nodes.push({ item: -1, vertex, state }) - 1;
      this.links.push({ from, to: this.sink, cost: 0, arc: -1 });
    }
    if (mode === "simple" && vertex === end) return;
    for (let arc = graph.firstOut[vertex]; arc < graph.firstOut[vertex + 1]; arc++) {
      const head = graph.head[arc];
      const next = mode === "simple" ? head : itemOfEdge(graph, arc);
      if (next === item || next === start) continue;
      for (let choice = 0; choice < automaton.choices; choice++)
        this.reach(from, arc, { item: next, vertex: head, state: automaton.step(state, 0, vertex, arc, choice) });
    }
  }
}

/** Undefined if it is too large. `endsAlike` says that the objective is the cost, so that all paths can end in one node. */
export function productOf(instance: Instance, endsAlike: boolean, limits: QueryLimits): Product | undefined {
  const builder = new ProductBuilder(instance, endsAlike);
  const { nodes, links } = builder;
  for (const vertex of startsOf(instance))
    builder.reach(SOURCE, -1, { item: vertex, vertex, state: instance.automaton.start(vertex) });
  for (let node = 0; node < nodes.length; node++) {
    builder.expand(node);
    if (builder.isCrowded || links.length > MAX_LINKS) return undefined;
    if (node % 1024 === 0) limits.check(BYTES_PER_LINK * links.length, Math.min(node, 1024));
  }
  return { nodes, links: usefulLinks(builder) };
}
