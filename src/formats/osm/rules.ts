// What the tags of a way or a node mean for one profile.
import { ALL_WAYS, FERRY, firstOf, listed, ROAD_SPEEDS, WALKING_SPEED, type Profile, type Tags } from "./profiles.js";
import { durationOf, speedLimit } from "./speeds.js";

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
  /** Whether its access or direction changes with time, weight or weather. */
  readonly isConditional: boolean;
}

export type Access = "open" | "accessOnly" | "closed";

const CYCLING_SPEED = 15;
const TRACK_SPEED = 15;
const FERRY_SPEED = 20;
const OPEN = new Set(["yes", "designated", "official", "permissive", "discouraged", "dismount"]);
const FOR_ACCESS = new Set(["destination", "customers", "delivery"]);
const SIDES = ["cycleway", "cycleway:left", "cycleway:right", "cycleway:both"];

/** Bits for the directions of a way. */
const [FORWARD, BACKWARD, BOTH] = [1, 2, 3];
const ONE_WAY: ReadonlyMap<string | undefined, number> = new Map(
  Object.entries({
    ...{ yes: FORWARD, true: FORWARD, "1": FORWARD, "-1": BACKWARD, reverse: BACKWARD, reversible: 0 },
    ...{ no: BOTH, false: BOTH, "0": BOTH, alternating: BOTH },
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

  constructor(private readonly profile: Profile) {
    const { modes } = profile;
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
    this.nodeKeys = ["barrier", "locked", ...this.access];
    this.wayKeys = [
      ...["highway", "route", "area", "motorroad", "junction", "conveying", "duration"],
      ...this.directions.flatMap(({ access, maxspeed }) => [...access, ...maxspeed]),
      ...SIDES.flatMap((side) => [side, `${side}:oneway`]),
      ...[...oneWay, ...this.toll, ...this.conditions],
    ];
  }

  /** Undefined if the way is of no use to this profile. */
  passage(tags: Tags): Passage | undefined {
    const route = tags.get("route");
    const kind = route === FERRY || route === "shuttle_train" ? FERRY : (tags.get("highway") ?? "");
    if (!ALL_WAYS.has(kind)) return undefined;
    if (tags.get("area") === "yes" && this.profile.modes.includes("vehicle")) return undefined;
    const open = this.openDirections(kind, tags);
    const forward = open & FORWARD ? this.speed(kind, tags, this.directions[0]) : 0;
    const backward = open & BACKWARD ? this.speed(kind, tags, this.directions[1]) : 0;
    if (forward === 0 && backward === 0) return undefined;
    const duration = kind === FERRY ? durationOf(tags.get("duration") ?? "") : 0;
    const toll = (firstOf(tags, this.toll) ?? "no") !== "no";
    const accessOnly = this.directions.reduce(
      (bits, { bit, access }) => (this.accessBy(tags, access, true) === "accessOnly" ? bits | bit : bits),
      0,
    );
    return {
      kind,
      forward,
      backward,
      accessOnly,
      duration,
      toll,
      isConditional: firstOf(tags, this.conditions) !== undefined,
    };
  }

  /** Who may pass a node with these tags. */
  nodeAccess(tags: Tags): Access {
    const barrier = tags.get("barrier");
    if (barrier === undefined || this.profile.name === "all") return "open";
    return this.accessBy(tags, this.access, this.profile.barriers.has(barrier) && tags.get("locked") !== "yes");
  }

  /** The narrowest tag decides. A general `access=yes` opens no footway to cars, and lifts no bollard. */
  private accessBy(tags: Tags, keys: readonly string[], isOpenByDefault: boolean): Access {
    for (let i = 0; i < keys.length; i++) {
      const value = tags.get(keys[i]);
      if (value === undefined || value === "unknown") continue;
      const isOwn = !/^(?:access|vehicle)\b/.test(keys[i]) || (tags.get("route") === FERRY && keys[i] !== "access");
      if (!isOpenByDefault && !isOwn) return "closed";
      const parts = listed(value);
      return parts.some((part) => OPEN.has(part))
        ? "open"
        : parts.some((part) => FOR_ACCESS.has(part))
          ? "accessOnly"
          : "closed";
    }
    return isOpenByDefault ? "open" : "closed";
  }

  private openDirections(kind: string, tags: Tags): number {
    const { name } = this.profile;
    if (name === "all") return BOTH;
    const own = ONE_WAY.get(firstOf(tags, this.ownOneWay));
    if (own !== undefined) return own;
    if (name === "foot") {
      const conveying = tags.get("conveying");
      return conveying === "forward" ? FORWARD : conveying === "backward" ? BACKWARD : BOTH;
    }
    const junction = tags.get("junction");
    const isImplied = kind === "motorway" || junction === "roundabout" || junction === "circular";
    const general = ONE_WAY.get(tags.get("oneway")) ?? (isImplied ? FORWARD : BOTH);
    return name === "bike" && general !== BOTH ? general | contraflow(tags) : general;
  }

  private speed(kind: string, tags: Tags, direction: Direction): number {
    const { name, ways } = this.profile;
    const isForMotors = tags.get("motorroad") === "yes" && (name === "bike" || name === "foot");
    if (this.accessBy(tags, direction.access, ways.has(kind) && !isForMotors) === "closed") return 0;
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

/** The directions that a one-way street's cycle lanes add. */
function contraflow(tags: Tags): number {
  let open = OPEN.has(tags.get("bicycle:backward") ?? "") ? BACKWARD : 0;
  for (const side of SIDES) {
    const lane = tags.get(side);
    if (lane?.startsWith("opposite")) return BOTH;
    if (lane && lane !== "no" && lane !== "separate") open |= ONE_WAY.get(tags.get(`${side}:oneway`)) ?? 0;
  }
  return open;
}
