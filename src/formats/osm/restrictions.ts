// Turn restrictions: from relations to the bans of the turn table.
import type { Graph } from "../../graph/graph.js";
import { TurnTableBuilder } from "../../graph/turn-table.js";
import { firstOf, listed, type Profile, type Tags } from "./profiles.js";

export interface Member {
  readonly type: string;
  readonly id: number;
  readonly role: string;
}

interface Restriction {
  /** Whether `to` is the one way to go, rather than forbidden. */
  readonly isOnly: boolean;
  readonly from: readonly number[];
  readonly via: number;
  readonly to: readonly number[];
}

const OLD_CONDITIONS = ["day_on", "hour_on", "date_on", "time"];

export class Restrictions {
  /** The keys that matter on relations. */
  readonly keys: ReadonlySet<string>;
  readonly unread = { viaWays: 0, conditional: 0, malformed: 0 };
  private readonly list: Restriction[] = [];
  /** The keys, and values of `type`, that bind this profile: the narrowest first. */
  private readonly binding: readonly string[];
  private readonly conditions: readonly string[];

  constructor(private readonly profile: Profile) {
    const own = profile.modes.map((mode) => `restriction:${mode}`);
    this.binding = profile.modes.includes("vehicle") ? [...own, "restriction"] : own;
    this.conditions = this.binding.map((key) => `${key}:conditional`);
    this.keys = new Set(["type", "except", ...this.binding, ...this.conditions, ...OLD_CONDITIONS]);
  }

  addRelation(tags: Tags, readMembers: () => readonly Member[]): void {
    const type = tags.get("type") ?? "";
    if (type !== "restriction" && !this.binding.includes(type)) return;
    if (listed(tags.get("except") ?? "").some((mode) => this.profile.modes.includes(mode))) return;
    const value = firstOf(tags, this.binding);
    const isTimed = value !== undefined && firstOf(tags, OLD_CONDITIONS) !== undefined;
    if (isTimed || firstOf(tags, this.conditions) !== undefined) this.unread.conditional++;
    if (value === undefined || isTimed || /^(?:none|give_way|stop)$|_on_red$/.test(value)) return;
    this.addRestriction(value, readMembers());
  }

  /** The graph with a turn table, if any turn is banned. */
  applyTo(graph: Graph): Graph {
    const table = new TurnTableBuilder(graph);
    const wayOf = graph.edgeColumns.find(({ schema }) => schema.name === "way")!.values;
    const ways = new Set(this.list.flatMap(({ to }) => to));
    const present = new Set(wayOf.filter((way) => ways.has(way)));
    for (const restriction of this.list) {
      const turns = bannedTurns(graph, restriction, wayOf, present);
      if (!turns) this.unread.malformed++;
      for (const arcs of turns ?? []) {
        const [fromEdge, toEdge] = arcs.map((arc) => String(graph.edgeNumber[arc]));
        table.setBanned(table.add({ fromEdge, toEdge }), true);
      }
    }
    return table.rows.count > 1 ? table.build() : graph;
  }

  private addRestriction(value: string, members: readonly Member[]): void {
    const ids = (role: string, type: string): number[] =>
      members.filter((member) => member.role === role && member.type === type).map(({ id }) => id);
    const [from, via, to] = [ids("from", "way"), ids("via", "node"), ids("to", "way")];
    const isWellFormed = /^(?:no|only)_/.test(value) && via.length === 1 && from.length > 0 && to.length > 0;
    if (ids("via", "way").length > 0) this.unread.viaWays++;
    else if (isWellFormed) this.list.push({ isOnly: value.startsWith("only_"), from, via: via[0], to });
    else this.unread.malformed++;
  }
}

/** Pairs of arcs; undefined if the ways do not tell which turn is meant. */
function bannedTurns(
  graph: Graph,
  { isOnly, from, via, to }: Restriction,
  wayOf: ArrayLike<number>,
  present: ReadonlySet<number>,
): number[][] | undefined {
  const { firstIn, firstOut, inArc } = graph;
  const vertex = graph.ids.find(via);
  if (vertex < 0) return [];
  const arriving = [...inArc.subarray(firstIn[vertex], firstIn[vertex + 1])].filter((arc) => from.includes(wayOf[arc]));
  if (arriving.length === 0) return [];
  const leaving = Array.from({ length: firstOut[vertex + 1] - firstOut[vertex] }, (_, i) => firstOut[vertex] + i);
  const named = leaving.filter((arc) => to.includes(wayOf[arc]));
  // A two-way street that runs on through the junction meets it from two sides.
  const isAmbiguous = (arcs: number[]): boolean => new Set(arcs.map((arc) => wayOf[arc])).size < arcs.length;
  if (isAmbiguous(arriving) || (!isOnly && isAmbiguous(named))) return undefined;
  if (isOnly && named.length === 0 && to.some((way) => present.has(way))) return undefined;
  const banned = isOnly ? leaving.filter((arc) => !named.includes(arc)) : named;
  return arriving.flatMap((before) => banned.map((after) => [before, after]));
}
