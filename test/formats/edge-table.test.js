import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { arcsOf, load, streamOf, verticesOf } from "./support.js";

describe("an edge table", () => {
  it.each([
    ["from,to,weight\na,b,1\nb,c,2.5\n"],
    ["\ufefffrom,to,weight\r\na,b,1\r\nb,c,2.5"],
    ["from,to,weight\ra,b,1\rb,c,2.5\r"],
    ["weight, Target , SOURCE\n1, b , a\n\n,,\n2.5,c,b,\n"],
    ['"src";"dst";"weight"\n"a";"b";"1"\n"b";"c";"2.5"\n'],
    ["# note, with a comma\nu\tv\tweight\na\tb\t1\n# more\nb\tc\t2.5\n"],
    ["  a  b 1\n#c d 3\nb\tc   2.5\n"],
    ["here,there,weight\na,b,1\nb,c,2.5\n"],
    ["weight,end,start\n1,b,a\n2.5,c,b\n", { fromColumn: "Start", toColumn: "2" }],
    ["1,b,a\n2.5,c,b\n", { columns: ["weight", "to", "from"] }],
    ["x,y,z\na,b,1\nb,c,2.5\n", { columns: ["from", "to", "weight"], header: true }],
    [gzipSync("a b 1\nb c 2.5\n")],
  ])("is the same graph when saved as %j", async (text, options) => {
    expect(arcsOf(await load(text, options))).toEqual([
      { from: "a", to: "b", weight: 1 },
      { from: "b", to: "c", weight: 2.5 },
    ]);
  });

  it.each(["u v 3\nv w 4\n", "c d 1\np q 2\n", "A B\nB C\n", "1 2\t5\n2 3\t5\n"])(
    "keeps the first row of %j as an edge",
    async (text) => expect((await load(text)).schema.edgeCount).toBe(2),
  );

  it.each([
    ["", /no rows/],
    ["a\nb\n", /one column/],
    ["from,to,time\n1,2,3\n1,2\n", /:3: found 2 cells.*expected 3/],
    ["from,to,time\n1,2,3,5\n", /:2: found 4 cells/],
    ["from,to\n1,\n", /:2: found an empty cell in column "to"/],
    ["from,to,x,x\n", /two columns named "x"/],
    ["from,to\n1,2\nfrom,to\n2,3\n", /:3: found the header again/],
    ["origin,goal\na,b\nb,c\n", /`header` or `header: false`/],
    ["u v\nv w\n", /`header` or `header: false`/],
    ["name,from,goal\nx,1,2\n", /`fromColumn` and `toColumn`/],
    ["start,end\n1,2\n", /did you mean "start"/, { fromColumn: "strat" }],
    ["1 2\n", /`coords` does not apply to a table/, { coords: "ring.co" }],
    [gzipSync("1 2\n".repeat(99)).subarray(0, -5), /gzip data is damaged or cut short/],
  ])("refuses %j", (text, message, options) => expect(load(text, options)).rejects.toThrow(message));

  it("keeps ids as they are spelled", async () => {
    const graph = await load("7,007\n9007199254740993,9007199254740992\n");
    expect(verticesOf(graph).map(({ id }) => id)).toEqual(["7", "007", "9007199254740993", "9007199254740992"]);
  });
});

describe("a column", () => {
  const loadColumn = (cells) => load(`from,to,__proto__\n${cells.map((cell) => `1,2,${cell}\n`).join("")}`);

  it.each([
    [["1", "-4000000000", "+2", "-0", ""], "int", [1, -4000000000, 2, 0, null]],
    [["1", "2.50", "1e3", ".5"], "real", [1, 2.5, 1000, 0.5]],
    [["true", "", "FALSE"], "bool", [true, null, false]],
    [["1", "2.50", "", "+3", "x", "4.0"], "text", ["1", "2.50", null, "+3", "x", "4.0"]],
    [["True", "1"], "text", ["True", "1"]],
    [["7", "007"], "text", ["7", "007"]],
    [["0.5", "9007199254740993", "1e999", "0x10"], "text", ["0.5", "9007199254740993", "1e999", "0x10"]],
  ])("of %j is %s", async (cells, type, values) => {
    const graph = await loadColumn(cells);
    expect(graph.schema.edgeColumns[0].type).toBe(type);
    expect(arcsOf(graph).map((arc) => arc.__proto__)).toEqual(values);
  });

  it("says where its first empty cell and its first typo are", async () => {
    expect((await loadColumn(["1O", "", "4"])).schema.edgeColumns[0]).toMatchObject({
      empty: { count: 1, example: "edge 2 (standard input:3)" },
      firstNonNumber: '"1O" at standard input:2',
    });
  });
});

describe("a vertex table", () => {
  const loadWith = (vertices) => load("a b 1\n", { vertices: streamOf(vertices) });

  it("adds columns, and vertices that have no edge", async () => {
    expect(verticesOf(await loadWith("stop,zone\nb,2\nz,3\n"))).toEqual([
      { id: "b", zone: 2 },
      { id: "z", zone: 3 },
      { id: "a", zone: null },
    ]);
  });

  it("needs a header and one row for each vertex", async () => {
    await expect(loadWith("a,x\nb,y\n")).rejects.toThrow(/expected a header/);
    await expect(loadWith("id,zone\na,1\na,2\n")).rejects.toThrow(/:3: found vertex "a" again/);
  });
});
