// --totals, --nearest and Parquet, which DuckDB reads and writes on the other side.
import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { columnsOf, rowsOf, sql } from "../support/duckdb.js";
import { workshop } from "../support/workshop.js";

const { sh, path } = workshop({
  "g.csv": "from,to,time,km,cost,name\ns,a,1,0.1,2,x\na,t,1,0.2,,y\ns,t,3,2,1,z\nb,t,4,1,1,x\n",
  sources: "s\nb\nt\n",
  targets: "t\na\n",
});
const MATRIX = "opq-run g p --all-pairs --sources sources --targets targets";
beforeAll(() => sh("opq-load g.csv -o g; opq-plan g -e 'minimize sum(e.time)' -o p; opq-index g p -o i"));

describe("--totals", () => {
  test.each(["", "--index i"])("adds exact columns to a table %s", async (flags) => {
    const { stdout, stderr } = await sh(`${MATRIX} ${flags} --totals km,cost --format tsv`);
    expect(stdout.split("\n").slice(0, 2)).toEqual(["from\tto\tstatus\tcost\tkm\ttotal_cost", "s\tt\tok\t2\t0.3\t2"]);
    expect(stdout).toContain("b\ta\tnone\t\t\t\n");
    expect(stderr).toContain('empty cells of "cost" as 0');
  });

  test("gives a matrix a third axis, whose shards merge", async () => {
    const run = `${MATRIX} --index i --totals km --format npy`;
    await sh(`${run} -o m; ${run} --shard 1/2 -o m1; ${run} --shard 2/2 -o m2; opq-merge m1 m2 -o merged`);
    const bytes = readFileSync(path("m"));
    expect(bytes.toString("latin1")).toContain("(3, 2, 2)");
    expect([...new Float64Array(new Uint8Array(bytes.subarray(-96)).buffer).subarray(0, 8)]).toEqual([
      2,
      0.3,
      1,
      0.1,
      4,
      1,
      Infinity,
      NaN,
    ]);
    expect(readFileSync(path("merged"))).toEqual(bytes);
  });

  test("passes through opq-path", async () => {
    const { stdout } = await sh("opq-run g p --from s --to t --totals km | opq-path g --format text");
    expect(stdout).toContain("km 0.3");
  });
});

test("--nearest ranks targets, tells of sources with none, and shards", async () => {
  const run = "opq-run g p --all-pairs --sources sources --to a --nearest 2 --format tsv";
  const whole = await sh(run);
  expect(whole.stdout).toBe("from\tto\tstatus\tcost\trank\ns\ta\tok\t1\t1");
  expect(whole.stderr).toContain("no target can be reached from 2 of the sources");
  expect((await sh(`${run} --shard 1/2 -o n1; ${run} --shard 2/2 -o n2; opq-merge n1 n2`)).stdout).toBe(whole.stdout);
});

test("a search from the target gives every digit that single pairs do", async () => {
  const chain = 'awk \'BEGIN { print "from,to,p"; for (i = 0; i < 12; i++) print i "," i + 1 ",0.9" i }\' > chain.csv';
  const run = "opq chain.csv --all-pairs --to 12 --cost-only --stats -e 'maximize product(e.p)'";
  const [backward, forward] = [await sh(`${chain}; ${run}`), await sh(`${run} --no-backward`)];
  expect(backward.stderr).toContain("engine=backward-labels");
  expect(backward.stdout).toBe(forward.stdout);
});

test.each([
  ["--from s --to t --totals kn", "did you mean"],
  ["--from s --to t --totals name", "holds text"],
  ["--from s --nearest 1", "needs --all-pairs"],
  ["--all-pairs --nearest 1 --k 2", "ranks targets"],
  ["--all-pairs --nearest 1 --format npy", "a place for every pair"],
  ["--all-pairs --format parquet --shard 1/2", "cannot be merged"],
  ["--all-pairs --format parquet --resume -o x", "cannot be resumed"],
])("%s is refused", async (flags, words) => {
  expect(await sh(`opq-run g p ${flags}`)).toMatchObject({
    exitCode: 2,
    stdout: "",
    stderr: expect.stringContaining(words),
  });
});

describe("Parquet", () => {
  const write = (name, query, options = "") => sql(`copy (${query}) to '${path(name)}' (format parquet${options})`);

  test("answers have the columns of a table, typed", async () => {
    await sh(
      `${MATRIX} --totals km --format parquet -o a.parquet; printf 'id,from,to\\nq,s,t\\nr,s,lost\\n' | opq-run g p --format parquet -o b.parquet`,
    );
    expect(await columnsOf(path("a.parquet"))).toEqual([
      "from VARCHAR",
      "to VARCHAR",
      "status VARCHAR",
      "cost BIGINT",
      "km DOUBLE",
    ]);
    expect((await rowsOf(path("a.parquet"))).slice(0, 4)).toEqual([
      ["s", "t", "ok", 2n, 0.3],
      ["s", "a", "ok", 1n, 0.1],
      ["b", "t", "ok", 4n, 1],
      ["b", "a", "none", null, null],
    ]);
    expect(await rowsOf(path("b.parquet"))).toEqual([
      ["s", "t", "ok", 2n, "q"],
      ["s", "lost", "error", null, "r"],
    ]);
  });

  test.each(["snappy", "zstd", "gzip", "uncompressed"])(
    "edges in %s and in several row groups are the same graph as in CSV",
    async (codec) => {
      const edges = `select i as "from", i + 1 as "to", (i % 30 / 10)::decimal(4, 1) as time, (i % 7 / 10)::float as km,
      1.234 + i % 2 as rate, case when i % 3 > 0 then 'Straße, ' || i % 5 end as name, i % 2 = 0 as lit from range(5000) t(i)`;
      await write(`${codec}.parquet`, edges, `, compression ${codec}, row_group_size 2048`);
      await sql(`copy (${edges}) to '${path(`${codec}.csv`)}'`);
      const [csv, file, pipe] = await Promise.all(
        [`opq-load ${codec}.csv`, `opq-load ${codec}.parquet`, `cat ${codec}.parquet | opq-load -`].map(
          async (load) => (await sh(`${load} --info | grep fingerprint`)).stdout,
        ),
      );
      expect([file, pipe]).toEqual([csv, csv]);
      expect(csv).toContain("fingerprint");
    },
  );

  test("vertices, queries and sources are read, and text stays text", async () => {
    await write("v.parquet", `from (values ('s', '007', 1.5, 2.5), ('t', '1', 1.6, 2.5)) t(id, code, lon, lat)`);
    await write("q.parquet", `from (values ('s', 't', 1), ('s', 'lost', 1)) t("from", "to", k)`);
    await write("s.parquet", `select 's' as depot`);
    const opq = `opq g.csv --vertices v.parquet --cost-only -e 'param k = 0; minimize sum(e.time) + $k s.t. any(v.code == "007")'`;
    const { stdout, stderr } = await sh(`${opq} --all-pairs --sources s.parquet --to t; ${opq} --queries q.parquet`);
    expect(stdout.split("\n").map((line) => JSON.parse(line).cost)).toEqual([2, 3, undefined]);
    expect(stderr).toContain("q.parquet:2:");
  });

  test("GeoParquet lines are joined by their geometry", async () => {
    const wkb = (...numbers) =>
      `unhex('010200000002000000${Buffer.from(Float64Array.from(numbers).buffer).toString("hex")}')`;
    const geo = JSON.stringify({
      version: "1.0.0",
      primary_column: "geometry",
      columns: { geometry: { encoding: "WKB", geometry_types: [] } },
    });
    await write(
      "lines.parquet",
      `from (values (3, ${wkb(7, 50, 7.001, 50)}), (4, ${wkb(7.001, 50, 7.001, 50.001)})) t(time, geometry)`,
      `, kv_metadata {geo: '${geo}'}`,
    );
    const { stdout } = await sh("opq lines.parquet --from @7,50 --to @7.001,50.001 -e 'minimize sum(e.time)'");
    expect(JSON.parse(stdout).cost).toBe(7);
  });

  test("a file that is cut short is refused by name", async () => {
    await write("whole.parquet", `select 1 as "from", 2 as "to"`);
    const { exitCode, stderr } = await sh("head -c 60 whole.parquet > cut.parquet; opq-load cut.parquet --info");
    expect([exitCode, stderr]).toEqual([
      1,
      expect.stringMatching(/cut.parquet: the Parquet data is damaged or cut short/),
    ]);
  });
});
