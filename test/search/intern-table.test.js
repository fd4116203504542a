import { expect, test } from "vitest";
import { InternTable } from "../../src/search/core/intern-table.ts";

test.each([0, 1, 4, 6])("tuples of width %i keep their numbers as the table grows, until it is cleared", (width) => {
  const table = new InternTable(width);
  for (const count of [3000, 10, 9000]) {
    const numbers = new Map();
    for (let i = 0; i < 3 * count; i++) {
      const tuple = Int32Array.from({ length: width }, (_, at) => (at === i % width ? ((i * 7) % count) - 5 : 0));
      if (!numbers.has(`${tuple}`)) numbers.set(`${tuple}`, numbers.size);
      const number = width === 4 && i % 3 === 0 ? table.numberOf(...tuple) : table.numberOfTuple(tuple);
      expect(number).toBe(numbers.get(`${tuple}`));
      expect(`${table.parts.subarray(width * number, width * (number + 1))}`).toBe(`${tuple}`);
    }
    expect(table.count).toBe(numbers.size);
    table.clear();
  }
});
