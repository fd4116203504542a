// Counts what the property tests check. A long run reads the counts from the file that OPQ_TALLY names.
import { appendFileSync } from "node:fs";
import { afterAll } from "vitest";

const counts = { specs: 0, queries: 0, answers: 0, excused: 0 };

export const countSpec = () => void counts.specs++;

/** For each query that is put to a solver. An excused one rightly gave up, so it has no answer to check. */
export function countQuery(answers, isExcused = false) {
  counts.queries++;
  if (isExcused) counts.excused++;
  else counts.answers += answers.length;
}

afterAll(() => {
  if (process.env.OPQ_TALLY) appendFileSync(process.env.OPQ_TALLY, `${JSON.stringify(counts)}\n`);
});
