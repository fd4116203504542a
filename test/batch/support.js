import { createPlan, graphFromRecords, rowOfRequest } from "../../src/index.js";
import { captured } from "../support/captured.js";

const ODD_IDS = ["a", 'two\n"lines"', "tab\there", "café", "end"];

/** Its ids need quoting, and nothing leaves the last vertex. */
export const oddGraph = graphFromRecords({
  edges: ["01", "12", "23", "30", "02", "34"].map(([a, b], i) => ({ from: ODD_IDS[a], to: ODD_IDS[b], weight: i + 1 })),
});

/** The last names no vertex. */
export const oddRows = ["03", "12", "40", "21", "01", "05"].map(([a, b]) =>
  rowOfRequest({ from: ODD_IDS[a], to: ODD_IDS[b] ?? "nowhere" }, []),
);

export function planFor({ schema }) {
  return createPlan(schema, { file: "-e", text: "minimize sum(e.weight)" });
}

export { captured };
