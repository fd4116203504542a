import type { Label, Spot } from "./scene.js";

/** The places where a name could be written along a line. */
export function labelsAlong(line: readonly Spot[], text: string): Required<Omit<Label, "size">>[] {
  return straightRuns(line).flatMap(([[x0, y0], [x, y]]) => {
    const length = Math.round(Math.hypot(x - x0, y - y0));
    const at: Spot = [Math.round((x0 + x) / 2), Math.round((y0 + y) / 2)];
    const degrees = Math.round((Math.atan((y - y0) / (x - x0)) * 180) / Math.PI);
    return text && length > 0 ? { text, at, along: { degrees, length } } : [];
  });
}

/** The ends of the stretches of a line that are straight enough to write along. */
function straightRuns(line: readonly Spot[]): [Spot, Spot][] {
  const distance = (a: number, b: number): number => Math.hypot(line[a][0] - line[b][0], line[a][1] - line[b][1]);
  const runs: [Spot, Spot][] = [];
  let [first, length] = [0, 0];
  for (let i = 1; i < line.length; i++) {
    length += distance(i - 1, i);
    if (length <= 1.01 * distance(first, i)) continue;
    runs.push([line[first], line[i - 1]]);
    [first, length] = [i - 1, distance(i - 1, i)];
  }
  return [...runs, [line[first], line[line.length - 1]]];
}
