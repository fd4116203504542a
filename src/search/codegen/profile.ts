/** The numbers of each point: its time, its duration, and the earliest arrival when leaving then or later. */
const TIME = 0;
const DURATION = 1;
const SOONEST = 2;
const POINT_SIZE = 3;

/** How long an edge takes, by the time of departure: linear between points and constant outside them. */
export class Profile {
  readonly quickest: number;
  /** In one array, since a search meets each profile cold. */
  private readonly points: readonly number[];

  constructor(times: readonly number[], durations: readonly number[]) {
    const points = new Array<number>(POINT_SIZE * times.length).fill(0.5);
    let [soonest, quickest] = [Infinity, Infinity];
    for (let i = times.length - 1; i >= 0; i--) {
      points[POINT_SIZE * i + TIME] = times[i];
      points[POINT_SIZE * i + DURATION] = durations[i];
      points[POINT_SIZE * i + SOONEST] = soonest = Math.min(soonest, times[i] + durations[i]);
      quickest = Math.min(quickest, durations[i]);
    }
    this.points = points;
    this.quickest = quickest;
  }

  times(): number[] {
    return this.points.filter((_, i) => i % POINT_SIZE === TIME);
  }

  /** Waiting is allowed, so being ready later never means arriving sooner. */
  arrival(ready: number): number {
    const next = this.pointAfter(ready);
    const arrival = ready + this.durationBefore(next, ready);
    return next === this.points.length ? arrival : Math.min(arrival, this.points[next + SOONEST]);
  }

  quickestWithin(earliest: number, latest: number): number {
    const { points } = this;
    let next = this.pointAfter(earliest);
    let least = this.durationBefore(next, earliest);
    for (; next < points.length && points[next] <= latest; next += POINT_SIZE)
      least = Math.min(least, points[next + DURATION]);
    return latest > earliest ? Math.min(least, this.durationBefore(next, latest)) : least;
  }

  private pointAfter(time: number): number {
    const { points } = this;
    let next = 0;
    for (let end = (points.length / POINT_SIZE) | 0; next < end;) {
      const middle = (next + end) >> 1;
      if (points[POINT_SIZE * middle] <= time) next = middle + 1;
      else end = middle;
    }
    return POINT_SIZE * next;
  }

  private durationBefore(next: number, time: number): number {
    const { points } = this;
    const last = next - POINT_SIZE;
    if (next === 0 || next === points.length) return points[Math.max(0, last) + DURATION];
    const rise = points[next + DURATION] - points[last + DURATION];
    return Math.max(0, points[last + DURATION] + (rise * (time - points[last])) / (points[next] - points[last]));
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
