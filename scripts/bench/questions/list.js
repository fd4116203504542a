// The everyday questions. native/questions has a peer of the same name for each, which also draws its parameters.

// A batch has `count` queries. With an index it is repeated `rounds` times, or it would be lost in the start-up.
const FIXED = { count: 120, rounds: 25 };
const VARYING = { count: 120, rounds: 3 };
const HARD = { count: 14, rounds: 2 };

const QUICKEST = "minimize sum(e.time)";
const CLOCK = "real clock(v) = $leave; clock(x -e-> v) = arrival(e.profile, clock(x));";
const ints = (...names) => names.map((name) => `param ${name}: int;`).join(" ");

/** `spent` goes up by `use` on each edge and then becomes `after`. It may never pass the parameter `most`. */
const neverAbove = (most, use, after) => `${ints(most)}
  ${QUICKEST} s.t. holds(x) where
  int spent(v) = 0; spent(x -e-> v) = ${after(`spent(x) + ${use}`)};
  bool holds(v) = true; holds(x -e-> v) = spent(x) + ${use} <= $${most} && holds(x);`;
const clamped = (level) => `max(${level}, 0)`;
const resetAt = (amenity, level) => `if v.amenity != "${amenity}" then ${level} else 0`;

export const QUESTIONS = {
  "turn-bans": { ...FIXED, hasBans: true, spec: "minimize sum(e.seconds)" },
  safest: { ...FIXED, spec: "maximize product(e.safety)" },
  "fewest-tolls-then-time": { ...FIXED, spec: "minimize sum(e.toll), sum(e.time)" },
  errands: { ...FIXED, count: 40, spec: `${QUICKEST} s.t. matches(v.amenity, ".* bank .* market .* charger .*")` },
  "stops-in-order": { ...FIXED, count: 40, spec: `param stops: vertices; ${QUICKEST} s.t. visitsInOrder($stops)` },
  "ten-stops": { ...FIXED, count: 6, spec: `param stops: vertices; ${QUICKEST} s.t. visits($stops)` },
  truck: { ...VARYING, spec: `param height: real; ${QUICKEST} s.t. !any((e.clearance ?? 10) < $height)` },
  "value-of-time": { ...VARYING, spec: `${ints("worth")} minimize sum(e.time) + $worth * sum(e.toll)` },
  closures: { ...VARYING, spec: `param closed: edges; ${QUICKEST} s.t. !any(e in $closed)` },
  "avoid-area": {
    ...VARYING,
    count: 80,
    spec: `param left: real; param right: real; param bottom: real; param top: real;
      ${QUICKEST} s.t. !any($left <= v.lon && v.lon <= $right && $bottom <= v.lat && v.lat <= $top)`,
  },
  "rush-hour": { ...VARYING, count: 40, spec: `${ints("leave")} minimize clock(x) where ${CLOCK}` },
  "toll-budget": { ...HARD, spec: `${ints("purse")} ${QUICKEST} s.t. sum(e.toll) <= $purse` },
  "bans-and-budget": {
    ...HARD,
    hasBans: true,
    spec: `${ints("purse")} minimize sum(e.seconds) s.t. sum(e.toll) <= $purse`,
  },
  "two-budgets": {
    ...HARD,
    spec: `${ints("reach", "purse")} ${QUICKEST} s.t. sum(e.dist) <= $reach && sum(e.toll) <= $purse`,
  },
  "three-budgets": {
    ...HARD,
    spec: `${ints("reach", "purse", "ascent")}
      ${QUICKEST} s.t. sum(e.dist) <= $reach && sum(e.toll) <= $purse && sum(e.climb) <= $ascent`,
  },
  "safest-in-time": { ...HARD, spec: `${ints("allowed")} maximize product(e.safety) s.t. sum(e.time) <= $allowed` },
  alternative: {
    ...HARD,
    spec: `param usual: edges; ${ints("common")} ${QUICKEST} s.t. sum(if e in $usual then e.dist else 0) <= $common`,
  },
  "stops-and-budget": {
    ...HARD,
    count: 4,
    spec: `param pickup: vertex; param depot: vertex; ${ints("purse")}
      ${QUICKEST} s.t. sum(e.toll) <= $purse && any(v == $pickup) && any(v == $depot)`,
  },
  "energy-budget": { ...HARD, spec: `${ints("capacity")} ${QUICKEST} s.t. sum(e.energy) <= $capacity` },
  battery: { ...HARD, spec: neverAbove("capacity", "e.energy", clamped) },
  charging: { ...HARD, spec: neverAbove("capacity", "e.energy", (level) => resetAt("charger", clamped(level))) },
  "rest-breaks": { ...HARD, spec: neverAbove("stint", "e.time", (level) => resetAt("layby", level)) },
  "rush-hour-tolls": {
    ...HARD,
    count: 6,
    spec: `${ints("leave", "purse")} minimize clock(x) s.t. sum(e.toll) <= $purse where ${CLOCK}`,
  },
  "cheapest-by-deadline": {
    ...HARD,
    count: 10,
    spec: `${ints("leave", "due")} minimize sum(e.toll) s.t. clock(x) <= $due where ${CLOCK}`,
  },
};
