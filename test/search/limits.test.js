import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { buildIndexSync, createPlan, createSolver, graphFromRecords } from "../../src/index.ts";
import { controlGroupLimits } from "../../src/io/resources.ts";
import { allot } from "../../src/search/core/allotment.ts";

const SIDE = 120;
const noise = (i) => (Math.imul(i + 1, 0x9e3779b1) >>> 18) % 50;
const cells = Array.from({ length: SIDE * SIDE }, (_, id) => id);
const neighbours = (id) => [id % SIDE < SIDE - 1 && id + 1, id + SIDE < cells.length && id + SIDE].filter(Boolean);
const edge = (from, to) => ({
  from,
  to,
  time: 1 + noise(from + to),
  toll: 51 - noise(from + to) + (noise(7 * to) % 9),
  tag: "ab"[noise(to) % 2],
});
const records = {
  vertices: cells.map((id) => ({ id })),
  edges: cells.flatMap((from) => neighbours(from).map((to) => edge(from, to))),
};
const [grid, dag] = [true, false].map((undirected) => graphFromRecords({ ...records, undirected }));

const BUDGET = "minimize sum(e.time) s.t. sum(e.toll) <= 6000";
const ENGINES = [
  ["both ends at once", grid, "minimize sum(e.time)"],
  ["slots", grid, "minimize largest(e.time) s.t. hops(x) == 0 || hops(x) == 300"],
  ["guided labels", grid, BUDGET],
  [
    "guided labels with an index",
    grid,
    "minimize sum(e.time) s.t. hops(x) == 0 || hops(x) == 400",
    { isIndexed: true },
  ],
  ["an approximation", grid, BUDGET, { epsilon: 1e-6 }],
  ["a sweep of a DAG", dag, "minimize sum(e.time) s.t. sum(e.toll) == 7000"],
  ["label correcting", grid, "minimize sum(e.time - 30) s.t. hops(x) <= 400"],
  ["a Pareto front", grid, "minimize pareto(sum(e.time), sum(e.toll))"],
  ["a grammar", grid, "grammar G { S -> a S b S | (); } minimize sum(e.time) s.t. derives(e.tag, G)"],
  ["simple paths", grid, "minimize sum(e.time) s.t. simple(x) && any(v == 119) && any(v == 14280) && any(v == 7000)"],
  ["k best walks", grid, "minimize sum(e.time)", { k: 100_000 }],
  ["k best simple paths", grid, "minimize sum(e.time) s.t. simple(x)", { k: 100_000 }],
];

// Branch and bound keeps only the path in hand, so memory never stops it.
const ALL_ENGINES = [...ENGINES, ["branch and bound", grid, "maximize sum(e.time) s.t. simple(x)"]];

describe.each([
  ["time", { timeoutSeconds: 1e-6 }, /`timeoutSeconds`/, ALL_ENGINES],
  ["steps", { maxSteps: 1000 }, /1000 steps/, ALL_ENGINES],
  ["memory", { maxMemoryBytes: 1000 }, /`maxMemoryBytes`/, ENGINES],
])("out of %s", (_, limits, advice, engines) => {
  test.each(engines)("%s ends in limit", (_, graph, text, { isIndexed, ...options } = {}) => {
    const plan = createPlan(graph.schema, { text, file: "spec" });
    const solver = createSolver(graph, plan, {
      ...limits,
      ...options,
      index: isIndexed && buildIndexSync(graph, plan),
    });
    const last = solver.solve({ from: 0, to: cells.length - 1, parameters: [] }).at(-1);
    expect(last).toEqual({ status: "limit", message: expect.stringMatching(advice) });
  });
});

test("a query after one that ran out of memory is answered as if alone", () => {
  const plan = createPlan(grid.schema, { text: BUDGET, file: "spec" });
  const near = { from: 0, to: 2 * SIDE + 3, parameters: [] };
  const [used, fresh] = [0, 1].map(() => createSolver(grid, plan, { maxMemoryBytes: 100_000 }));
  expect(used.solve({ ...near, to: cells.length - 1 })[0].status).toBe("limit");
  expect(used.solve(near)).toEqual(fresh.solve(near));
  expect(fresh.solve(near)[0].status).toBe("ok");
});

test("each query has all its steps", () => {
  const plan = createPlan(grid.schema, { text: "minimize largest(e.time)", file: "spec" });
  const solver = createSolver(grid, plan, { maxSteps: 2 * cells.length });
  const statuses = [1, 2, 3, 4].map(() => solver.solve({ from: 0, to: cells.length - 1, parameters: [] })[0].status);
  expect(statuses).toEqual(["ok", "ok", "ok", "ok"]);
  expect(solver.stats.labels).toBeGreaterThan(2 * cells.length);
});

describe("defaults", () => {
  function limitsOf(files) {
    const root = mkdtempSync(join(tmpdir(), "opq-"));
    onTestFinished(() => rmSync(root, { recursive: true }));
    for (const [path, text] of Object.entries(files)) {
      mkdirSync(dirname(join(root, path)), { recursive: true });
      writeFileSync(join(root, path), `${text}\n`);
    }
    return controlGroupLimits(root);
  }

  test("come from the tightest control group of version 2", () => {
    const files = {
      "proc/self/cgroup": "0::/job/step",
      "sys/fs/cgroup/job/memory.max": 1000,
      "sys/fs/cgroup/job/cpu.max": "max 100000",
      "sys/fs/cgroup/job/step/memory.max": "max",
      "sys/fs/cgroup/job/step/cpu.max": "250000 100000",
    };
    expect(limitsOf(files)).toEqual({ cores: 3, bytes: 1000 });
  });

  test("come from control groups of version 1, or from none", () => {
    const files = {
      "proc/self/cgroup": "5:cpu,cpuacct:/box\n4:memory:/box",
      "sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us": 100000,
      "sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us": 100000,
      "sys/fs/cgroup/memory/box/memory.limit_in_bytes": 2000,
    };
    expect(limitsOf(files)).toEqual({ cores: 1, bytes: 2000 });
    expect(limitsOf({})).toEqual({ cores: Infinity, bytes: Infinity });
  });

  test("come from where the mount table has the groups", () => {
    const files = {
      "proc/self/cgroup": "5:cpu,cpuacct:/pod/box\n0::/job",
      "proc/self/mountinfo": [
        "30 20 0:25 /pod /sys/fs/cgroup/cpuacct,cpu rw shared:9 - cgroup cgroup rw,cpuacct,cpu",
        "31 20 0:26 / /run/all\\040groups rw - cgroup2 none rw,nsdelegate",
      ].join("\n"),
      "sys/fs/cgroup/cpuacct,cpu/box/cpu.cfs_quota_us": 200000,
      "sys/fs/cgroup/cpuacct,cpu/box/cpu.cfs_period_us": 100000,
      "run/all groups/job/memory.max": 3000,
      "run/all groups/job/memory.high": 2500,
    };
    expect(limitsOf(files)).toEqual({ cores: 2, bytes: 2500 });
  });

  test("use no more threads and memory than there are", () => {
    const bytes = 600 * 2 ** 20;
    const { threads, searchBytes } = allot(grid, undefined, { cores: 64, bytes });
    expect(threads).toBe(3);
    expect(threads * searchBytes).toBeLessThan(bytes / 2);
    expect(allot(grid, undefined, { cores: 4, bytes: 2 ** 40 })).toEqual({ threads: 4, searchBytes: 2 ** 32 });
  });
});
