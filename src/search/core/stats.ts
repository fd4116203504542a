import type { SearchStats } from "./answers.js";

export function emptyStats(): SearchStats {
  return { searches: 0, labels: 0, engines: {}, unindexed: {} };
}

export function addCount(counts: Record<string, number>, name: string, count: number): void {
  counts[name] = (counts[name] ?? 0) + count;
}

export function addStats(total: SearchStats, more: SearchStats): void {
  total.searches += more.searches;
  total.labels += more.labels;
  for (const kind of ["engines", "unindexed"] as const)
    for (const [name, count] of Object.entries(more[kind])) addCount(total[kind], name, count);
}

/** The totals so far, which then start again from nothing. */
export function takeStats(stats: SearchStats): SearchStats {
  const taken = { ...stats };
  Object.assign(stats, emptyStats());
  return taken;
}
