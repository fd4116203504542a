// What the tags of a way or a node mean for one profile.
import { BACKWARD, BOTH_WAYS, CLOSED, FORWARD } from "../../graph/adjacency.js";
import {
  ALL_WAYS,
  FERRY,
  firstOf,
  listed,
  profileNamed,
  ROAD_SPEEDS,
  WALKING_SPEED,
  type Profile,
  type Tags,
} from "./profiles.js";
import { durationOf, speedLimit } from "./speeds.js";
import { isPassable, TERRAIN_KEYS } from "./terrain.js";

export interface Passage {
  readonly kind: string;
  /** In km/h, along the way's nodes and against them; 0 where it is closed. */
  readonly forward: number;
  readonly backward: number;
  /** The directions in which it takes no through traffic, as bits. */
  readonly accessOnly: number;
  /** Seconds from end to end, if a ferry states them; else 0. */
  readonly duration: number;
  readonly toll: boolean;
  /** Whether a bike may only be pushed. */
  readonly isPushed: boolean;
  /** Whether its access or direction changes with time, weight or weather. */
  readonly isConditional: boolean;
}

export type Access = "open" | "accessOnly" | "closed";

const CYCLING_SPEED = 15;
const TRACK_SPEED = 15;
const FERRY_SPEED = 20;
const OPEN = new Set("yes designated official permissive public discouraged dismount optional_sidepath".split(" "));
const FOR_ACCESS = new Set(["destination", "customers", "delivery"]);
const SIDES = ["cycleway", "cycleway:left", "cycleway:right", "cycleway:both"];
const BIKE_KEYS = ["bicycle", "bicycle:forward", "bicycle:backward"];

const ONE_WAY: ReadonlyMap<string | undefined, number> = new Map(
  Object.entries({
    ...{ yes: FORWARD, true: FORWARD, "1": FORWARD, "-1": BACKWARD, reverse: BACKWARD, reversible: CLOSED },
    ...{ no: BOTH_WAYS, false: BOTH_WAYS, "0": BOTH_WAYS, alternating: BOTH_WAYS },
  }),
);

interface Direction {
  readonly bit: number;
  /** Keys, the most telling first. */
  readonly access: readonly string[];
  readonly maxspeed: readonly string[];
}

export class Rules {
  /** The keys that matter on ways. */
  readonly wayKeys: readonly string[];
  /** The keys that matter on nodes. */
  readonly nodeKeys: readonly string[];
  private readonly access: readonly string[];
  private readonly directions: readonly Direction[];
  private readonly ownOneWay: readonly string[];
  private readonly toll: readonly string[];
  private readonly conditions: readonly string[];
  private readonly limits = new Map<string, number | undefined>();
  /** For a bike: the rules for whoever pushes it. */
  private readonly walker?: Rules;

  constructor(private readonly profile: Profile) {
    const { modes } = profile;
    this.walker = profile.name === "bike" ? new Rules(profileNamed("foot")) : undefined;
    this.access = profile.name === "all" ? [] : [...modes, "access"];
    this.directions = ["forward", "backward"].map((side, i) => ({
      bit: i === 0 ? FORWARD : BACKWARD,
      access: this.access.flatMap((key) => [`${key}:${side}`, key]),
      maxspeed: [`maxspeed:${side}`, "maxspeed", "maxspeed:type"],
    }));
    this.ownOneWay = modes.map((mode) => `oneway:${mode}`);
    this.toll = [...modes.map((mode) => `toll:${mode}`), "toll"];
    const oneWay = modes.includes("vehicle") ? [...this.ownOneWay, "oneway"] : this.ownOneWay;
    this.conditions = [...this.access, ...oneWay].map((key) => `${key}:conditional`);
    this.nodeKeys = ["barrier", "locked", "highway", "amenity", "foot", ...this.access];
    this.wayKeys = [
      ...["highway", "route", "area", "motorroad", "junction", "conveying", "duration", "service"],
      ...["foot", "bicycle", "hgv", "ferry", ...TERRAIN_KEYS],
      ...this.directions.flatMap(({ access, maxspeed }) => [...access, ...maxspeed]),
      ...SIDES.flatMap((side) => [side, `${side}:oneway`]),
      ...[...oneWay, ...this.toll, ...this.conditions, ...(this.walker?.wayKeys ?? [])],
    ];
  }

  /** Undefined if the way is of no use to this profile. */
  passage(tags: Tags): Passage | undefined {
    const route = tags.get("route");
    const kind = route === FERRY || route === "shuttle_train" ? FERRY : (tags.get("highway") ?? "");
    if (!ALL_WAYS.has(kind) || !isPassable(tags, this.profile.name)) return undefined;
    const isArea = tags.get("area") === "yes" && this.profile.modes.includes("vehicle");
    const isOpenByDefault = this.isOpenByDefault(kind, tags);
    const access = this.directions.map(({ access }) => (isArea ? "closed" : accessBy(tags, access, isOpenByDefault)));
    if (access[0] === "closed" && access[1] === "closed") return this.pushing(tags);
    const open = this.openDirections(kind, tags);
    const [forward, backward] = this.directions.map((direction, i) =>
      open & direction.bit && access[i] !== "closed" ? this.speed(kind, tags, direction) : 0,
    );
    if (forward === 0 && backward === 0) return undefined;
    return {
      ...{ kind, forward, backward },
      accessOnly: (access[0] === "accessOnly" ? FORWARD : 0) | (access[1] === "accessOnly" ? BACKWARD : 0),
      duration: kind === FERRY ? durationOf(tags.get("duration") ?? "") : 0,
      toll: (firstOf(tags, this.toll) ?? "no") !== "no",
      isPushed: !!this.walker && kind !== FERRY && (kind === "steps" || tags.get("bicycle") === "dismount"),
      isConditional: firstOf(tags, this.conditions) !== undefined,
    };
  }

  /** Who may pass a node with these tags. */
  nodeAccess(tags: Tags): Access {
    const barrier = tags.get("barrier");
    if (this.profile.name === "all" || (barrier === undefined && !speaksOfTheWay(tags))) return "open";
    const fits = barrier === undefined || this.profile.barriers.has(barrier);
    const access = accessBy(tags, this.access, fits && tags.get("locked") !== "yes");
    return access === "closed" && fits && this.walker && mayBringBike(tags) ? this.walker.nodeAccess(tags) : access;
  }

  private pushing(tags: Tags): Passage | undefined {
    const walk = this.walker && mayBringBike(tags) ? this.walker.passage(tags) : undefined;
    return walk && { ...walk, isPushed: walk.kind !== FERRY };
  }

  private isOpenByDefault(kind: string, tags: Tags): boolean {
    const { name, ways } = this.profile;
    if (name === "all") return true;
    if (name !== "car") return ways.has(kind) && tags.get("motorroad") !== "yes";
    return kind === FERRY ? takesCars(tags) : ways.has(kind) && tags.get("service") !== "emergency_access";
  }

  private openDirections(kind: string, tags: Tags): number {
    const { name } = this.profile;
    if (name === "all") return BOTH_WAYS;
    const own = ONE_WAY.get(firstOf(tags, this.ownOneWay));
    if (own !== undefined) return own;
    if (name === "foot") {
      const conveying = tags.get("conveying");
      return conveying === "forward" ? FORWARD : conveying === "backward" ? BACKWARD : BOTH_WAYS;
    }
    const junction = tags.get("junction");
    const isImplied = kind === "motorway" || junction === "roundabout" || junction === "circular";
    const general = ONE_WAY.get(tags.get("oneway")) ?? (isImplied ? FORWARD : BOTH_WAYS);
    return name === "bike" && general !== BOTH_WAYS ? general | contraflow(tags) : general;
  }

  private speed(kind: string, tags: Tags, direction: Direction): number {
    const { name } = this.profile;
    if (kind === FERRY) return FERRY_SPEED;
    if (kind === "steps") return name === "car" ? 0 : WALKING_SPEED / 2;
    if (name === "foot" || firstOf(tags, direction.access) === "dismount") return WALKING_SPEED;
    const limit = this.limit(firstOf(tags, direction.maxspeed));
    if (name === "bike") return Math.min(CYCLING_SPEED, limit ?? Infinity);
    return limit ?? ROAD_SPEEDS.get(kind) ?? (kind === "track" ? TRACK_SPEED : WALKING_SPEED);
  }

  private limit(value: string | undefined): number | undefined {
    if (value === undefined) return undefined;
    if (!this.limits.has(value)) this.limits.set(value, speedLimit(value));
    return this.limits.get(value);
  }
}

/** The narrowest tag decides. A general `access=yes` opens no footway to cars, and lifts no bollard. */
function accessBy(tags: Tags, keys: readonly string[], isOpenByDefault: boolean): Access {
  for (let i = 0; i < keys.length; i++) {
    const value = tags.get(keys[i]);
    if (value === undefined || value === "unknown") continue;
    const isOwn = !/^(?:access|vehicle)\b/.test(keys[i]) || (tags.get("route") === FERRY && keys[i] !== "access");
    if (!isOpenByDefault && !isOwn) return "closed";
    const parts = listed(value);
    if (parts.some((part) => OPEN.has(part))) return "open";
    return parts.some((part) => FOR_ACCESS.has(part)) ? "accessOnly" : "closed";
  }
  return isOpenByDefault ? "open" : "closed";
}

function mayBringBike(tags: Tags): boolean {
  return accessBy(tags, BIKE_KEYS, true) !== "closed";
}

/** For a ferry that says nothing of cars. One that names only walkers or bikes is taken to carry only those. */
function takesCars(tags: Tags): boolean {
  const allows = (key: string): boolean => accessBy(tags, [key], false) !== "closed";
  const road = tags.get("ferry") ?? "";
  return allows("hgv") || ROAD_SPEEDS.has(road) || !(allows("foot") || allows("bicycle") || ALL_WAYS.has(road));
}

/** The access tags of a crossing are for those who cross, and those of a car park or a toilet are for its users. */
function speaksOfTheWay(tags: Tags): boolean {
  const isCrossing = tags.get("highway") === "crossing";
  return !isCrossing && /^(?:parking_entrance|ferry_terminal|)$/.test(tags.get("amenity") ?? "");
}

/** The directions that a one-way street's cycle lanes add. */
function contraflow(tags: Tags): number {
  let open = accessBy(tags, ["bicycle:backward"], false) === "closed" ? 0 : BACKWARD;
  for (const side of SIDES) {
    const lane = tags.get(side);
    if (lane?.startsWith("opposite")) return BOTH_WAYS;
    if (lane && lane !== "no" && lane !== "separate") open |= ONE_WAY.get(tags.get(`${side}:oneway`)) ?? 0;
  }
  return open;
}
