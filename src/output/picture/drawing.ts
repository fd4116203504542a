// SVG markup for a scene, shared by the SVG file and the page's script.
import { escapeMarkup } from "../markup.js";
import type { Label, Scene, SceneAnswer, Spot } from "./scene.js";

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
  { colour: "#bdb9ae", width: 1.2 },
  { colour: "#a5a196", width: 2 },
  { colour: "#e0b25f", width: 3 },
];
const HALO = `stroke="${LAND}" stroke-width="3" stroke-linejoin="round" paint-order="stroke"`;
const LETTER_WIDTH = 6.2;
const LABEL_CELL = 14;
const NAME_REPEATS_AFTER = 320;

const tenths = (value: number): number => Math.round(value * 10) / 10;
const onScreen = ({ x, y, scale }: View, at: Spot): Spot => [tenths(x + scale * at[0]), tenths(y + scale * at[1])];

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
  return drawLabels(scene.labels, view) + [...new Set(marks)].join("") + scaleBar(scene, view) + credit;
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

/** Draws each label that has room, in order. */
function drawLabels(labels: readonly Label[], view: View): string {
  const taken = new Set<string>();
  const streets = new Map<string, Spot[]>();
  const drawn = labels.map(({ text, at, along }) => {
    const [x, y] = onScreen(view, at);
    const width = text.length * LETTER_WIDTH;
    if (x < 0 || y < 0 || x > view.width || y > view.height) return "";
    const earlier = streets.get(text) ?? [];
    const isRepeat = earlier.some((spot) => Math.hypot(spot[0] - x, spot[1] - y) < NAME_REPEATS_AFTER);
    if (along && (isRepeat || along.length * view.scale < width * 0.6)) return "";
    const dot = along ? "" : `<circle cx="${x}" cy="${y}" r="3.5" fill="#fff" stroke="#555" stroke-width="1.5"/>`;
    const cells = cellsUnder([x, along ? y : y + 14], width, along?.degrees ?? 0);
    if (cells.some((cell) => taken.has(cell))) return dot;
    for (const cell of cells) taken.add(cell);
    streets.set(text, [...earlier, [x, y]]);
    const look = along ? 'y="-6" font-size="11" fill="#5a574f"' : 'y="19" font-size="13" fill="#222"';
    const place = `transform="translate(${x} ${y}) rotate(${along?.degrees ?? 0})"`;
    return `${dot}<text ${place} ${look} text-anchor="middle" ${HALO}>${escapeMarkup(text)}</text>\n`;
  });
  return drawn.join("");
}

function cellsUnder([x, y]: Spot, width: number, degrees: number): string[] {
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  const cells: string[] = [];
  for (let step = -width / 2; step <= width / 2; step += LABEL_CELL / 2) {
    for (const side of [-12, -5, 2]) {
      const spot = [x + step * cos - side * sin, y + step * sin + side * cos];
      cells.push(spot.map((value) => Math.floor(value / LABEL_CELL)).join());
    }
  }
  return cells;
}
