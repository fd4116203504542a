import { expect, it } from "vitest";
import { quantityOf } from "../../src/graph/quantities.ts";
import { createPathfinder, graphFromRecords } from "../../src/index.ts";

it.each([
  ...[
    ["3.5", 3.5],
    ["3.5 m", 3.5],
    ["3,5m", 3.5],
    ["250 cm", 2.5],
    ["1.2 km", 1200],
    ["-4", -4],
    ["12%", 12],
  ],
  ...[
    [`12'6"`, 3.81],
    [`12' 6"`, 3.81],
    ["12 ft 6 in", 3.81],
    ["12'", 3.6576],
    ["7.5 t", 7.5],
    ["3500 kg", 3.5],
  ],
  ...[
    ["10 st", 9.071847],
    ["10,000 lbs", 4.535924],
    ["30 MPH", 48.28032],
    ["10 knots", 18.52],
    ["50 km/h", 50],
  ],
  ...[
    ["50; 30;signals", 30],
    ["none", NaN],
    ["", NaN],
    ["DE:zone30", NaN],
    ["3 parsecs", NaN],
    ["3,500", NaN],
    ["2-3", NaN],
  ],
])("reads %j as %d", (text, value) => expect(quantityOf(text)).toBe(value));

const graph = graphFromRecords({
  edges: [
    { from: "a", to: "b", height: "10 cm", width: "1 m", lanes: 2, speed: "30 mph" },
    { from: "b", to: "c", height: "0.2 m", width: "2 m", speed: "signals" },
    { from: "a", to: "c", height: "default", width: "4 m", lanes: 1 },
  ],
});
const cost = (spec, parameters) => createPathfinder(graph, spec).cost({ from: "a", to: "c", parameters }).cost;

it.each([
  ["minimize sum(number(e.height) ?? 1)", 0.3],
  ["minimize sum(number(e.height) ?? 0)", 0],
  ["minimize sum(number(e.width)) s.t. sum(number(e.height) ?? 1) <= 0.3", 3],
  ["minimize sum(number(e.width)) s.t. all((number(e.height) ?? 99) >= 0.2)", 4],
  ["maximize hops(x) s.t. any((number(e.height) ?? 0) + 0.2 == 0.3)", 2],
  ["minimize sum(number(e.lanes) ?? 5)", 1],
  ['minimize sum(number(if e.width == "4 m" then "none" else e.width) ?? 9)', 3],
  ['minimize sum(number("2 km") + (number("wide") ?? 1))', 4002],
  ["minimize number(x) where int number(v) = 5; number(x -e-> v) = number(x) + 1;", 6],
  ["let crosses(a) = 2 * a; param area = 3; minimize sum(crosses($area))", 12],
])("%s costs %d", (spec, expected) => expect(cost(spec)).toBe(expected));

it("reads a parameter, at its default or not", () => {
  const spec = 'param w = "3 m"; minimize sum(number(e.width)) s.t. all(number(e.width) >= (number($w) ?? 0))';
  expect([cost(spec), cost(spec, { w: "3 ft" }), cost(spec, { w: "any" })]).toEqual([4, 3, 3]);
});

it("knows that a time by speed limits cannot fall, so that an index serves it", async () => {
  const trips = createPathfinder(graph, "minimize sum(60 / (number(e.speed) ?? 30))");
  expect(await trips.buildIndex()).toEqual({ status: "ok" });
  expect(trips.explain()).toContain("contraction-hierarchy");
  expect(trips.cost({ from: "a", to: "c" }).cost).toBe(2);
});

it.each([
  ["minimize sum(number(e.height))", /may hold no number; .* number\(e.height\) \?\? 0/],
  ["minimize sum(number(e.lanes))", /"lanes" has an empty cell/],
  ['minimize sum(number(e.height) ?? "x")', /is text, expected a number/],
  ["minimize sum(number(v))", /is a vertex, expected text/],
])("refuses %s", (spec, message) => expect(() => cost(spec)).toThrow(message));
