import fc from "fast-check";
import { expect, test } from "vitest";
import { BucketQueue, Heap } from "../../src/digraph/queues.ts";

const increments = fc.oneof(
  fc.nat(3),
  fc.nat(5000),
  fc.double({ min: 0, max: 1e18, noNaN: true }),
  fc.constant(Infinity),
);
const scripts = fc.array(fc.array(increments, { maxLength: 4 }), { minLength: 1, maxLength: 60 });

test.each([
  ["a heap", () => new Heap(), 0],
  ["unit buckets", () => new BucketQueue(1), 1],
  ["wide buckets", () => new BucketQueue(64), 64],
  ["narrow buckets", () => new BucketQueue(2 ** -10), 2 ** -10],
])("%s serves every item once, with a floor below all that is left", (_, create, width) => {
  const queue = create();
  fc.assert(
    fc.property(scripts, (script) => {
      const waiting = new Map([[0, 0]]);
      queue.clear();
      queue.push(0, 0);
      for (let item = queue.pop(), turn = 0, count = 1; item >= 0; item = queue.pop()) {
        expect(queue.key).toBe(waiting.get(item));
        expect(queue.floor).toBeLessThanOrEqual(Math.min(...waiting.values()));
        expect(queue.key).toBeLessThanOrEqual(queue.floor + width);
        waiting.delete(item);
        for (const increment of script[turn++] ?? []) {
          waiting.set(count, queue.key + increment);
          queue.push(queue.key + increment, count++);
        }
      }
      expect(waiting.size).toBe(0);
    }),
    { seed: 1, numRuns: 200 },
  );
});
