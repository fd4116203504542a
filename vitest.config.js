import { defineConfig } from "vitest/config";

/** Random specs make code that runs only briefly, and optimizing it all takes a third of their time. */
const OPTIMIZE_LATER = process.versions.node.startsWith("20.") ? ["--interrupt-budget=4000000"] : [];

export default defineConfig({
  test: {
    include: ["test/**/*.test.{js,ts}"],
    globalSetup: "test/support/build.js",
    maxWorkers: "100%",
    // Loading the sources for each file would take a sixth of the time. A long run tallies its checks file by file.
    isolate: process.env.OPQ_TALLY !== undefined,
    // Node reads these certificates at every start, and no test needs them.
    env: { NODE_EXTRA_CA_CERTS: "" },
    execArgv: [...OPTIMIZE_LATER, "--min-semi-space-size=32"],
    // The bundle loads in a tenth of the time of the sources, if it is left as it is.
    server: { deps: { external: [/\/dist\/index\.js$/] } },
    // Only a hang should reach these, even on a busy machine.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
