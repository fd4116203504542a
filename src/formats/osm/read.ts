// OpenStreetMap extracts; see opq-osm(7).
import { OpqError, placed, UsageError } from "../../errors.js";
import type { Graph } from "../../graph/graph.js";
import { withMarks } from "../../graph/marks.js";
import { withTowns } from "../../graph/towns.js";
import type { Input } from "../../io/input.js";
import { OSM_PROFILES, type LoadOptions } from "../core/options.js";
import { ACCESS_COLUMN, withAccessColumn } from "./access.js";
import { Extract } from "./extract.js";
import { Network } from "./network.js";
import { profileNamed, PUSHED } from "./profiles.js";
import { readXml } from "./xml.js";

const COMPUTED_COLUMNS = ["length", "time", "way", "lon", "lat", ACCESS_COLUMN, PUSHED];

export async function readOsm(input: Input, options: LoadOptions): Promise<Graph> {
  const { profile = "car", tags = [], uTurns, onWarning } = options;
  if (!OSM_PROFILES.includes(profile)) {
    throw new UsageError(`found the profile ${JSON.stringify(profile)}, expected ${OSM_PROFILES.join(", ")}`);
  }
  const taken = tags.find((key) => COMPUTED_COLUMNS.includes(key));
  if (taken) throw new UsageError(`--tags names "${taken}", which is a column that opq computes; leave it out`);
  const extract = new Extract(profileNamed(profile), [...new Set(tags)].filter(Boolean), input.progress.size);
  // A PBF file starts with a small length in four bytes.
  const read = (await input.peek(1))[0] === 0 ? (await import("./pbf.js")).readPbf : readXml;
  await read(input, extract);

  const network = new Network(extract);
  const place = { file: input.name };
  const roads = placed(place, () => network.build(input.name));
  if (roads.schema.edgeCount === 0) {
    const mend = network.cutWays > 0 ? "export the ways with their nodes" : "try another --profile or extract";
    throw new OpqError(`found no way that the profile ${profile} can use; ${mend}`, place);
  }
  const zoned = withAccessColumn(roads, network.accessOnlyArcs(roads));
  const graph = withTowns(extract.restrictions.applyTo(zoned, profile === "car" && !uTurns), extract.towns());
  for (const note of notesOn(extract, network)) onWarning?.(`${input.name}: ${note}`);
  return withMarks(graph, { origin: "OpenStreetMap" });
}

function notesOn({ restrictions: { unread }, conditionalWays }: Extract, { cutWays }: Network): string[] {
  const counted = (count: number, noun: string, rest: string): string[] =>
    count === 0 ? [] : [`${count} ${noun}${count === 1 ? "" : "s"} ${rest}`];
  const skipped = [
    ...counted(unread.conditional, "turn restriction", "with conditions"),
    ...counted(unread.malformed, "turn restriction", "with unclear members"),
    ...counted(conditionalWays, "condition", "on the use of a way"),
  ];
  return [
    ...(skipped.length > 0 ? [`not read: ${skipped.join(", ")}; see opq-osm(7)`] : []),
    ...counted(cutWays, "way", "cut where the file lacks nodes"),
  ];
}
