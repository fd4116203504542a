import { Readable } from "node:stream";
import { expect, test } from "vitest";
import { selectPairs } from "../../src/batch/queries/pairs.js";
import { openQueries } from "../../src/batch/queries/queries.js";
import { graphFromRecords } from "../../src/graph/records.js";

const chain = (...ids) => graphFromRecords({ edges: ids.slice(1).map((to, i) => ({ from: ids[i], to })) });
const numbers = chain(1, 2, 3);
const names = chain("c", "u", "v", "Old Town", "a,b");

async function read(text, graph = numbers) {
  const warnings = [];
  const parameters = [{ name: "limit", type: "int" }];
  const queries = await openQueries(Readable.from([text]), graph, parameters, (warning) => warnings.push(warning));
  const rows = [];
  for await (const batch of queries.rows) {
    rows.push(
      ...batch.map(([line, problem, , from, to, limit]) => (problem ? `${line}: ${problem}` : [from, to, limit])),
    );
  }
  return { rows, warnings, cells: rows.map((row) => (Array.isArray(row) ? row.join("|") : "bad")) };
}

test.each([
  "1 2\n2 3",
  "from\tto\n1\t2\n2\t3\n",
  "\ufeffTo,FROM\r\n2,1\r\n\r\n3,2\r\n",
  "source;target;note\n1;2;x\n2;3\n",
  '\n{"from":1,"to":2}\n{"to":"3","from":2,"limit":null}',
  "c two queries\nc\np aux sp p2p 2\nq 1 2\nq 2 3\n",
])("%j holds the same two queries", async (text) => {
  expect(await read(text)).toMatchObject({ cells: ["1|2|", "2|3|"], warnings: [] });
});

test.each(["", "\n", "from,to\n"])("%j holds no query", async (text) => {
  expect((await read(text)).rows).toEqual([]);
});

test("vertices named like a header or a DIMACS comment are a query", async () => {
  expect((await read("u v\n", names)).cells).toEqual(["u|v|"]);
  expect((await read("c\tu\n", names)).cells).toEqual(["c|u|"]);
});

test("an empty cell is absent", async () => {
  expect((await read("from,to,limit\n,2,\n")).rows).toEqual([[undefined, "2", undefined]]);
});

test.each([
  "from,to\n1\n1,2",
  "from,to\n1,2,3\n1,2",
  "1 2 3\n1 2",
  '{"from":\n{"from":1,"to":2}',
  'from,to\n"1,2\n1,2',
])("a bad row in %j costs only itself", async (text) => expect((await read(text)).cells).toEqual(["bad", "1|2|"]));

test("a column that may stand for something missing gets a warning", async () => {
  expect((await read("from,to,limt\n")).warnings).toEqual([
    expect.stringMatching(/:1: .*"limt".*did you mean "limit"/),
  ]);
  expect((await read('{"from":1,"goal":2}\n{"from":1,"goal":3}')).warnings).toEqual([
    expect.stringContaining('"goal"'),
  ]);
});

test("a JSON id past 2^53 keeps its digits", async () => {
  expect((await read('{"from":9007199254740993,"to":"x 9007199254740993"}')).cells).toEqual([
    "9007199254740993|x 9007199254740993|",
  ]);
});

test("a repeated column and a truncated .p2p file are refused", async () => {
  await expect(read("from,to,to\n")).rejects.toThrow('two columns named "to"');
  await expect(read("p aux sp p2p 2\nq 1 2\n")).rejects.toThrow("found 1 queries");
});

test.each(["Old Town\nu\n", "id\r\nOld Town\r\nu", "id,size\nOld Town,1\nu,2\n"])(
  "%j lists two sources",
  async (text) => {
    const { sources } = await selectPairs(names, { file: Readable.from([text]) });
    expect([...sources].map((vertex) => names.ids.id(vertex))).toEqual(["Old Town", "u"]);
  },
);

test("an unknown source is refused with its line", async () => {
  await expect(selectPairs(numbers, { file: Readable.from(["1\n44\n"]) })).rejects.toThrow(/:2: .*"44"/);
});
