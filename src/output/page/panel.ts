// Markup for the list of answers and the table of legs.
import { escapeMarkup } from "../core/markup.js";
import { colourOf, U_TURN_SIGN } from "../picture/drawing.js";
import type { Scene, SceneAnswer, SceneLeg } from "../picture/scene.js";

export function answerList({ answers, totalNames, isStreetMap }: Scene): string {
  const isOneQuery = answers.every(({ query }) => query === answers[0].query);
  const buttons = answers.map(({ title, rank, outcome, legs, totals }, index) => {
    const badge = `<b style="background:${legs.length > 0 ? colourOf(index) : "#888"}">${index + 1}</b>`;
    const sums = totals.map((total, i) => (isStreetMap ? total : `${totalNames[i]} ${total}`)).join(" · ");
    const [main, detail] = isOneQuery ? [outcome, sums] : [`${title}${rank ? ` (rank ${rank})` : ""}`, outcome];
    return `<button data-answer="${index}">${badge}<span>${escapeMarkup(main)}<small>${escapeMarkup(detail)}</small></span></button>`;
  });
  return buttons.join("");
}

export function legTable({ legHeading, totalNames, isStreetMap }: Scene, { legs, totals }: SceneAnswer): string {
  if (legs.length === 0) return "";
  const cells = (tag: string, texts: readonly string[]): string =>
    texts.map((text) => `<${tag}>${escapeMarkup(text)}</${tag}>`).join("");
  const rows = legs.map((leg, index) => {
    const road = leg.name
      ? escapeMarkup(leg.name)
      : `<span class="unnamed">${escapeMarkup(leg.kind ?? "unnamed")}</span>`;
    const name = leg.isUTurn ? `<b>U-turn</b>, ${road}` : road;
    const ends = escapeMarkup(`${leg.from} → ${leg.to}`);
    const first = isStreetMap ? `${turnSign(leg)}${name}` : `${name}<small>${ends}</small>`;
    return `<tr data-leg="${index}" tabindex="0"${isStreetMap ? "" : ` title="${ends}"`}><td>${first}</td>${cells("td", leg.totals)}</tr>`;
  });
  const [head, foot] = [cells("th", [legHeading, ...totalNames]), cells("td", ["Total", ...totals])];
  return `<thead><tr>${head}</tr></thead><tbody>${rows.join("")}</tbody><tfoot><tr>${foot}</tr></tfoot>`;
}

function turnSign({ turn, isUTurn }: SceneLeg): string {
  const shape = isUTurn
    ? `<path d="${U_TURN_SIGN}"/>`
    : turn === undefined
      ? '<circle r="4"/>'
      : `<path transform="rotate(${Math.round(turn / 45) * 45})" d="M0 6V-6M-4-2L0-6L4-2"/>`;
  return `<svg class="turn" width="16" height="16" viewBox="-8 -8 16 16" fill="none" stroke="currentColor" stroke-width="1.8">${shape}</svg>`;
}
