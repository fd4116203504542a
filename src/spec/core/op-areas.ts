// Operators that test an edge or a vertex against an area.
import { invoke } from "./code.js";
import type { AreaOp } from "./core.js";
import { always, type Family, type Operator } from "./operator.js";

/** `helper` gives the test for one area, which keeps what it has found. */
function areaTest(helper: string): Operator {
  return {
    isTotal: always,
    code({ args: [item, area] }, writer) {
      const test = invoke(writer.helper(helper), writer.of(area));
      return invoke(
        area.op === "parameter" ? writer.fixed(area, helper, `${helper} ${area.key}`, test) : test,
        writer.of(item),
      );
    },
  };
}

export const AREAS: Family<AreaOp> = {
  /** Whether some point of the edge's shape lies in the area. */
  crosses: areaTest("arcsCrossing"),
  /** Whether the vertex does. */
  within: areaTest("verticesWithin"),
};
