// Runs the text files in cases/. A case is "=== name", a spec, then
// "--- error", "--- warnings", "--- explain" or "--- FROM TO [name=value ...]" parts.
import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { createPlan, createRouter, explainPlan, graphFromRecords, labelWarnings } from "../../src/index.ts";

//      walk 4        rail 1
//   a -------> b ----------> d <--+ walk 1
//   |          ^ walk 1      |    |
//   +--bus 1-> c --bus 7-----+    e <-- d (walk 1)
const graph = graphFromRecords({
  edges: [
    { from: "a", to: "b", time: 4, toll: 0, mode: "walk", fare: null, gain: -2, "speed limit": 30, gate: "north" },
    { from: "a", to: "c", time: 1, toll: 3, mode: "bus", fare: 2, gain: -1, "speed limit": 50 },
    { from: "c", to: "b", time: 1, toll: 0, mode: "walk", fare: null, gain: -4, "speed limit": 0 },
    { from: "b", to: "d", time: 1, toll: 2, mode: "rail", fare: 5, gain: 3, "speed limit": 90 },
    { from: "c", to: "d", time: 7, toll: 0, mode: "bus", fare: 1, gain: 1, "speed limit": 50 },
    { from: "d", to: "e", time: 1, toll: 0, mode: "walk", fare: 0, gain: 0, "speed limit": 5 },
    { from: "e", to: "d", time: 1, toll: 0, mode: "walk", fare: 0, gain: 0, "speed limit": 5 },
  ],
  vertices: [..."abcde"].map((id, i) => ({ id, zone: 1 + (i % 2), kind: id === "c" ? "atm" : "home" })),
});

function outcomeOf(text, request) {
  const planned = () => createPlan(graph.schema, { text, file: "case.opq" });
  if (request === "error") {
    try {
      planned();
    } catch (error) {
      return error.message;
    }
    return "accepted";
  }
  if (request === "warnings") return labelWarnings(graph, planned()).join("\n");
  if (request === "explain") return explainPlan(planned());
  const [from, to, ...values] = request.split(" ").map((word) => (word === "_" ? undefined : word));
  const parameters = Object.fromEntries(values.map((value) => value.split("=")));
  const routes = createRouter(graph, planned()).route({ from, to, parameters });
  const line = ({ status, cost, vertices, message }) =>
    status === "ok" ? `${cost} ${vertices.join("")}` : [status, message].filter(Boolean).join(": ");
  return routes.map(line).join("\n");
}

const folder = new URL("cases/", import.meta.url);
for (const file of readdirSync(folder)) {
  describe(file, () => {
    for (const block of readFileSync(new URL(file, folder), "utf8").split(/^=== /m).slice(1)) {
      const [[name, spec], ...checks] = block.split(/^--- /m).map((part) => /^(.*)\n([^]*)$/.exec(part).slice(1));
      test(name, () => {
        expect(checks).not.toEqual([]);
        for (const [request, expected] of checks) {
          const outcome = outcomeOf(spec.trimEnd(), request);
          if (request !== "explain") expect(outcome, request).toBe(expected.trimEnd());
          else for (const line of expected.trim().split("\n")) expect(outcome.replace(/\s+/g, " ")).toContain(line);
        }
      });
    }
  });
}
