// SVG markup for a scene, shared by the SVG file and the page's script.
import { escapeMarkup } from "../core/markup.js";
import type { Label, Look, Scene, SceneAnswer, Spot } from "./scene.js";
import { labelsAlong } from "./street-names.js";

/** A spot is drawn at `x + scale * spot[0]`, `y + scale * spot[1]`, in a window of this many pixels. */
export interface View {
  readonly x: number;
  readonly y: number;
  readonly scale: number;
  readonly width: number;
  readonly height: number;
}

/** The cells of the window that labels would rather keep off, and those that they must. */
type Room = Record<"paths" | "taken", Set<string>>;

export const LAND = "#f4f2ec";
export const FONT = "system-ui, 'Segoe UI', Helvetica, Arial, sans-serif";
const ROUTE_COLOURS = ["#1a63d8", "#c2378f", "#0b8a7a", "#7a4fd1", "#c75300", "#5c7a00"];
const PIN_COLOURS = { A: "#17803d", B: "#cf2e2e" };
const ROAD_STYLES = [
  { colour: "#d6d2c6", width: 0.8 },
  { colour: "#c4c0b5", width: 1.2 },
  { colour: "#b0aca1", width: 1.9 },
  { colour: "#e6c383", width: 2.6 },
];
const FAINT_ROAD = "#b3b0a7";
const HALO = `stroke="${LAND}" stroke-width="3" stroke-linejoin="round" paint-order="stroke"`;
const LETTER_WIDTH = 6.2;
const LABEL_CELL = 14;
const NAME_REPEATS_AFTER = 320;
const MOST_TOWNS_DRAWN = 24;
/** Path data for an arrow around 0, 0. */
export const U_TURN_SIGN = "M4 5V-2a3.5 3.5 0 0 0-7 0V5M-6 2L-3 5L0 2";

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

/** `pixel` is the width of a pixel in the units that strokes are measured in. Under a theme, the roads are faint. */
export function drawRoads({ roads, theme }: Scene, pixel: number): string {
  if (!theme) return roads.map((data, i) => stroke(data, ROAD_STYLES[i].colour, ROAD_STYLES[i].width * pixel)).join("");
  const faint = roads.map((data, i) => stroke(data, FAINT_ROAD, 0.5 * ROAD_STYLES[i].width * pixel));
  const layers = theme.layers.map(({ data, colour, width }) =>
    width ? stroke(data, colour, width * pixel, 'class="theme"') : area(data, colour, pixel),
  );
  return `${faint.join("")}<g opacity="${opacityOf(theme.layers[0] ?? {})}">${layers.join("")}</g>\n`;
}

/** The roads show through an area. */
const opacityOf = ({ width }: Partial<Look>): number => (width ? 1 : 0.72);

function area(data: string, colour: string, pixel: number): string {
  const outline = `stroke="#1d4a63" stroke-opacity="0.55" stroke-width="${tenths(0.8 * pixel)}" stroke-linejoin="round"`;
  return data && `<path class="theme" fill="${colour}" fill-rule="evenodd" ${outline} d="${data}"/>\n`;
}

/** A sample of a look, 24 pixels wide, for a line of text whose base is at 0. */
export function swatchOf({ colour, width }: Look): string {
  const height = width ?? 14;
  return `<rect y="${-5 - height / 2}" width="24" height="${tenths(height)}" fill="${colour}" opacity="${opacityOf({ width })}"/>`;
}

export function drawRoute({ legs }: SceneAnswer, colour: string, width: number, more = ""): string {
  const data = pathData(legs.map(({ line }) => line));
  return stroke(data, "#fff", width * 1.6, more) + stroke(data, colour, width, more);
}

/** What keeps its size at every zoom: names, the marks at the answers' ends, the scale bar and the credit. */
export function drawOverlay(scene: Scene, answers: readonly SceneAnswer[], view: View): string {
  const pins = answers.flatMap((answer) => pinsOf(answer, view));
  const credit = `<text x="${view.width - 8}" y="${view.height - 8}" text-anchor="end" font-size="11" fill="#555" ${HALO}>${scene.credit}</text>\n`;
  const legs = scene.isStreetMap ? answers.flatMap((answer) => answer.legs) : [];
  const own = legs.flatMap(({ line, name }) => labelsAlong(line, name)).sort((a, b) => b.along.length - a.along.length);
  const links = answers.flatMap((answer) => answer.links.map((ends) => link(ends.map((spot) => onScreen(view, spot)))));
  const uTurns = answers.flatMap((answer) =>
    answer.legs.flatMap(({ isUTurn, line }) => (isUTurn && line[0] ? uTurnMark(onScreen(view, line[0])) : [])),
  );
  const underPins = pins.flatMap(({ at, rise }) => cellsUnder(at, 28, 0, -22 * rise));
  const room = { paths: cellsOfPaths(answers, view), taken: new Set(scene.isStreetMap ? underPins : []) };
  for (const cell of underPins) room.paths.add(cell);
  const others = scene.labels.filter(({ size }) => !size);
  return (
    drawTowns(scene.labels, room, view) +
    drawLabels(own, others, room, view) +
    [...new Set([...links, ...uTurns, ...pins.map(mark)])].join("") +
    (scene.theme?.places ?? []).map((spot) => placeMark(onScreen(view, spot))).join("") +
    scaleBar(scene, view) +
    credit
  );
}

interface Pin {
  readonly at: Spot;
  readonly letter: keyof typeof PIN_COLOURS;
  /** 1 if it stands on its spot, and -1 if it hangs from it, so as not to hide its link to the road. */
  readonly rise: number;
}

/** The end first, so that the start lies on top. */
function pinsOf({ ends, links }: SceneAnswer, view: View): Pin[] {
  const pins = (ends ?? []).map((end, i): Pin => {
    const at = onScreen(view, end);
    const road = links.find(([given]) => String(given) === String(end))?.[1];
    const [x, y] = road ? onScreen(view, road) : at;
    return { at, letter: i === 0 ? "A" : "B", rise: at[1] - y > Math.max(3, Math.abs(x - at[0]) / 2) ? -1 : 1 };
  });
  return pins.reverse();
}

function mark({ at: [x, y], letter, rise }: Pin): string {
  const look = `fill="${PIN_COLOURS[letter]}" stroke="#fff" stroke-width="1.5"${rise < 0 ? ' transform="scale(1 -1)"' : ""}`;
  const pin = `<path d="M0 0C-3-8-11-12-11-21a11 11 0 0 1 22 0C11-12 3-8 0 0Z" ${look}/>`;
  const text = `<text y="${4.5 - 21 * rise}" text-anchor="middle" font-size="12" font-weight="700" fill="#fff">${letter}</text>`;
  return `<g class="mark" transform="translate(${x} ${y})">${pin}${text}</g>\n`;
}

function link([given, [x, y]]: readonly Spot[]): string {
  const line = stroke(pathData([[given, [x, y]]]), "#333", 2, 'class="link" stroke-dasharray="0.1 5"');
  return `${line}<circle cx="${x}" cy="${y}" r="3.5" fill="#fff" stroke="#333" stroke-width="1.5"/>\n`;
}

function placeMark([x, y]: Spot): string {
  return `<circle class="place" cx="${x}" cy="${y}" r="6" fill="${PIN_COLOURS.B}" stroke="#fff" stroke-width="2"/>\n`;
}

function uTurnMark([x, y]: Spot): string {
  const sign = `<circle r="10" fill="#fff" stroke="#333"/>${stroke(U_TURN_SIGN, "#222", 1.6)}`;
  return `<g class="u-turn" transform="translate(${x} ${y})"><title>U-turn</title>${sign}</g>\n`;
}

/** Each town's name goes on its place, or beside it if a path runs there. It adds the cells that it takes. */
function drawTowns(labels: readonly Label[], { paths, taken }: Room, view: View): string {
  const drawn: string[] = [];
  for (const { text, at, size } of labels) {
    if (!size || drawn.length === MOST_TOWNS_DRAWN) continue;
    const [x, y] = onScreen(view, at);
    const width = text.length * size * 0.64 + LABEL_CELL;
    if (x < 0 || y < 0 || x > view.width || y > view.height) continue;
    const under = (spot: Spot): string[] => cellsUnder(spot, width, 0, 0);
    const fits = ([left, top]: Spot): boolean =>
      Math.min(left, view.width - left) > width / 2 && Math.min(top, view.height - top) > 2 * size;
    const spots = [0, 0.5, -0.5].flatMap((side) =>
      [0, -22, 22, -44, 44].map((down): Spot => [x + side * width, y + down]),
    );
    const free = spots.filter((spot) => fits(spot) && !under(spot).some((cell) => taken.has(cell)));
    const spot = free.find((each) => !under(each).some((cell) => paths.has(cell))) ?? free[0];
    if (!spot) continue;
    for (const cell of under(spot)) taken.add(cell);
    const place = `x="${tenths(spot[0])}" y="${tenths(spot[1] + size / 3)}" text-anchor="middle"`;
    const look = `font-size="${size}" font-weight="600" letter-spacing="0.4" fill="#55514a"`;
    drawn.push(`<text class="town" ${place} ${look} ${HALO}>${escapeMarkup(text)}</text>\n`);
  }
  return drawn.join("");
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
function drawLabels(own: readonly Label[], others: readonly Label[], { paths, taken }: Room, view: View): string {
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
  for (const { legs } of answers) {
    const spots = legs.flatMap(({ line }) => line.map((spot) => onScreen(view, spot)));
    spots.slice(1).forEach(([x, y], i) => {
      const [dx, dy] = [spots[i][0] - x, spots[i][1] - y];
      const steps = Math.min(Math.ceil(Math.hypot(dx, dy) / LABEL_CELL), view.width / LABEL_CELL);
      for (let step = 0; step < steps; step++) cells.add(cellAt(x + (dx * step) / steps, y + (dy * step) / steps));
    });
  }
  return cells;
}
