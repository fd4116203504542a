/** How long an edge takes, by the time of departure: linear between points and constant outside them. */
export class Profile {
  readonly quickest: number;
  /** The earliest arrival when leaving at point i or later. */
  private readonly soonest: readonly number[];

  constructor(
    private readonly times: readonly number[],
    private readonly durations: readonly number[],
  ) {
    const soonest = times.map((time, i) => time + durations[i]);
    for (let i = soonest.length - 2; i >= 0; i--) soonest[i] = Math.min(soonest[i], soonest[i + 1]);
    this.soonest = soonest;
    this.quickest = durations.reduce((a, b) => Math.min(a, b));
  }

  /** Waiting is allowed, so being ready later never means arriving sooner. */
  arrival(ready: number): number {
    const { times, durations } = this;
    let [next, end] = [0, times.length];
    while (next < end) {
      const middle = (next + end) >> 1;
      if (times[middle] <= ready) next = middle + 1;
      else end = middle;
    }
    if (next === times.length) return ready + durations[next - 1];
    if (next === 0) return Math.min(ready + durations[0], this.soonest[0]);
    const change =
      ((durations[next] - durations[next - 1]) * (ready - times[next - 1])) / (times[next] - times[next - 1]);
    return Math.min(ready + Math.max(0, durations[next - 1] + change), this.soonest[next]);
  }
}

const NUMBER = String.raw`[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?`;
const POINT = new RegExp(`^(${NUMBER}):(${NUMBER})$`);

/** Gives the cause if the text is no profile. */
export function parseProfile(text: string): Profile | string {
  const [times, durations]: number[][] = [[], []];
  for (const point of text.trim().split(/\s+/)) {
    const [, time, duration] = (POINT.exec(point) ?? []).map(Number);
    if (!Number.isFinite(time + duration))
      return `has ${point ? JSON.stringify(point) : "no points"}, expected points such as "0:10 480:25"`;
    if (duration < 0) return `has the negative duration ${duration}`;
    if (time <= (times.at(-1) ?? -Infinity))
      return `has the time ${time} after ${times.at(-1)}; list the points in order of time, each once`;
    times.push(time);
    durations.push(duration);
  }
  return new Profile(times, durations);
}
