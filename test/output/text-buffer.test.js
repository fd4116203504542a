import fc from "fast-check";
import { expect, test } from "vitest";
import { TextBuffer } from "../../src/output/core/text-buffer.js";

test("whole numbers of every length are written as String writes them", () => {
  const edges = Array.from({ length: 10 }, (_, i) => [10 ** i - 1, 10 ** i, 10 ** i + 1]).flat();
  const random = fc.sample(fc.nat(), { seed: 1, numRuns: 2000 }).map((value, i) => value >> (i % 31));
  const values = Int32Array.from([...Array(10_001).keys(), ...edges, ...random, 2 ** 31 - 1]);
  const out = new TextBuffer();
  for (const value of values) out.number(value);
  out.reversedList(values, 0);
  out.reversedList(values, values.length);
  expect(Buffer.from(out.take()).toString()).toBe(values.join("") + values.toReversed().join());
});
