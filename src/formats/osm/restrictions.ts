// Turn restrictions: from relations to the turn table and the banned paths.
import { withBannedPaths } from "../../graph/banned-paths.js";
import type { Graph } from "../../graph/graph.js";
import { turnsBackMidStreet } from "../../graph/streets.js";
import { TurnTableBuilder } from "../../graph/turn-table.js";
import { Manoeuvres, type Restriction, type Run } from "./manoeuvres.js";
import { firstOf, listed, type Profile, type Tags } from "./profiles.js";

export interface Member {
  readonly type: string;
  readonly id: number;
  readonly role: string;
}

const OLD_CONDITIONS = ["day_on", "hour_on", "date_on", "time"];

export class Restrictions {
  /** The keys that matter on relations. */
  readonly keys: ReadonlySet<string>;
  readonly unread = { conditional: 0, malformed: 0 };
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

  /** The graph with these restrictions. With `bansUTurns`, a U-turn in mid-street is listed only if a sign commands it. */
  applyTo(graph: Graph, bansUTurns: boolean): Graph {
    const manoeuvres = new Manoeuvres(graph, this.list);
    const isUsuallyBanned = (run: Run): boolean =>
      bansUTurns && turnsBackMidStreet(graph, run[run.length - 2], run[run.length - 1]);
    const banned: Run[] = [];
    const allowed = new Map<string, Run>();
    for (const restriction of this.list) {
      const runs = manoeuvres.of(restriction);
      if (!runs) this.unread.malformed++;
      banned.push(...(runs?.banned ?? []));
      if (!restriction.isUTurn) continue;
      for (const run of runs?.commanded ?? []) if (run.length === 2 && isUsuallyBanned(run)) allowed.set(`${run}`, run);
    }
    for (const run of banned) allowed.delete(`${run}`);
    const needed = banned.filter((run) => !isUsuallyBanned(run) || allowed.has(`${run.slice(-2)}`));
    const [turns, paths] = [needed.filter((run) => run.length === 2), needed.filter((run) => run.length > 2)];
    const table = new TurnTableBuilder(graph);
    if (turns.length > 0) table.addRuling(turns, true);
    if (allowed.size > 0) table.addRuling([...allowed.values()], false);
    if (bansUTurns) table.banUTurns();
    return withBannedPaths(table.rows.count > 1 ? table.build() : graph, paths);
  }

  private addRestriction(value: string, members: readonly Member[]): void {
    const ids = (role: string, type: string): number[] => [
      ...new Set(members.filter((member) => member.role === role && member.type === type).map(({ id }) => id)),
    ];
    const [from, nodes, ways, to] = [ids("from", "way"), ids("via", "node"), ids("via", "way"), ids("to", "way")];
    const hasVia = ways.length > 0 || nodes.length === 1;
    if (/^(?:no|only)_/.test(value) && hasVia && from.length > 0 && to.length > 0) {
      const via = ways.length > 0 ? ways : nodes[0];
      this.list.push({ isOnly: value.startsWith("only_"), isUTurn: value.endsWith("_u_turn"), from, via, to });
    } else this.unread.malformed++;
  }
}
