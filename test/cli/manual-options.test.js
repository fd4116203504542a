// Holds the options of each manual page against those of its tool, both ways.
import { execa } from "execa";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { createPlan, graphFromRecords, serializePlan } from "../../src/index.ts";

const TOOLS = Object.keys(JSON.parse(readFileSync("package.json", "utf8")).bin);
/** opq(1) describes these for all the tools. */
const COMMON = ["--help", "--version"];

const flagsIn = (text) => [...text.matchAll(/`(--?[A-Za-z][a-z-]*)[` ]/g)].map(([, flag]) => flag);
const sectionOf = (page, title) =>
  new RegExp(`^## ${title}\n([^]*?)^## `, "m").exec(readFileSync(`man/${page}.md`, "utf8"))[1];

/** Each option as the list of its spellings. */
async function optionsOf(tool) {
  return JSON.parse((await execa(`bin/${tool}`, ["--options-as-json"])).stdout).map(({ flags }) => flags);
}

/** The entries of a page's options: those that it describes itself, and those that it leaves to another page. */
function entriesOf(tool) {
  const entries = [...sectionOf(`${tool}.1`, "OPTIONS").matchAll(/^- (.*):\n((?: {2}.*\n)*)/gm)];
  return entries.map(([, head, body]) => {
    const [, lender] = /^From (opq-\w+)\(1\)$/.exec(head) ?? [];
    return { lender, flags: flagsIn(lender ? body : head), isAllBut: body.trimStart().startsWith("All but") };
  });
}

const ownFlags = (tool) => entriesOf(tool).flatMap(({ lender, flags }) => (lender ? [] : flags));

/** Every spelling of the options that an entry takes from another tool. */
async function borrowedFlags({ lender, flags, isAllBut }) {
  expect(ownFlags(lender), `the page of ${lender}`).toEqual(expect.arrayContaining(flags));
  const options = await optionsOf(lender);
  return options.filter((spellings) => spellings.some((flag) => flags.includes(flag)) !== isAllBut).flat();
}

test.each(TOOLS)("the page of %s has its options, and no others", async (tool) => {
  const options = await optionsOf(tool);
  const borrowed = await Promise.all(
    entriesOf(tool)
      .filter(({ lender }) => lender)
      .map(borrowedFlags),
  );
  const described = [...ownFlags(tool), ...borrowed.flat()];
  const needed = options.filter((spellings) => tool === "opq" || !COMMON.includes(spellings.at(-1))).flat();
  expect({
    missingFromPage: needed.filter((flag) => !described.includes(flag)),
    unknownToTool: described.filter((flag) => !options.flat().includes(flag)),
  }).toEqual({ missingFromPage: [], unknownToTool: [] });
});

test("opq-formats(5) has the fields of a plan, and no others", () => {
  const { schema } = graphFromRecords({ edges: [{ from: 1, to: 2 }] });
  const plan = createPlan(schema, { text: "minimize hops(x)", file: "spec" }, { without: ["bounds"] });
  const firstCells = sectionOf("opq-formats.5", "PLANS").match(/^\| `[^|]*/gm);
  expect(firstCells.join().match(/\w+/g)).toEqual(Object.keys(JSON.parse(serializePlan(plan))));
});
