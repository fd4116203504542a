import { escapeMarkup } from "../core/markup.js";
import { colourOf, stroke } from "../picture/drawing.js";
import type { Scene } from "../picture/scene.js";

const PLOT = { left: 62, right: 378, top: 26, bottom: 150 };

interface Axis {
  readonly ticks: number[];
  readonly place: (value: number) => number;
}

function axis(values: readonly number[], start: number, end: number): Axis {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const span = most - least || 1;
  const power = 10 ** Math.floor(Math.log10(span / 4));
  const fitting = power * ([1, 2, 5].find((factor) => factor * power >= span / 4) ?? 10);
  const step = values.every(Number.isInteger) ? Math.max(1, fitting) : fitting;
  const first = Math.floor(least / step);
  const count = Math.max(1, Math.ceil(most / step) - first);
  return {
    ticks: Array.from({ length: count + 1 }, (_, i) => Number(((first + i) * step).toPrecision(12))),
    place: (value) => start + ((value / step - first) / count) * (end - start),
  };
}

/** The first two objectives of the answers to the chosen one's query, or nothing if there is no trade-off. */
export function drawFront({ answers, objectives }: Scene, chosen: number): string {
  const points = answers.flatMap(({ query, costs, outcome }, index) =>
    query === answers[chosen].query && costs && costs.length > 1 ? [{ index, costs, outcome }] : [],
  );
  if (points.length < 2) return "";
  const { left, right, top, bottom } = PLOT;
  const values = (objective: number): number[] => points.map(({ costs }) => costs[objective]);
  const [x, y] = [axis(values(0), left, right), axis(values(1), bottom, top)];
  const text = (atX: number, atY: number, anchor: string, words: unknown): string =>
    `<text x="${atX}" y="${atY}" text-anchor="${anchor}">${escapeMarkup(String(words))}</text>`;
  const parts = [
    ...x.ticks.map(
      (at) => stroke(`M${x.place(at)} ${top}V${bottom}`, "#eceef0", 1) + text(x.place(at), bottom + 19, "middle", at),
    ),
    ...y.ticks.map(
      (at) => stroke(`M${left} ${y.place(at)}H${right}`, "#eceef0", 1) + text(left - 12, y.place(at) + 4, "end", at),
    ),
    text(right, bottom + 35, "end", `${objectives[0] ?? "first objective"} →`),
    text(18, top - 14, "start", `↑ ${objectives[1] ?? "second objective"}`),
    ...points.map(({ index, costs, outcome }) => {
      const look = `r="${index === chosen ? 8 : 5.5}" fill="${colourOf(index)}" stroke="${index === chosen ? "#222" : "#fff"}"`;
      const centre = `cx="${x.place(costs[0])}" cy="${y.place(costs[1])}"`;
      return `<circle data-answer="${index}" ${centre} ${look} stroke-width="2"><title>${escapeMarkup(outcome)}</title></circle>`;
    }),
  ];
  return `<h2>Trade-off</h2><svg viewBox="0 0 400 196" role="img" aria-label="Trade-off plot">${parts.join("")}</svg>`;
}
