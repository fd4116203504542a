import { execaNode } from "execa";

const build = () => execaNode("scripts/build.js", { stdio: "inherit" });

/** The tools and the workers run from dist, so every test run starts by rebuilding it. */
export async function setup(project) {
  await build();
  project.onTestsRerun(build);
}
