// The script of the page that `--format html` writes.
import { escapeMarkup } from "../core/markup.js";
import {
  colourOf,
  drawOverlay,
  drawRoads,
  drawRoute,
  pathData,
  stroke,
  swatchOf,
  transformOf,
} from "../picture/drawing.js";
import { FRAME, type Scene, type Spot, type Theme } from "../picture/scene.js";
import { Camera } from "./camera.js";
import { element, hiddenPart, numberAt } from "./dom.js";
import { drawFront } from "./front.js";
import { answerList, legTable } from "./panel.js";

const MOST_ALTERNATIVES_DRAWN = 50;

const scene = JSON.parse(element("scene").textContent) as Scene;
const { answers } = scene;
let chosen = 0;

const camera = new Camera(element("map"), (view) => {
  element("world").setAttribute("transform", transformOf(view));
  element("overlay").innerHTML = drawOverlay(scene, answers.slice(chosen, chosen + 1), view);
});

/** The positions of the answers to the same query as the chosen one. */
function alternatives(): number[] {
  return [...answers.keys()].filter((index) => answers[index].query === answers[chosen].query);
}

function showAll(): void {
  const spots = alternatives().flatMap((index) =>
    [...answers[index].legs.map(({ line }) => line), ...answers[index].links].flat(),
  );
  const frame: Spot[] = [
    [0, 0],
    [FRAME.width, FRAME.height],
  ];
  if (scene.metresPerUnit && spots.length > 0) camera.fit(spots);
  else camera.fit(spots.length > 0 && scene.labels.length === 0 ? spots : frame);
}

function choose(index: number): void {
  const isNewQuery = answers[index].query !== answers[chosen].query;
  const answer = answers[(chosen = index)];
  element("heading").textContent = answer.title;
  element("outcome").textContent = [...(scene.isStreetMap ? answer.totals : []), answer.outcome].join(" · ");
  element("remark").textContent = [scene.isStreetMap && answer.question, answer.remark].filter(Boolean).join("; ");
  element("legs").innerHTML = legTable(scene, answer);
  element("front").innerHTML = drawFront(scene, index);
  element("front").hidden = !element("front").hasChildNodes();
  [...element("answers").children].forEach((button, i) => button.setAttribute("aria-pressed", String(i === index)));
  const button = element("answers").children[index] as HTMLElement;
  element("answers").scrollTop += hiddenPart(button, element("answers"));
  const others = alternatives()
    .filter((other) => other !== index)
    .slice(0, MOST_ALTERNATIVES_DRAWN);
  element("routes").innerHTML =
    others.map((i) => drawRoute(answers[i], colourOf(i), 3.5, `opacity="0.55" data-answer="${i}"`)).join("") +
    drawRoute(answer, colourOf(index), 5.5, 'data-chosen=""');
  highlight(undefined);
  if (isNewQuery) showAll();
  else camera.pan(0, 0);
}

function highlight(leg: number | undefined): void {
  const data = leg === undefined ? "" : pathData([answers[chosen].legs[leg].line]);
  element("highlight").innerHTML = stroke(data, "#222", 11) + stroke(data, "#ffd23f", 7);
  element("legs").querySelector(".lit")?.classList.remove("lit");
  element("legs").querySelector(`[data-leg="${leg}"]`)?.classList.add("lit");
}

function visitLeg(event: Event): void {
  const leg = numberAt(event, "leg");
  if (leg === undefined) return;
  highlight(leg);
  camera.fit(answers[chosen].legs[leg].line, 0.2);
}

function showTheme({ title, remark, legend }: Theme): void {
  element("heading").textContent = title;
  element("remark").textContent = remark;
  const rowOf = (entry: Theme["legend"][number]): string =>
    `<tr><td><svg width="34" height="20" viewBox="0 -15 34 20" class="turn">${swatchOf(entry)}</svg>${escapeMarkup(entry.text)}</td></tr>`;
  element("legs").innerHTML = `<tfoot>${legend.map(rowOf).join("")}</tfoot>`;
}

function listen(): void {
  for (const id of ["answers", "front", "map"]) {
    element(id).addEventListener("click", (event) => {
      const index = numberAt(event, "answer");
      if (index !== undefined && !(id === "map" && camera.hasDragged)) choose(index);
    });
  }
  const legs = element("legs");
  for (const type of ["mouseover", "focusin"])
    legs.addEventListener(type, (event) => highlight(numberAt(event, "leg")));
  legs.addEventListener("mouseleave", () => legs.contains(document.activeElement) || highlight(undefined));
  legs.addEventListener("click", visitLeg);
  legs.addEventListener("keydown", (event) => event.key === "Enter" && visitLeg(event));
  element("zoom-in").addEventListener("click", () => camera.zoom(1.6));
  element("zoom-out").addEventListener("click", () => camera.zoom(1 / 1.6));
  element("fit").addEventListener("click", showAll);
}

element("roads").innerHTML = drawRoads(scene, scene.isStreetMap ? 1.3 : 1);
element("answers").innerHTML = answerList(scene);
element("answers").hidden = answers.length < 2;
listen();
if (scene.theme) showTheme(scene.theme);
if (answers.length > 0)
  choose(
    Math.max(
      0,
      answers.findIndex(({ legs }) => legs.length > 0),
    ),
  );
document.title = element("heading").textContent;
showAll();
