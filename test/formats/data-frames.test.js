// Tables as pandas, R, NumPy and NetworkX write them.
import { describe, expect, it } from "vitest";
import { defaultSpec, loadGraph } from "../../src/index.ts";
import { arcsOf, load, loadWarned, streamOf, verticesOf } from "./support.js";

const lines = (text) => `${text.replaceAll("|", "\n")}\n`;
const ends = (arcs) => arcs.map(({ from, to }) => `${from}>${to}`).join(" ");
const weights = (graph) => arcsOf(graph).map((arc) => arc[/e\."?([^")]*)/.exec(defaultSpec(graph.schema).text)[1]]);

describe("the edges", () => {
  it.each([
    [",from,to,km|0,1,2,5|1,2,3,6|2,1,3,7", /^$/],
    [",A,B,km|0,1,2,5|1,2,3,6|2,1,3,7", /:1: .*column "A" to column "B".*`fromColumn`/],
    [",here,there,km|7,1,2,5|0,2,3,6|0,1,3,7", /"here" to column "there"/],
    [",Unnamed: 0,here,there,km|0,0,1,2,5|1,1,2,3,6|2,2,1,3,7", /"here" to column "there"/],
    ['"","X","here","there","km"|"1",1,1,2,5|"2",2,2,3,6|"3",3,1,3,7', /"here" to column "there"/],
    [",there,km|1,2,5|2,3,6|1,3,7", /column 1 to column "there"/],
    [",0,1,2|0,1,2,5|1,2,3,6|2,1,3,7", /column "0" to column "1"/],
    ["LINK,A,B,km|1,1,2,5|2,2,3,6|3,1,3,7", /"A" to column "B"/],
    ["id,von,nach,km|1,1,2,5|2,2,3,6|3,1,3,7", /"von" to column "nach"/],
    ["km,name,destination,origin|5,x,2,1|6,y,3,2|7,z,3,1", /"origin" to column "destination"/],
    ["kind,road,FromNode,ToNode,km|a,x,1,2,5|a,y,2,3,6|b,z,1,3,7", /"FromNode" to column "ToNode"/],
    ["here,there,r1,r2,weight|1,2,0,0,5|2,3,0,0,6|1,3,0,0,7", /"here" to column "there"/],
    ['"from" "to" "km"|"1" 1 2 5|"2" 2 3 6|"3" 1 3 7', /^$/],
    ['"V1","V2","V3"|"4",1,2,5|"9",2,3,6|"2",1,3,7', /"V1" to column "V2"/],
    ["from\tto\tkm|1\t1\t2\t5|2\t2\t3\t6|3\t1\t3\t7", /one name short/],
    [" from to km|0 1 2 5|1 2 3 6|2 1 3 7", /^$/],
    [",,km|,,min|from,to,|1,2,5|2,3,6|1,3,7", /header is taken to be 3 rows/],
    [",from,to,km|,,,min|0,1,2,5|1,2,3,6|2,1,3,7", /header is taken to be 2 rows/],
    [",from,to,km|0,1,2,5|1,2,3,6|2,1,3,7|Total,4,8,18", /:5: the row "Total" is left out/],
    ["from,to,km|1,2,5|2,3,6|1,3,7|Total,,18", /:5: the row "Total" is left out/],
    ["from,to,km|1,2,5|2,3,6|1,3,7|Total,8,18", /:5: the row "Total" is left out/],
    ["road,here,there,km|A1,1,2,5|A2,2,3,6|A3,1,3,7", /"here" to column "there"/],
    ["%saved by hand in May|1 2 5|2 3 6|1 3 7", /^$/],
    ["0,1,2|1.0,2.0,5.0|2.0,3.0,6.0|1.0,3.0,7.0", /taken as a header.*`header: false`/],
    ["from;to;km|1;2,0;5|2;3,0;6|1;3,0;7", /^$/],
    ["1.0e+00 2.0e+00 5.0e+00|2.0e+00 3.0e+00 6.0e+00|1.0e+00 3.0e+00 7.0e+00", /^$/],
    ["% asym positive|% 3 3 3|1 2 5|2 3 6|% more|1 3 7", /^$/],
    ["1 2 {'km': 5, 'name': 'a, b'}|2 3 {'km': np.float64(6.0)}|# note|1 3 {'km': 7}", /^$/],
    ["1,2,{'km': 5}|2,3,{'km': 6}|1,3,{'km': 7}", /^$/],
    [
      '{"edge_id":1,"a":1,"b":2,"km":5}|{"edge_id":2,"a":2,"b":3.0,"km":6}|{"edge_id":3,"a":1,"b":"3.0","km":7}',
      /"a" to column "b"/,
    ],
    ['{"from":{"9":1,"2":2,"5":1},"to":{"9":2,"2":3,"5":3},"km":{"9":5,"2":6,"5":7}}', /^$/],
    ['{"9":{"from":1,"to":2,"km":5},"2":{"from":2,"to":3,"km":6},"5":{"from":1,"to":3,"km":7}}', /^$/],
    ['{"columns":["from","to","km"],"index":[0,1,2],"data":[[1,2,5],[2,3,6],[1,3,7]]}', /^$/],
  ])("of %j are the same, with the same weight", async (text, warning) => {
    const { graph, arcs, warned } = await loadWarned(lines(text));
    expect(ends(arcs)).toBe("1>2 2>3 1>3");
    expect(graph.schema).toMatchObject({ vertexCount: 3, ids: { type: "int" } });
    expect(weights(graph)).toEqual([5, 6, 7]);
    expect(warned).toMatch(warning);
  });

  it.each([
    ["id,parent,depth|2,1,1|3,2,2|4,2,2", "2>1 3>2 4>2", /"id" to column "parent"/],
    ["user,item,rating|ann,1,2|bo,2,1|cy,1,1", "ann>1 bo>2 cy>1", /"user" to column "item"/],
    ["0,1,2|0,2,5|2,1,6", "0>1 0>2 2>1", /"0 1 2" is taken as an edge; give `header`/],
    ["1,7,8,5|2,8,9,5|3,7,9,5", "1>7 2>8 3>7", /but column 1 counts the rows/],
    ["0 5 1|5 0 2|1 2 0", "0>5 5>0 1>2", /adjacency matrix/],
    ["1 2 3|2 3 4|3 1 5", "1>2 2>3 3>1", /^$/],
    ["name,from,to|Elm,1,2|Total,2,3", "1>2 2>3", /:3: the row "Total" is read like any other/],
    ["from,to|Aral,Total|Total,Esso", "Aral>Total Total>Esso", /^$/],
    ["%41 b 1|b c 2", "%41>b b>c", /^$/],
    ["% bip unweighted|1 1", "L1>R1 R1>L1", /numbered apart/],
    ["% sym unweighted|% 2 3 3|1 2", "1>2 2>1", /cut short/],
    ["(0, 0) (0, 1) {}", "(0, 0)>(0, 1)", /^$/],
  ])("of %j are %s", async (text, expected, warning) => {
    const { arcs, warned } = await loadWarned(lines(text));
    expect(ends(arcs)).toBe(expected);
    expect(warned).toMatch(warning);
  });

  it("follow a column that counts the rows, if the data shows that it is no end", async () => {
    const rows = Array.from({ length: 12 }, (_, i) => `${i + 1},${i % 4},${(i + 1) % 4},9`);
    expect((await loadWarned(["Kante,von,nach,Zeit", ...rows].join("\n"))).warned).toMatch(/"von" to column "nach";/);
  });

  it("take no row labels for the end that a flag leaves open", async () => {
    const { arcs, warned } = await loadWarned(lines(",p,q,km|0,1,2,5"), { fromColumn: "p" });
    expect([ends(arcs), warned]).toEqual(["1>2", expect.stringMatching(/end at column "q"/)]);
  });

  it.each([
    ["from,to,km|1,2,3,5|2,3,4,5|3,4,1,5", /:2: found 4 cells/],
    [",a,b|a,0,1|b,2,0", /adjacency matrix/],
    ["New York Boston {'km': 3}", /:1: .*two ids/],
    ["1 2 {'km': 3}|2 3 {'km': 4", /:2: .*expected FROM TO/],
  ])("of %j are refused", (text, message) => expect(load(lines(text))).rejects.toThrow(message));
});

describe("a value", () => {
  it.each([" ", "\t", ","])("may hold R's quotes between %j", async (separator) => {
    const rows = [
      ['"from"', '"to"', '"name"'],
      ['"1"', 1, 2, String.raw`"5\" pipe, \"old\""`],
      ['"2"', 2, 3, String.raw`"C:\dir"`],
    ];
    const graph = await load(rows.map((cells) => cells.join(separator)).join("\n"));
    expect(arcsOf(graph).map(({ name }) => name)).toEqual(['5" pipe, "old"', "C:\\dir"]);
  });

  it("may end in a backslash in CSV", async () => {
    expect(arcsOf(await load(lines(String.raw`from,to,p,q|1,2,"C:\",",x"`)))[0]).toMatchObject({ p: "C:\\", q: ",x" });
  });

  it("may be any that Python prints", async () => {
    const items = String.raw`'s': "it's: {a}", 'e': '\xe9\n', 'b': True, 'n': None, 'x': nan, 'l': [1, (2, 3)], 'to': -inf, 'g': <POINT (1 2)>`;
    const [arc] = (await loadWarned(`a b {${items}}\n`)).arcs;
    expect(arc).toEqual({
      from: "a",
      s: "it's: {a}",
      e: "é\n",
      b: true,
      n: null,
      x: null,
      l: "[1, (2, 3)]",
      to: -Infinity,
      g: "<POINT (1 2)>",
    });
  });

  it.each([(edge) => `${edge}\n`, (edge) => `{"links": [${edge}]}`])(
    "may be NaN or Infinity in JSON (%#)",
    async (wrap) => {
      const text = wrap(
        String.raw`{"from": 1, "to": 2, "s": "\\\" NaN Infinity\\", "a": NaN, "b": Infinity, "c": -Infinity}`,
      );
      for (const size of [1, 3, Infinity]) {
        const [arc] = arcsOf(await loadGraph(streamOf(text, size)));
        expect(arc).toMatchObject({ s: '\\" NaN Infinity\\', a: null, b: Infinity, c: -Infinity });
      }
    },
  );
});

describe("ids", () => {
  it.each([
    ["1e+05 2|100000 2.0|-0.0 0", [100000, 2, 0], /^$/],
    ["1.1 1.10|1 2", ["1.1", "1.10", "1", "2"], /^$/],
    ["2 2.0|2 x", ["2", "2.0", "x"], /"2.0" and "2" are two vertices/],
    ["1 NA|NA 2", ["1", "NA", "2"], /"NA" is taken as a vertex/],
    ["7 007", ["7", "007"], /two vertices/],
    ["1 1.000", [1], /one vertex.*`textColumns`/],
    ["+4930 +4940", ["+4930", "+4940"], /^$/],
    ["1 9007199254740993.0", ["1", "9007199254740993.0"], /^$/],
    ["from to|1 1.0", ["1", "1.0"], /^$/, { textColumns: ["to"] }],
  ])("of %j are %j", async (text, ids, warning, options) => {
    const { graph, warned } = await loadWarned(lines(text), { header: text.startsWith("from"), ...options });
    expect(verticesOf(graph).map(({ id }) => id)).toEqual(ids);
    expect(warned).toMatch(warning);
  });
});

describe("a vertex table", () => {
  const loadWith = (vertices, edges = "3 2 5|2 1 5") =>
    loadWarned(lines(edges), { vertices: streamOf(lines(vertices)) });

  it.each([
    ["stop,zone|1,x|2,y|3,z", /^$/],
    [",node,zone|0,1,x|1,2,y|2,3,z", /ids are taken from column "node"/],
    [",size,zone|1,0,x|2,1,y|3,2,z", /ids are taken from column 1/],
    ["zone,stop|x,1|y,2|z,3", /ids are taken from column "stop"/],
    ['"id" "zone"|"1" 1e+00 "x"|"2" 2 "y"|"3" 3.0 "z"', /^$/],
    ["Key,Values,|id,zone,lon|1,x,1|2,y,2|3,z,3", /:2: the header is taken to be 2 rows/],
    ["id,zone,height|,,m|1,x,1|2,y,2|3,z,3", /:1: the header is taken to be 2 rows/],
    ["id,zone,size|1,x,1|2,y,2|3,z,3|Total,,6", /:5: the row "Total" is left out/],
    ["WKT,stop,zone|POINT (1 2),1,x|POINT (1 3),2,y|POINT (1 4),3,z", /^$/],
  ])("saved as %j has the same vertices, in its own order", async (text, warning) => {
    for (const edges of ["3 2 5|2 1 5", "3.0 2.0 5|2.0 1.0 5", "p sp 3 1|a 3 2 5"]) {
      const { graph, warned } = await loadWith(text, edges);
      expect(verticesOf(graph).map(({ id, zone }) => [id, zone].join(""))).toEqual(["1x", "2y", "3z"]);
      expect(warned).toMatch(warning);
    }
  });

  it("takes its coordinates from a column of points", async () => {
    expect(verticesOf((await loadWith("id,geometry|1,POINT (4 5)")).graph)[0]).toMatchObject({ lon: 4, lat: 5 });
  });

  it("keeps the vertex ID", async () => {
    const { graph, warned } = await loadWith("code,name|ID,Idaho|UT,Utah", "ID UT 5");
    expect([verticesOf(graph)[0], warned]).toEqual([{ id: "ID", name: "Idaho" }, ""]);
  });

  it.each([
    [",rank|1,3|2,1|3,2", /cannot tell whether the ids are in column 1 or column "rank"/],
    ["id,zone|1,x|1.0,y", /:3: found vertex "1.0" again/],
  ])("saved as %j is refused", (text, message) => expect(loadWith(text)).rejects.toThrow(message));
});
