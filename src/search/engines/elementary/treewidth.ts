// The dynamic program of Barrett, Jacob and Marathe. Each item's bag stands for a chain of nice nodes: joins of its
// children, one introduction for each neighbour's links, and the forgetting of the item.
import type { Derivation } from "../../../plan/derivation/derive.js";
import { COST } from "../../../plan/derivation/model.js";
import { isCallOf } from "../../../spec/core/core.js";
import type { SearchContext } from "../../core/context.js";
import { type Declined, DECLINED, decliningOnFault, type Engine } from "../../core/engine.js";
import { type Found, foundOn } from "../../core/found.js";
import { replayOf } from "../../product/replay.js";
import { type Decomposition, decompositionOf } from "./decomposition.js";
import { type Instance, instancesOf, modeOf } from "./instance.js";
import { type Link, type Product, productOf } from "./product.js";
import { linksInOrder, NOTHING, OUTSIDE, type Table, Tables } from "./tables.js";

const MAX_PAIRS_PER_JOIN = 2 ** 20;
const MAX_ENTRIES = 2 ** 23;
/** Tables count as small up to this many entries in all, and this many more for each item done. */
const FREE_ENTRIES = 2 ** 15;
const ENTRIES_PER_ITEM = 2 ** 10;
const BYTES_PER_ENTRY = 64;

/** By item, the links that go when it does: a group for each other end, of which a path can use one link. */
function linkGroups({ nodes, links }: Product, { rank }: Decomposition): Map<number, Link[]>[] {
  const groups: Map<number, Link[]>[] = [];
  for (const link of links) {
    const [a, b] = [nodes[link.from].item, nodes[link.to].item];
    const [item, other] = a < 0 ? [b, -2] : b < 0 || rank[a] < rank[b] ? [a, b] : [b, a];
    const own = (groups[item] ??= new Map());
    if (!own.get(other)?.push(link)) own.set(other, [link]);
  }
  return groups;
}

/** The table of whole paths; undefined if tables grow large. */
function fillTables(product: Product, tree: Decomposition, { limits, stats }: SearchContext): Table | undefined {
  const tables = new Tables(Int32Array.from(product.nodes, ({ item }) => (item < 0 ? OUTSIDE : 1 << tree.slot[item])));
  const groups = linkGroups(product, tree);
  const children = new Map<number, Table[]>();
  let [entries, allowed] = [0, FREE_ENTRIES];
  const joinAll = (parts: readonly Table[], closing: number): Table | undefined => {
    let table: Table = [NOTHING];
    for (const [i, part] of parts.entries()) {
      const isLast = i === parts.length - 1;
      if (table.length * part.length > MAX_PAIRS_PER_JOIN || entries > allowed) return undefined;
      table = i === 0 && !isLast ? part : tables.join(table, part, isLast ? closing : 0);
      entries += table.length;
      stats.labels += table.length;
      limits.check(BYTES_PER_ENTRY * entries, table.length);
    }
    return table;
  };
  for (const item of tree.order) {
    const own = [...(groups[item]?.values() ?? [])].map((links) => tables.oneOf(links));
    const parts = [...(children.get(item) ?? []), ...own];
    if (parts.length === 0) continue;
    children.delete(item);
    allowed = Math.min(MAX_ENTRIES, allowed + ENTRIES_PER_ITEM);
    const table = joinAll(parts, 1 << tree.slot[item]);
    if (!table) return undefined;
    if (!children.get(tree.parent[item])?.push(table)) children.set(tree.parent[item], [table]);
  }
  return joinAll(children.get(-1) ?? [], 0);
}

function searchByTables(
  instance: Instance,
  tree: Decomposition,
  derivation: Derivation,
  context: SearchContext,
): Found | undefined | Declined {
  const product = productOf(instance, isCallOf(derivation.model.finish, COST), context.limits);
  // Pieces are added up in any order, which is exact only while no sum can overflow.
  const isSafe = product && product.links.reduce((sum, { cost }) => sum + Math.abs(cost), 0) <= Number.MAX_SAFE_INTEGER;
  const wholePaths = isSafe && fillTables(product, tree, context);
  if (!wholePaths) return DECLINED;
  const candidates = wholePaths.flatMap(({ pieces, cost, links }) => {
    if (!links) return [];
    const { state, vertex } = product.nodes[pieces[1]];
    return [{ links, objective: instance.automaton.objective(state, cost, vertex) }];
  });
  if (candidates.length === 0) return undefined;
  const path = linksInOrder(
    candidates.reduce((best, other) => (other.objective < best.objective ? other : best)).links,
  );
  const route = { start: product.nodes[path[0].to].vertex, arcs: path.slice(1, -1).map(({ arc }) => arc) };
  return foundOn(instance.graph, route, replayOf(instance.graph, derivation, instance.query).objectiveOf(route));
}

/** The objective must be a sum; its increments may be negative. It declines where the graph is wide or tables grow large. */
export function treeDecomposition(context: SearchContext, derivation: Derivation): Engine {
  const instanceOf = instancesOf(context.graph, derivation);
  return {
    findBest(task) {
      const tree = decompositionOf(context.graph, modeOf(derivation));
      return tree ? decliningOnFault(() => searchByTables(instanceOf(task), tree, derivation, context)) : DECLINED;
    },
  };
}
