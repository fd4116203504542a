// SVG markup for a scene, shared by the SVG file and the page's script.
import { escapeMarkup } from "../markup.js";
import type { Label, Scene, SceneAnswer, Spot } from "./scene.js";
import { labelsAlong } from "./street-names.js";

/** A spot is drawn at `x + scale * spot[0]`, `y + scale * spot[1]`, in a window of this many pixels. */
export interface View {
  readonly x: number;
  readonly y: number;
  readonly scale: number;
  readonly width: number;
  readonly height: number;
}

export const LAND = "#f4f2ec";
export const FONT = "system-ui, 'Segoe UI', Helvetica, Arial, sans-serif";
const ROUTE_COLOURS = ["#1a63d8", "#c2378f", "#0b8a7a", "#7a4fd1", "#c75300", "#5c7a00"];
const ROAD_STYLES = [
  { colour: "#d6d2c6", width: 0.8 },
  { colour: "#c4c0b5", width: 1.2 },
  { colour: "#b0aca1", width: 1.9 },
  { colour: "#e6c383", width: 2.6 },
];
const HALO = `stroke="${LAND}" stroke-width="3" stroke-linejoin="round" paint-order="stroke"`;
const LETTER_WIDTH = 6.2;
const LABEL_CELL = 14;
const NAME_REPEATS_AFTER = 320;

const tenths = (value: number): number => Math.round(value * 10) / 10;
const onScreen = ({ x, y, scale }: View, at: Spot): Spot => [tenths(x + scale * at[0]), tenths(y + scale * at[1])];
const cellAt = (x: number, y: number): string => `${Math.floor(x / LABEL_CELL)} ${Math.floor(y / LABEL_CELL)}`;

export const colourOf = (answer: number): string => ROUTE_COLOURS[answer % ROUTE_COLOURS.length];
export const transformOf = ({ x, y, scale }: View): string => `translate(${x} ${y}) scale(${scale})`;

export function pathData(lines: readonly (readonly Spot[])[]): string {
  return lines.map((line) => `M${line.join(" ")}`).join("");
}

export function stroke(data: string, colour: string, width: number, more = ""): string {
  const round = 'fill="none" stroke-linecap="round" stroke-linejoin="round"';
  return data && `<path ${round} stroke="${colour}" stroke-width="${tenths(width)}" ${more} d="${data}"/>\n`;
}

/** `pixel` is the width of a pixel in the units that strokes are measured in. */
export function drawRoads({ roads }: Scene, pixel: number): string {
  return roads.map((data, i) => stroke(data, ROAD_STYLES[i].colour, ROAD_STYLES[i].width * pixel)).join("");
}

export function drawRoute({ legs }: SceneAnswer, colour: string, width: number, more = ""): string {
  const data = pathData(legs.map(({ line }) => line));
  return stroke(data, "#fff", width * 1.6, more) + stroke(data, colour, width, more);
}

/** What keeps its size at every zoom: names, the marks at the answers' ends, the scale bar and the credit. */
export function drawOverlay(scene: Scene, answers: readonly SceneAnswer[], view: View): string {
  const marks = answers.flatMap(({ ends }) =>
    ends ? [mark(onScreen(view, ends[1]), "B", "#cf2e2e"), mark(onScreen(view, ends[0]), "A", "#17803d")] : [],
  );
  const credit = `<text x="${view.width - 8}" y="${view.height - 8}" text-anchor="end" font-size="11" fill="#555" ${HALO}>${scene.credit}</text>\n`;
  const legs = scene.isStreetMap ? answers.flatMap((answer) => answer.legs) : [];
  const own = legs.flatMap(({ line, name }) => labelsAlong(line, name)).sort((a, b) => b.along.length - a.along.length);
  return (
    drawLabels(own, scene.labels, cellsOfPaths(answers, view), view) +
    [...new Set(marks)].join("") +
    scaleBar(scene, view) +
    credit
  );
}

function mark([x, y]: Spot, letter: string, colour: string): string {
  const pin = `<path d="M0 0C-3-8-11-12-11-21a11 11 0 0 1 22 0C11-12 3-8 0 0Z" fill="${colour}" stroke="#fff" stroke-width="1.5"/>`;
  const text = `<text y="-16.5" text-anchor="middle" font-size="12" font-weight="700" fill="#fff">${letter}</text>`;
  return `<g class="mark" transform="translate(${x} ${y})">${pin}${text}</g>\n`;
}

function scaleBar({ metresPerUnit }: Scene, { scale, height }: View): string {
  if (!metresPerUnit) return "";
  const most = (140 * metresPerUnit) / scale;
  const power = 10 ** Math.floor(Math.log10(most));
  const length = power * ([5, 2].find((step) => step * power <= most) ?? 1);
  const bar = stroke(`M14 ${height - 18}v6h${tenths((length * scale) / metresPerUnit)}v-6`, "#444", 1.5);
  const text = length >= 1000 ? `${length / 1000} km` : `${Number(length.toPrecision(1))} m`;
  return `${bar}<text class="scale" x="20" y="${height - 18}" font-size="11" fill="#333" ${HALO}>${text}</text>\n`;
}

/** Draws each label that has room, in order. The paths' own streets come first, and others keep off the paths. */
function drawLabels(own: readonly Label[], others: readonly Label[], paths: ReadonlySet<string>, view: View): string {
  const taken = new Set<string>();
  const streets = new Map<string, Spot[]>();
  const drawn = [...own, ...others].map(({ text, at, along }, index) => {
    const isOwn = index < own.length;
    const [x, y] = onScreen(view, at);
    const width = text.length * LETTER_WIDTH;
    if (x < 0 || y < 0 || x > view.width || y > view.height) return "";
    const earlier = streets.get(text) ?? [];
    const isRepeat = earlier.some((spot) => Math.hypot(spot[0] - x, spot[1] - y) < NAME_REPEATS_AFTER);
    if (along && (isRepeat || along.length * view.scale < width * (isOwn ? 0.45 : 0.6))) return "";
    const dot = along ? "" : `<circle cx="${x}" cy="${y}" r="3.5" fill="#fff" stroke="#555" stroke-width="1.5"/>`;
    const cells = cellsUnder([x, along ? y : y + 14], width, along?.degrees ?? 0, isOwn ? 13 : -5);
    if (cells.some((cell) => taken.has(cell) || (along && !isOwn && paths.has(cell)))) return dot;
    for (const cell of cells) taken.add(cell);
    streets.set(text, [...earlier, [x, y]]);
    const street = isOwn ? 'y="17" font-size="11.5" fill="#14305e"' : 'y="-5" font-size="11" fill="#6a675e"';
    const look = along ? street : 'y="19" font-size="13" fill="#222"';
    const place = `transform="translate(${x} ${y}) rotate(${along?.degrees ?? 0})"`;
    return `${dot}<text ${place} ${look} text-anchor="middle" ${HALO}>${escapeMarkup(text)}</text>\n`;
  });
  return drawn.join("");
}

function cellsUnder([x, y]: Spot, width: number, degrees: number, below: number): string[] {
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  const cells: string[] = [];
  for (let step = -width / 2; step <= width / 2; step += LABEL_CELL / 2) {
    for (const side of [below - 7, below, below + 7]) {
      cells.push(cellAt(x + step * cos - side * sin, y + step * sin + side * cos));
    }
  }
  return cells;
}

function cellsOfPaths(answers: readonly SceneAnswer[], view: View): Set<string> {
  const cells = new Set<string>();
  for (const { ends = [], legs } of answers) {
    for (const end of ends) for (const cell of cellsUnder(onScreen(view, end), 28, 0, -22)) cells.add(cell);
    const spots = legs.flatMap(({ line }) => line.map((spot) => onScreen(view, spot)));
    spots.slice(1).forEach(([x, y], i) => {
      const [dx, dy] = [spots[i][0] - x, spots[i][1] - y];
      const steps = Math.min(Math.ceil(Math.hypot(dx, dy) / LABEL_CELL), view.width / LABEL_CELL);
      for (let step = 0; step < steps; step++) cells.add(cellAt(x + (dx * step) / steps, y + (dy * step) / steps));
    });
  }
  return cells;
}
