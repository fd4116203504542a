import { crc32 } from "node:zlib";
import { SPEED_UPS } from "../../plan/derivation/speed-ups.js";
import { type Plan, planIdentity } from "../../plan/plan.js";
import type { LocatedPairs } from "../queries/located-pairs.js";
import type { QueryRow } from "../queries/rows.js";
import type { Job } from "../run/tasks.js";

/** Digests of all that decides a batch's bytes, beside its queries. */
export type Identity = Readonly<Record<(typeof IDENTITY_PARTS)[number], string>>;

export const IDENTITY_PARTS = ["graph", "plan", "index", "flags"] as const;

type Deciding = Pick<Job, "solver"> & Partial<Omit<Job, "style">> & { readonly style: object };

export function identityOf(plan: Plan, job: Deciding): Identity {
  const { style, solver, defines = new Map(), reachable, printPaths, snap, maxSnap, nearest } = job;
  const snapping = snap === "edge" || maxSnap !== undefined ? [snap, maxSnap] : [];
  const { index, ...limits } = solver;
  const digest = (...parts: unknown[]): string => hex(crc32(JSON.stringify(parts)));
  const without = SPEED_UPS.filter((name) => plan.options.without?.includes(name));
  return {
    graph: plan.schema.fingerprint,
    plan: digest(planIdentity(plan)),
    index: index ? digest(index.key, [...index.hierarchies.keys()]) : "none",
    flags: digest(
      style,
      limits,
      [...defines].sort(),
      !!reachable,
      printPaths,
      without,
      ...snapping,
      ...(nearest ? [{ nearest }] : []),
    ),
  };
}

/** Goes on from `sum`, so it does not matter how the rows were cut into runs. */
export function checksumOfRows(rows: readonly QueryRow[], sum = 0): number {
  return rows.length === 0 ? sum : crc32(`${JSON.stringify(rows).slice(1, -1)},`, sum);
}

export function checksumOfPairs({ sources, targets, sourceEnds, targetEnds }: LocatedPairs): number {
  const sum = crc32(targets, crc32(sources, sources.length));
  return (sourceEnds ?? targetEnds) ? crc32(JSON.stringify([sourceEnds, targetEnds]), sum) : sum;
}

export function hex(checksum: number): string {
  return checksum.toString(16).padStart(8, "0");
}
