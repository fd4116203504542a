// What each kind of traveller may use where no tag says otherwise. opq-osm(7) lists the same.
import type { OsmProfile } from "../core/options.js";

export type Tags = ReadonlyMap<string, string>;

export interface Profile {
  readonly name: OsmProfile;
  /** The classes of transport that it belongs to, the narrowest first. */
  readonly modes: readonly string[];
  /** The kinds of way that are open to it: values of `highway`, and "ferry". */
  readonly ways: ReadonlySet<string>;
  /** The values of `barrier` that it passes. */
  readonly barriers: ReadonlySet<string>;
}

export const WALKING_SPEED = 5;
export const FERRY = "ferry";
/** The column that says where a bike is pushed. */
export const PUSHED = "pushed";

const words = (text: string): string[] => text.split(" ");

/** In km/h, for a car, where no limit is tagged. */
export const ROAD_SPEEDS: ReadonlyMap<string, number> = new Map(
  Object.entries({
    ...{ motorway: 110, trunk: 85, primary: 65, secondary: 55, tertiary: 45 },
    ...{ motorway_link: 60, trunk_link: 50, primary_link: 40, secondary_link: 35, tertiary_link: 30 },
    ...{ unclassified: 35, residential: 30, road: 30, service: 15, living_street: 10 },
  }),
);

const ROADS = [...ROAD_SPEEDS.keys()];
const SHARED = [...ROADS.filter((kind) => !kind.startsWith("motorway")), ...words("track path ferry")];
const FOR_WALKERS = words("footway pedestrian steps corridor platform elevator");

/** Every kind of way that exists on the ground and leads somewhere. */
export const ALL_WAYS: ReadonlySet<string> = new Set([
  ...ROADS,
  ...SHARED,
  ...FOR_WALKERS,
  ...words("cycleway bridleway busway"),
]);

const OPENINGS = words(
  "no entrance gate lift_gate swing_gate sliding_gate toll_booth border_control cattle_grid height_restrictor " +
    "sally_port arch bump_gate kerb",
);
const CAR_STOPS = words(
  "bollard block chain cycle_barrier motorcycle_barrier bus_trap sump_buster jersey_barrier planter bar log rope " +
    "wicket_gate hampshire_gate",
);
const WALKERS_GATES = words("stile kissing_gate turnstile full-height_turnstile horse_stile");

const profile = (name: OsmProfile, modes: string[], ways: Iterable<string>, barriers: string[]): Profile => ({
  name,
  modes,
  ways: new Set(ways),
  barriers: new Set(barriers),
});

export function profileNamed(name: OsmProfile): Profile {
  if (name === "car") return profile(name, ["motorcar", "motor_vehicle", "vehicle"], ROADS, OPENINGS);
  if (name === "bike")
    return profile(name, ["bicycle", "vehicle"], [...SHARED, "cycleway"], [...OPENINGS, ...CAR_STOPS]);
  if (name === "all") return profile(name, [], ALL_WAYS, []);
  return profile(name, ["foot"], [...SHARED, ...FOR_WALKERS], [...OPENINGS, ...CAR_STOPS, ...WALKERS_GATES]);
}

/** The value of the first of these keys that is tagged. */
export function firstOf(tags: Tags, keys: readonly string[]): string | undefined {
  for (let i = 0; i < keys.length; i++) {
    const value = tags.get(keys[i]);
    if (value !== undefined) return value;
  }
  return undefined;
}

export function listed(value: string): string[] {
  return value.split(";").map((part) => part.trim());
}
