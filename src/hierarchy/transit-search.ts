// Transit node routing (Arz, Luxen and Sanders): a far pair's path joins an access node of each end through a table.
import type { PairPath, Terminals } from "../digraph/digraph.js";
import { type AccessLists, accessLists, AccessSet, TIED } from "./access-nodes.js";
import { Climb } from "./climb.js";
import { type DistanceTable, distanceTable, UNREACHABLE } from "./distance-table.js";
import type { Hierarchy } from "./hierarchy.js";
import { LocalityFilter } from "./locality-filter.js";
import { UnpackCache } from "./unpack-cache.js";
import { downArc, upArc } from "./unpack.js";

export interface TransitSizes {
  /** How many of the highest ranks are in the table. */
  readonly tableRanks: number;
  /** How many have their access nodes listed, those in the table included. */
  readonly listedRanks: number;
  /** How many unpacked arcs are kept. */
  readonly maxStored?: number;
}

/** The work at one end of a query. The origin of each access node is an exit of the climb. */
interface Side {
  readonly climb: Climb;
  readonly lists: AccessLists;
  readonly access: AccessSet;
  /** The higher end of each arc, and its number for unpacking. */
  readonly other: Int32Array;
  readonly numberOf: (arc: number) => number;
}

/** For a hierarchy with whole weights and no core. Undefined if its distances or its lists are too long. */
export function transitSearch(hierarchy: Hierarchy, sizes: TransitSizes): TransitSearch | undefined {
  const table = distanceTable(hierarchy, sizes.tableRanks);
  if (!table) return undefined;
  const base = hierarchy.nodeCount - sizes.listedRanks;
  const [forward, backward] = [true, false].map((isForward): Side | undefined => {
    const lists = accessLists(hierarchy, table, base, isForward);
    return (
      lists && {
        climb: new Climb(hierarchy, base, isForward),
        lists,
        access: new AccessSet(table.size),
        other: isForward ? hierarchy.upHead : hierarchy.downTail,
        numberOf: isForward ? upArc : downArc,
      }
    );
  });
  return forward && backward && new TransitSearch(hierarchy, table, forward, backward, sizes.maxStored);
}

export class TransitSearch {
  steps = 0;
  private readonly filter: LocalityFilter;
  private cache?: UnpackCache;
  /** The slots of the access nodes on the best path, and whether another pair is as good. */
  private exit = 0;
  private entrance = 0;
  private isTied = false;

  constructor(
    private readonly hierarchy: Hierarchy,
    private readonly table: DistanceTable,
    private readonly forward: Side,
    private readonly backward: Side,
    private readonly maxStored?: number,
  ) {
    this.filter = new LocalityFilter(hierarchy, forward.lists.base, table.base);
  }

  /** NaN if the query is one for the plain search, as it is when the ends are near each other. */
  distance(sources: Terminals, targets: Terminals): number {
    const { forward, backward } = this;
    if (!forward.climb.search(sources) || !backward.climb.search(targets)) return NaN;
    this.steps += forward.climb.entryEnd + backward.climb.entryEnd - 2;
    if (this.filter.mayMeet(forward.climb, backward.climb)) return NaN;
    const exits = gather(forward);
    const entrances = gather(backward);
    const { size, cells } = this.table;
    const { count, column, distance } = entrances;
    let best = Infinity;
    for (let exit = 0; exit < exits.count; exit++) {
      const row = exits.column[exit] * size;
      const base = exits.distance[exit];
      for (let entrance = 0; entrance < count; entrance++) {
        const between = cells[row + column[entrance]];
        const total = base + between + distance[entrance];
        if (total > best || between === UNREACHABLE) continue;
        this.exit = exit;
        this.entrance = entrance;
        this.isTied = total === best;
        best = total;
      }
    }
    return best;
  }

  /** Undefined unless the hierarchy has just one path of the distance last found. */
  onlyPath(sources: Terminals, targets: Terminals): PairPath | undefined {
    const { forward, backward, exit, entrance } = this;
    const { base } = this.table;
    const up: number[] = [];
    const down: number[] = [];
    if (this.isTied) return undefined;
    const first = ascend(forward, exit, base, up);
    const last = ascend(backward, entrance, base, down);
    if (first < 0 || last < 0) return undefined;
    if (!this.cross(base + forward.access.column[exit], base + backward.access.column[entrance], up, down))
      return undefined;
    for (let i = down.length - 3; i >= 0; i -= 3) up.push(down[i], down[i + 2], down[i + 1]);
    const arcs = (this.cache ??= new UnpackCache(this.hierarchy, this.maxStored)).unpack(up);
    const { rank } = this.hierarchy;
    return (
      arcs && {
        source: sources.nodes.find((node) => rank[node] === first)!,
        target: targets.nodes.find((node) => rank[node] === last)!,
        arcs,
      }
    );
  }

  /** Raises the lower of two ranks of the table until they meet. False at a tie. */
  private cross(start: number, end: number, up: number[], down: number[]): boolean {
    const { upFirst, upHead, upWeight, downFirst, downTail, downWeight } = this.hierarchy;
    const { base, size, cells } = this.table;
    for (let from = start, to = end; from !== to;) {
      const row = (from - base) * size - base;
      const left = cells[row + to];
      let [found, count] = [0, 0];
      if (from < to) {
        for (let arc = upFirst[from]; arc < upFirst[from + 1]; arc++)
          if (cells[(upHead[arc] - base) * size + to - base] === left - upWeight[arc] && ++count) found = arc;
        up.push(upArc(found), from, (from = upHead[found]));
      } else {
        for (let arc = downFirst[to]; arc < downFirst[to + 1]; arc++)
          if (cells[row + downTail[arc]] === left - downWeight[arc] && ++count) found = arc;
        down.push(downArc(found), to, (to = downTail[found]));
      }
      if (count !== 1) return false;
    }
    return true;
  }
}

function gather({ climb, lists, access }: Side): AccessSet {
  access.clear();
  for (let i = 0; i < climb.exitCount; i++) {
    const exit = climb.exits[i];
    access.addList(lists, climb.rank[exit], climb.distance[exit], exit);
  }
  return access;
}

/** Lists the number, lower end and higher end of each arc up to an access node. Gives the first rank, or -1 at a tie. */
function ascend({ climb, lists, access, other, numberOf }: Side, slot: number, base: number, steps: number[]): number {
  const exit = access.origin[slot];
  if (exit === TIED) return -1;
  let entry = exit;
  for (; !climb.isTied[entry] && climb.parent[entry] > 0; entry = climb.parent[entry])
    steps.push(climb.rank[entry], climb.rank[climb.parent[entry]], numberOf(climb.arc[entry]));
  if (climb.isTied[entry]) return -1;
  steps.reverse();
  for (let rank = climb.rank[exit]; rank < base;) {
    const arc = lists.arc[lists.column.indexOf(access.column[slot], lists.first[rank - lists.base])];
    if (arc === TIED) return -1;
    steps.push(numberOf(arc), rank, (rank = other[arc]));
  }
  return climb.rank[entry];
}
