import { Option } from "commander";
import { writeReach } from "../batch/jobs/reach/reach.js";
import { UsageError } from "../errors.js";
import { REACH_FORMATS, REACH_SHAPES, type ReachStyle } from "../output/reach.js";
import { readStored, searchOptionsOf, side } from "./answer.js";
import { reportFaults } from "./messages.js";
import { addNames } from "./path-options.js";
import { addDefineOption } from "./plan-options.js";
import { addLimitOptions, addSnapOptions, parseCost, type QueryFlags } from "./query-options.js";
import { checkOneStandardInput, writeTo } from "./streams.js";
import { addTextOptions } from "./text-options.js";
import { runTool } from "./tool.js";

interface Flags extends Omit<QueryFlags, "format" | "maxCost">, ReachStyle {
  readonly maxCost: readonly number[];
}

const PLACES = ["from", "to", "sources", "targets"] as const;

void runTool("opq-reach", (command) => {
  const place = (flags: string, description: string): Option => {
    const option = new Option(flags, description);
    return option.conflicts(PLACES.filter((name) => name !== option.name()));
  };
  const addCosts = (text: string, earlier: number[] = []): number[] => [...earlier, ...addNames(text).map(parseCost)];
  command
    .description("Find what lies within some costs of a place: its service areas, or isochrones.")
    .argument("<graph>", "a graph from opq-load")
    .argument("<plan>", "a plan from opq-plan")
    .addOption(place("--from <place>", "paths from this id, @lon,lat or column=value"))
    .addOption(place("--to <place>", "paths to this id, @lon,lat or column=value"))
    .addOption(place("--sources <file>", "paths from the nearest of these ids or positions"))
    .addOption(place("--targets <file>", "paths to the nearest of these ids or positions"))
    .requiredOption("--max-cost <costs>", "the limits, such as 300,600,900", addCosts)
    .addOption(
      new Option("--shape <shape>", "a polygon around the roads, or the roads").choices(REACH_SHAPES).default("area"),
    )
    .addOption(new Option("--format <name>", "how to print it").choices(REACH_FORMATS).default("geojson"))
    .option("--index <file>", "an index from opq-index, for a spec that takes a query for each edge");
  addLimitOptions(addTextOptions(addSnapOptions(addDefineOption(command))))
    .option("-o, --output <file>", "write here, all or nothing; by default standard output")
    .action(reach);
});

async function reach(graphFile: string, planFile: string, flags: Flags): Promise<void> {
  const { from, to, sources, targets } = flags;
  const places = side(from ?? to, sources ?? targets);
  if (!places) throw new UsageError("give the place with --from or --to, or several with --sources or --targets");
  checkOneStandardInput(graphFile, planFile, sources, targets, flags.index);
  const { graph, plan, index } = await readStored(graphFile, planFile, flags);
  const options = {
    ...flags,
    ...searchOptionsOf(flags),
    index,
    maxCosts: flags.maxCost,
    isToPlaces: (to ?? targets) !== undefined,
  };
  reportFaults(await writeTo(flags.output, (output) => writeReach(graph, plan, places, output, options)));
}
