import type { Graph } from "../graph/graph.js";
import type { Format } from "./core/format.js";
import { escapeMarkup } from "./core/markup.js";
import { pictureFormat, type PictureOptions } from "./picture/compose.js";
import {
  colourOf,
  drawOverlay,
  drawRoads,
  FONT,
  LAND,
  pathData,
  stroke,
  swatchOf,
  transformOf,
} from "./picture/drawing.js";
import { FRAME, type Scene, type SceneAnswer, type Spot, type Theme } from "./picture/scene.js";

const PIXEL = 20;
const VIEW = {
  x: 0,
  y: 0,
  scale: 1 / PIXEL,
  width: FRAME.width / PIXEL,
  height: FRAME.height / PIXEL,
};
const MOST_SIDE_BY_SIDE = 6;
const LINE_HEIGHT = 22;
const LETTERS_PER_LINE = /.{1,120}(?:\s|$)|.{120}/gu;

/** A map of all paths, above a key with a line for each answer. */
export function pathsAsSvg(graph: Graph, options: PictureOptions): Format {
  return pictureFormat(graph, options, 0.05, drawFile);
}

export function drawFile(scene: Scene): string {
  const { answers } = scene;
  const paths = answers.flatMap((answer, i) => (answer.legs.length > 0 ? { answer, colour: colourOf(i) } : []));
  const width = (paths.length === 1 ? 4.5 : 3) * PIXEL;
  const routes = paths.map(({ answer, colour }, i) => {
    const offset = paths.length > MOST_SIDE_BY_SIDE ? 0 : (i - (paths.length - 1) / 2) * width;
    const line = answer.legs.flatMap((leg) => leg.line);
    return stroke(pathData([offset ? shifted(line, offset) : line]), colour, width, 'class="route"');
  });
  const key = scene.theme ? themeLines(scene.theme) : answers.flatMap((answer, i) => keyLines(scene, answer, i));
  const height = VIEW.height + key.length * LINE_HEIGHT + 16;
  return `<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" width="${VIEW.width}" height="${height}" viewBox="0 0 ${VIEW.width} ${height}" font-family="${FONT}">
<title>${escapeMarkup((scene.theme ?? answers[0])?.title ?? "No answers")}</title>
<rect width="100%" height="100%" fill="${LAND}"/>
<g transform="${transformOf(VIEW)}">
${drawRoads(scene, PIXEL)}${routes.join("")}</g>
${drawOverlay(scene, answers, VIEW)}<rect y="${VIEW.height}" width="100%" height="${height - VIEW.height}" fill="#fff"/>
${key.map((line, i) => `<g transform="translate(14 ${VIEW.height + (i + 1) * LINE_HEIGHT + 2})">${line}</g>\n`).join("")}</svg>
`;
}

function themeLines({ title, remark, legend }: Theme): string[] {
  const text = (words: string, look: string): string => `<text ${look}>${escapeMarkup(words)}</text>`;
  return [
    text(title, 'y="3" font-size="17" font-weight="600" fill="#222"'),
    text(remark, 'font-size="13" fill="#556"'),
    ...legend.map((entry) => swatchOf(entry) + text(entry.text, 'x="36" font-size="14" fill="#222"')),
  ];
}

function keyLines(scene: Scene, answer: SceneAnswer, index: number): string[] {
  const { title, rank, outcome, legs, totals } = answer;
  const figures = [...(scene.isStreetMap ? totals : []), outcome].join(", ");
  const text = `${title}${rank === undefined ? "" : ` (rank ${rank})`}: ${figures}`;
  return (text.match(LETTERS_PER_LINE) ?? []).map((line, i) => {
    const swatch = i === 0 && legs.length > 0 ? stroke("M2-5h22", colourOf(index), 4) : "";
    return `${swatch}<text x="36" font-size="14" fill="#222">${escapeMarkup(line)}</text>`;
  });
}

/** Moves a line sideways, so that paths that share a road lie side by side. Points too close to see are dropped. */
function shifted(line: readonly Spot[], offset: number): Spot[] {
  const spots = [line[0]];
  for (const [x, y] of line) {
    const last = spots[spots.length - 1];
    if (Math.hypot(x - last[0], y - last[1]) > 3 * PIXEL) spots.push([x, y]);
  }
  if (spots.length < 2) return [...line];
  const normals = spots.slice(1).map(([x, y], i) => {
    const length = Math.hypot(x - spots[i][0], y - spots[i][1]);
    return [(spots[i][1] - y) / length, (x - spots[i][0]) / length];
  });
  return spots.flatMap(([x, y], i) => {
    const [a, b] = [normals[i - 1] ?? normals[i], normals[i] ?? normals[i - 1]];
    const straightness = 1 + a[0] * b[0] + a[1] * b[1];
    // A mitre at a hairpin would be a long spike.
    const steps = straightness < 0.2 ? [a, b] : [a.map((part, axis) => (part + b[axis]) / straightness)];
    return steps.map(([dx, dy]): Spot => [Math.round(x + dx * offset), Math.round(y + dy * offset)]);
  });
}
