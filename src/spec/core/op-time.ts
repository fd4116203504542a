// Operators on profiles: durations that depend on the time of departure, where leaving later never arrives sooner.
import { type Code, type CodeWriter, invoke, member } from "./code.js";
import type { Expr, TimeOp } from "./core.js";
import { BOTH, UP } from "./direction.js";
import { interval } from "./interval.js";
import { add } from "./op-arithmetic.js";
import { type Family, nodeMaker } from "./operator.js";

export const TIME: Family<TimeOp> = {
  /** The time of arrival by a profile, from a time of departure. */
  arrival: {
    range: ({ args: [, time] }, ranges) => interval(ranges.of(time).lo, Infinity),
    directions: () => [BOTH, UP],
    relax({ args: [profile, time] }, side, { bound, isKnown }) {
      if (side === "hi") return undefined;
      return isKnown(profile) ? add(bound(time, side), quickest(profile)) : bound(time, side);
    },
    movement: ({ args: [, time] }, of, ranges) => of(time, ranges) | UP,
    gain({ args: [profile, time] }, of) {
      const before = of(time);
      return before && add(before, quickest(profile));
    },
    caps: (_, cap) => [Infinity, cap],
    code: ({ args: [profile, time] }, writer) => invoke(member(parsed(profile, writer), "arrival"), writer.of(time)),
  },
  /** A profile's least duration. */
  quickest: {
    range: () => interval(0, Number.MAX_VALUE),
    code: ({ args: [profile] }, writer) => member(parsed(profile, writer), "quickest"),
  },
  /** The same between two times. */
  quickestWithin: {
    range: () => interval(0, Number.MAX_VALUE),
    code: ({ args: [profile, ...times] }, writer) =>
      invoke(member(parsed(profile, writer), "quickestWithin"), ...times.map(writer.of)),
  },
};

const node = nodeMaker(TIME);

function quickest(profile: Expr): Expr {
  return node("quickest", "real", [profile]);
}

/** Profiles are parsed when first used, and found again by their code if they come from a column. */
function parsed(text: Expr, writer: CodeWriter): Code {
  if (text.op !== "decode")
    return invoke(writer.shared("profileOf", "runtime.profilesByText()"), writer.of(text), writer.arc);
  const profiles = writer.shared(
    `${writer.columnName(text)}_profile`,
    `runtime.profilesByCode(${writer.column(text, "dictionary").text})`,
  );
  return invoke(profiles, writer.of(text.args[0]), writer.arc);
}
