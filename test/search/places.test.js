import { expect, test } from "vitest";
import { createPlan, createRouter, graphFromRecords } from "../../src/index.ts";

const street = (from, to) => [
  { from, to, time: 1 },
  { from: to, to: from, time: 1 },
];
const place = (id, lon, name) => ({ id, lon, lat: 50, name });
const vertices = [
  place("a", 8, "Bank"),
  place("b", 8.01, "Mill"),
  place("c", 8.02, "Mill"),
  place("yard", 8.03, "Yard"),
  place("name=Bank", 8.04, "Odd"),
];
const edges = [...street("a", "b"), ...street("b", "c"), { from: "yard", to: "name=Bank", time: 1 }];

function route(request, { text = "minimize sum(e.time)", records = { vertices, edges } } = {}) {
  const graph = graphFromRecords(records);
  return createRouter(graph, createPlan(graph.schema, { text, file: "spec" })).route(request)[0];
}

test("a position snaps to the nearest vertex that has a route, and reports the distance", () => {
  const found = route({ from: "@8,50.001", to: [8.03, 50] });
  expect(found).toMatchObject({ from: "a", to: "c", cost: 2, fromDistance: 111.2, toDistance: 714.7 });
});

test("in a graph without cycles, a start needs a way out and an end a way in", () => {
  const records = { vertices, edges: [{ from: "a", to: "b", time: 1 }] };
  expect(route({ from: "@8.01,50", to: "@8,50" }, { records })).toMatchObject({ from: "a", to: "b" });
});

test("projected coordinates are measured in their own units", () => {
  const records = { vertices: vertices.map(({ id }, i) => ({ id, x: 500_000 + 100 * i, y: 4_000_000 })), edges };
  expect(route({ from: "@500103,4000004", to: "a" }, { records })).toMatchObject({ from: "b", fromDistance: 5 });
});

test("a column's value names a vertex, in parameters too, but an id wins", () => {
  const text =
    "param via: vertex; param avoid: vertices; minimize sum(e.time) s.t. any(v == $via) && !any(v in $avoid)";
  const parameters = { via: "@8.01,50", avoid: "@8.02,50; NAME=yard" };
  expect(route({ from: "name=bank", to: "a", parameters }, { text }).vertices).toEqual(["a", "b", "a"]);
  expect(route({ from: "name=Yard", to: "name=Bank" }).cost).toBe(1);
});

test.each([
  ["name=Mill", /several vertices have that name; give one of their ids: "b", "c"/],
  ["name=Bnak", /no vertex has that name; did you mean "Bank"/],
  ["nmae=Bank", /no vertex column "nmae"; did you mean "name"/],
  ["@8;50", /expected a position as @LON,LAT/],
  ["@50,120", /the longitude comes first/],
])("%s is refused", (from, message) => expect(() => route({ from, to: "a" })).toThrow(message));
