// What is kept of an OpenStreetMap file as it streams by, whatever its encoding and order.
import { withRoom } from "../../graph/arrays.js";
import { ColumnBuilder } from "../../graph/column-builder.js";
import { TOWN_KINDS, type Town } from "../../graph/towns.js";
import { checkId, Nodes, repeated, UNITS_PER_DEGREE } from "./nodes.js";
import { PUSHED, type Profile, type Tags } from "./profiles.js";
import { Restrictions } from "./restrictions.js";
import { Rules } from "./rules.js";

/** The usable ways, as one list for each property. Way w has the nodes `refs[first[w]]` up to `refs[first[w + 1]]`. */
export class Ways {
  readonly ids: number[] = [];
  readonly first = [0];
  readonly forward: number[] = [];
  readonly backward: number[] = [];
  /** The directions in which each is for access only. */
  readonly accessOnly: number[] = [];
  readonly durations = new Map<number, number>();
  readonly columns = new Map<string, ColumnBuilder>();
  refs = new Float64Array(1024);

  column(name: string): ColumnBuilder {
    return this.columns.get(name)!;
  }
}

/** Ways always have these columns, so naming one as a tag adds it only to the vertices. */
const USUAL_TAGS = ["highway", "name", "toll"];
/** Ways always have these too: as text, unless they are requested and so may be numbers. */
const KEPT_TAGS = ["ref", "bridge", "tunnel"];

/** Few files spend less on a node. */
const BYTES_PER_NODE = 5;
const MOST_NODES_EXPECTED = 2 ** 25;

export class Extract {
  readonly nodes: Nodes;
  readonly ways = new Ways();
  readonly restrictions: Restrictions;
  /** The ids of the nodes that bar the way. */
  readonly barriers: number[] = [];
  /** The ids of the nodes that may not be passed, but are no barriers. */
  readonly closedNodes = new Set<number>();
  /** The ids of the nodes that only traffic for access may pass. */
  readonly checkpoints: number[] = [];
  /** By node id, the values of the requested tags, if it has any. */
  readonly nodeTags = new Map<number, string[]>();
  /** Readers may leave out all other tags. */
  readonly nodeKeys: ReadonlySet<string>;
  readonly wayKeys: ReadonlySet<string>;
  conditionalWays = 0;
  private readonly rules: Rules;
  private readonly wayTags: readonly string[];
  private readonly places: { id: number; name: string; rank: number; population: number }[] = [];
  private lastWay = NaN;

  constructor(
    profile: Profile,
    readonly requested: readonly string[],
    fileBytes = 0,
  ) {
    this.nodes = new Nodes(Math.min(Math.ceil(fileBytes / BYTES_PER_NODE), MOST_NODES_EXPECTED));
    this.rules = new Rules(profile);
    this.restrictions = new Restrictions(profile);
    this.nodeKeys = new Set([...this.rules.nodeKeys, "place", "name", "population", ...requested]);
    this.wayKeys = new Set([...this.rules.wayKeys, "name", ...KEPT_TAGS, ...requested]);
    this.wayTags = requested.filter((key) => !USUAL_TAGS.includes(key));
    for (const name of [
      ...USUAL_TAGS,
      "way",
      ...this.wayTags,
      ...KEPT_TAGS,
      ...(profile.name === "bike" ? [PUSHED] : []),
    ])
      this.ways.columns.set(name, new ColumnBuilder(name));
  }

  tagNode(id: number, tags: Tags): void {
    const access = this.rules.nodeAccess(tags);
    if (access === "accessOnly") this.checkpoints.push(id);
    else if (access === "closed" && tags.has("barrier")) this.barriers.push(id);
    else if (access === "closed") this.closedNodes.add(id);
    if (tags.has("place")) this.addPlace(id, tags);
    if (!this.requested.some((key) => tags.has(key))) return;
    const values = this.requested.map((key) => tags.get(key) ?? "");
    this.nodeTags.set(id, values);
  }

  private addPlace(id: number, tags: Tags): void {
    const [name, rank] = [tags.get("name"), TOWN_KINDS.findIndex((kind) => kind === tags.get("place"))];
    if (name && rank >= 0) this.places.push({ id, name, rank, population: Number(tags.get("population")) || 0 });
  }

  /** The most important first. */
  towns(): Town[] {
    const { nodes } = this;
    return this.places
      .sort((a, b) => a.rank - b.rank || b.population - a.population || a.id - b.id)
      .map(({ id, name, rank }) => {
        const [lon, lat] = [nodes.lon, nodes.lat].map((units) => units[nodes.find(id)] / UNITS_PER_DEGREE);
        return { name, kind: TOWN_KINDS[rank], lon, lat };
      });
  }

  /** `readRefs` gives the ids of its nodes, and is called only if the way is of use. */
  addWay(id: number, tags: Tags, readRefs: () => readonly number[]): void {
    if (id === this.lastWay) throw repeated(`way ${id}`);
    this.lastWay = id;
    const passage = tags.size > 0 && this.rules.passage(tags);
    if (!passage) return;
    checkId(id);
    const { ways } = this;
    const way = ways.ids.push(id) - 1;
    const refs = readRefs();
    ways.first.push(ways.first[way] + refs.length);
    ways.refs = withRoom(ways.refs, ways.first[way + 1]);
    ways.refs.set(refs, ways.first[way]);
    ways.forward.push(passage.forward);
    ways.backward.push(passage.backward);
    ways.accessOnly.push(passage.accessOnly);
    if (passage.duration > 0) ways.durations.set(way, passage.duration);
    if (passage.isConditional) this.conditionalWays++;
    ways.column("highway").set(way, passage.kind);
    ways.column("name").set(way, tags.get("name"));
    ways.column("toll").set(way, passage.toll);
    ways.column("way").set(way, id);
    ways.columns.get(PUSHED)?.set(way, passage.isPushed);
    for (const key of KEPT_TAGS) if (!this.wayTags.includes(key)) ways.column(key).set(way, tags.get(key));
    for (const key of this.wayTags) ways.column(key).parse(way, tags.get(key) ?? "");
  }
}
