import { execaNode } from "execa";

async function build() {
  for (const script of ["build", "build-completion"]) await execaNode(`scripts/${script}.js`, { stdio: "inherit" });
}

/** The tools and the workers run from dist, so every test run starts by rebuilding it. */
export async function setup(project) {
  await build();
  project.onTestsRerun(build);
}
