import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { Graph } from "../graph/graph.js";
import type { Format } from "./core/format.js";
import { escapeMarkup } from "./core/markup.js";
import { pictureFormat, type PictureOptions } from "./picture/compose.js";
import type { Scene } from "./picture/scene.js";

/** One page that holds its data, script and style, and is forbidden to fetch anything. */
export function pathsAsHtml(graph: Graph, options: PictureOptions): Format {
  return pictureFormat(graph, options, 0.6, writePage);
}

/** The build makes these from the folder `page`. They stay out of the tools' bundles, which every run loads. */
function built(name: string): string {
  return readFileSync(createRequire(import.meta.url).resolve(`#page/${name}`), "utf8");
}

export function writePage(scene: Scene): string {
  const parts: Record<string, string> = {
    title: escapeMarkup((scene.theme ?? scene.answers[0])?.title ?? "No answers"),
    style: `<style>${built("page.css")}</style>`,
    scene: `<script type="application/json" id="scene">${JSON.stringify(scene).replaceAll("<", "\\u003c")}</script>`,
    script: `<script>${built("page.js")}</script>`,
  };
  return built("page.html").replace(/<!-- (\w+) -->/g, (_, name: string) => parts[name]);
}
