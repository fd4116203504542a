import fc from "fast-check";
import { isDeepStrictEqual } from "node:util";
import { describe, expect, test } from "vitest";
import { explainPlan } from "../../dist/index.js";
import { checkAgainstBruteForce } from "../support/check.js";
import { derivedShape } from "../support/derived-shape.js";
import { Draft } from "../support/draft.js";
import { QUESTIONS, Writer } from "../support/rewordings.js";
import { settings, tapes } from "../support/runs.js";
import { graphOf, VARIANTS } from "../support/variants.js";
import { DECIMALS, ROADS } from "../support/worlds.js";

const usual = () => new Draft([]);

// One graph of tenths, where every column takes many values, so that no range settles a test.
const edges = Array.from({ length: 12 }, (_, i) => ({
  from: i % 6,
  to: (i + 1 + (i >> 1)) % 6,
  time: 1 + (i % 5),
  toll: i % 3,
  price: i % 4,
  climb: (i % 7) - 3,
  fee: i % 2 ? i : null,
  length: i / 10,
  fare: (i % 4) / 10,
  slope: ((i % 7) - 3) / 10,
  lit: i % 2 === 0,
  profile: `0:${i} 8:3`,
}));
const vertices = Array.from({ length: 6 }, (_, id) => ({ id, kind: ["atm", "walk", "home"][id % 3] }));
const { schema } = graphOf({ edges, vertices });

describe.each(Object.entries(QUESTIONS))("%s", (name, question) => {
  const textOf = (tape, say) => {
    return say.finish(question(new Writer(say, { ask: new Draft(tape), say, slip: usual() }))).text;
  };

  test("derive the same search in any words", () => {
    let differing = 0;
    const check = (meaning, words) => {
      const [plain, reworded] = [usual(), new Draft(words)].map((say) => textOf(meaning, say));
      const shape = derivedShape(schema, plain);
      expect(derivedShape(schema, reworded), `${reworded}\n\nfor\n\n${plain}\n`).toEqual(shape);
      if (differing === 0 && !isDeepStrictEqual(derivedShape(schema, reworded, { without: ["normal-form"] }), shape))
        differing++;
    };
    fc.assert(fc.property(tapes, tapes, check), settings(`wording of ${name}`, 20));
    expect(differing, "no wording needed the normal form").toBe(1);
  });

  test("match brute force, also where they only look alike", () => {
    let fired = false;
    const counting = (graph, plan, options) => {
      fired ||= explainPlan(plan).includes("normal-form: ");
      return VARIANTS.default(graph, plan, options);
    };
    // A slip can make a number fall without end.
    const family = (d) => d.marked("uncapped", question(new Writer(d, { ask: d, say: d, slip: d })));
    const size = name === "rushHour" ? ROADS : DECIMALS;
    checkAgainstBruteForce(family, { default: counting, indexed: VARIANTS.indexed }, { size, runs: 10 });
    expect(fired).toBe(true);
  });
});
