import { statSync } from "node:fs";
import { boostQueries, indexOf, problemsOf } from "../problems.js";
import { figure } from "../report.js";

async function run(bench) {
  const unit = await boostQueries(bench);
  const rows = [];
  for (const problem of problemsOf(bench)) {
    const { file, ms, megabytes } = await indexOf(bench, problem);
    rows.push({
      Problem: problem.name,
      Seconds: figure(ms / 1000),
      "In Boost queries": figure(ms / unit.ms),
      "Peak, MB": figure(megabytes),
      "File, MB": figure(statSync(file).size / 2 ** 20),
    });
  }
  return rows;
}

export const indexes = { name: "indexes", title: "Building the indexes", run };
