// Speed limits and durations as mappers write them. Speeds are in km/h.
import { KNOT, MPH } from "../../graph/quantities.js";
import { listed, WALKING_SPEED } from "./profiles.js";

const UNLIMITED = 130;

/** Limits by zone: first those of countries that differ from the usual. */
const ZONES: ReadonlyMap<string, number> = new Map(
  Object.entries({
    ...{ "at:rural": 100, "de:rural": 100, "ch:rural": 80, "dk:rural": 80, "fi:rural": 80, "fr:rural": 80 },
    ...{ "nl:rural": 80, "no:rural": 80, "se:rural": 70, "ru:urban": 60, "by:urban": 60, "ru:motorway": 110 },
    ...{ "be:motorway": 120, "ch:motorway": 120, "es:motorway": 120, "pt:motorway": 120, "pl:motorway": 140 },
    ...{ "gb:motorway": 70 * MPH, "uk:motorway": 70 * MPH, "at:living_street": 5, "de:living_street": 7 },
    ...{ nsl_single: 60 * MPH, nsl_dual: 70 * MPH, nsl_restricted: 30 * MPH },
    ...{ urban: 50, rural: 90, trunk: 100, motorway: 130, living_street: 20, bicycle_road: 30, walk: WALKING_SPEED },
  }),
);

/** The lowest limit that a `maxspeed` value names; undefined if it names none, as "signals" does. */
export function speedLimit(value: string): number | undefined {
  const limits = listed(value.toLowerCase()).map(oneLimit);
  const lowest = Math.min(...limits.filter((limit) => limit > 0));
  return lowest < Infinity ? lowest : undefined;
}

function oneLimit(text: string): number {
  const [, number, unit] = /^(\d+(?:\.\d+)?)\s*(mph|knots|km\/h|kmh|kph)?$/.exec(text) ?? [];
  if (number) return Number(number) * (unit === "mph" ? MPH : unit === "knots" ? KNOT : 1);
  if (text === "none") return UNLIMITED;
  const [, country, zoned] = /^([a-z-]+):(?:zone:?)?(\d+)$/.exec(text) ?? [];
  if (zoned) return Number(zoned) * (/^(?:gb|uk|us)\b/.test(country) ? MPH : 1);
  return ZONES.get(text) ?? ZONES.get(text.slice(text.indexOf(":") + 1)) ?? 0;
}

/** Seconds, from `mm`, `hh:mm`, `hh:mm:ss` or ISO 8601's `PT1H30M`; 0 if it is none of these. */
export function durationOf(value: string): number {
  if (/^\d+$/.test(value)) return 60 * Number(value);
  const [, hours = 0, minutes = 0, seconds = 0] =
    /^(\d+):(\d\d?)(?::(\d\d?))?$/.exec(value) ?? /^PT(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)S)?$/.exec(value) ?? [];
  return 3600 * Number(hours) + 60 * Number(minutes) + Number(seconds);
}
