import fc from "fast-check";
import { setImmediate as turn } from "node:timers/promises";
import { expect, test } from "vitest";
import { runInOrder } from "../../src/batch/run/scheduler.js";

/** Its results list their queries. `next` decides how long each task takes and how much of it gets done. */
function executor(threads, next = () => 0, bytes = 1) {
  return {
    threads,
    started: 0,
    async run({ first, count }) {
      this.started += count;
      for (let turns = next() % 4; turns >= 0; turns--) await turn();
      const done = 1 + (next() % count);
      const queries = Array.from({ length: done }, (_, i) => first + i);
      return { done, queries, seconds: [0.01, 1e-6, 1][next() % 3], entries: { length: bytes } };
    },
    close: async () => {},
  };
}

function* tasksOf(counts) {
  let first = 0;
  for (const count of counts) yield { first: (first += count) - count, count };
}

test("every query is delivered once and in order, however tasks are cut and whenever they end", async () => {
  const choices = fc.array(fc.nat(1000), { minLength: 1, maxLength: 30 });
  const shape = [fc.array(fc.nat(12), { maxLength: 6 }), fc.integer({ min: 1, max: 5 }), fc.constantFrom(1, 1 << 25)];
  const property = fc.asyncProperty(choices, ...shape, async (numbers, counts, grain, bytes) => {
    let at = 0;
    const next = () => numbers[at++ % numbers.length];
    const delivered = [];
    await runInOrder({
      tasks: tasksOf(counts.map((count) => count * grain)),
      grain,
      local: executor(1, next, bytes),
      pool: { start: async () => executor(3, next, bytes), afterSeconds: next() % 2 },
      deliver: async ({ queries }) => {
        if (next() % 2) await turn();
        delivered.push(...queries);
      },
    });
    expect(delivered).toEqual([...Array(counts.reduce((a, b) => a + b, 0) * grain).keys()]);
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});

test("a reader that takes nothing stops both the work and the reading", async () => {
  let read = 0;
  const local = executor(2, () => 0, 1 << 23);
  const tasks = { next: () => ({ value: { first: 1000 * read++, count: 1000 } }) };
  void runInOrder({ tasks, grain: 1, local, deliver: () => new Promise(() => {}) });
  for (let i = 0; i < 200; i++) await turn();
  expect(read).toBeLessThan(10);
  expect(local.started).toBeLessThan(20);
});

test("a batch that is over quickly starts no pool", async () => {
  const pool = { start: () => Promise.reject(new Error("started")), afterSeconds: 0.1 };
  const threads = await runInOrder({
    tasks: tasksOf([5]),
    grain: 1,
    local: executor(1),
    pool,
    deliver: async () => {},
  });
  expect(threads).toBe(1);
});

test("the queries before a fault in the input are still answered", async () => {
  function* tasks() {
    yield { first: 0, count: 3 };
    throw new Error("cut short");
  }
  const delivered = [];
  const deliver = async ({ queries }) => void delivered.push(...queries);
  await expect(runInOrder({ tasks: tasks(), grain: 1, local: executor(1), deliver })).rejects.toThrow("cut short");
  expect(delivered).toEqual([0, 1, 2]);
});

test.each([
  [1e-4, 1],
  [0.1, 2],
])("after a slow first source, a matrix at %d s a source runs on %d threads", async (perSource, threads) => {
  const timed = (threads) => ({
    threads,
    run: async ({ first, count }) => ({ done: count, seconds: first ? (perSource * count) / 10 : 0.2, entries: [] }),
    close: async () => {},
  });
  const pool = { start: async () => timed(2), afterSeconds: 0.1 };
  const schedule = { tasks: tasksOf([10_000]), grain: 10, local: timed(1), pool, deliver: async () => {} };
  expect(await runInOrder(schedule)).toBe(threads);
});

test("this thread goes on answering while the pool starts, and a pool that comes too late is closed", async () => {
  const closed = [];
  const slow = (name) => ({
    threads: name === "pool" ? 2 : 1,
    run: async ({ count }) => ({ done: count, seconds: 0.1, entries: [] }),
    close: async () => void closed.push(name),
  });
  let [done, becomeReady] = [0, undefined];
  const pool = { start: () => new Promise((resolve) => (becomeReady = resolve)), afterSeconds: 0.1 };
  const deliver = async (result) => void ((done += result.done) === 50 && setTimeout(becomeReady, 20, slow("pool")));
  await runInOrder({ tasks: tasksOf([50]), grain: 1, local: slow("local"), pool, deliver });
  expect([done, closed]).toEqual([50, ["local", "pool"]]);
});
