// What a way's ground allows, whatever the law does.
import type { OsmProfile } from "../core/options.js";
import { listed, type Tags } from "./profiles.js";

export const TERRAIN_KEYS = ["smoothness", "sac_scale", "impassable", "status"];

/** The values of `sac_scale` from T1 to T6. */
const GRADES = [
  "hiking",
  "mountain_hiking",
  "demanding_mountain_hiking",
  "alpine_hiking",
  "demanding_alpine_hiking",
  "difficult_alpine_hiking",
];
const HARDEST_GRADE = { car: Infinity, bike: 1, foot: 3 };

export function isPassable(tags: Tags, profile: OsmProfile): boolean {
  if (profile === "all") return true;
  if (tags.get("impassable") === "yes" || tags.get("status") === "impassable") return false;
  if (profile !== "foot" && tags.get("smoothness") === "impassable") return false;
  const scale = tags.get("sac_scale");
  return scale === undefined || listed(scale).every((value) => gradeOf(value) <= HARDEST_GRADE[profile]);
}

/** 0 for `strolling`, and for what is no grade. */
function gradeOf(value: string): number {
  return /^T[1-6]/i.test(value) ? Number(value[1]) : GRADES.indexOf(value) + 1;
}
