import type { Graph, Point } from "../graph/graph.js";
import type { Format } from "./core/format.js";
import { groundInDegrees, lineOf } from "./core/ground.js";
import { escapeMarkup } from "./core/markup.js";
import { outcome, title } from "./core/wording.js";

/** GPX 1.1 with one track per answer. An answer with no line is a track with no segment. */
export function pathsAsGpx(graph: Graph): Format {
  const { ground, warning } = groundInDegrees("GPX", graph);
  return {
    warning,
    header:
      '<?xml version="1.0" encoding="UTF-8"?>\n<gpx version="1.1" creator="opq" xmlns="http://www.topografix.com/GPX/1/1">\n',
    footer: "</gpx>\n",
    entry(summary, walk) {
      const line = walk && lineOf(ground, walk);
      const remark = walk && !line ? "; a vertex on the path has no coordinates" : "";
      const segment = line ? `    <trkseg>\n${line.map(trackPoint).join("")}    </trkseg>\n` : "";
      const name = `    <name>${escapeMarkup(title(summary))}</name>\n`;
      return `  <trk>\n${name}    <desc>${escapeMarkup(outcome(summary))}${remark}</desc>\n${segment}  </trk>\n`;
    },
  };
}

/** GPX takes no exponents, and longitudes only below 180. */
function trackPoint([lon, lat]: Point): string {
  const longitude = (lon - 360 * Math.round(lon / 360)).toFixed(7).replace(/^180\./, "-180.");
  return `      <trkpt lat="${lat.toFixed(7)}" lon="${longitude}"/>\n`;
}
