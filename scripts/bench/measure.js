import { execa } from "execa";
import { readFileSync } from "node:fs";

export class BenchError extends Error {}

const TIMED_OUT = 124;

const TOOLS = [
  ["hyperfine", "hyperfine", () => execa`hyperfine --version`],
  ["GNU time", "time", () => execa`time -f %M true`],
  ["timeout", "coreutils", () => execa`timeout 10 true`],
  ["g++", "g++", () => execa`g++ --version`],
  [
    "Boost.Graph",
    "libboost-graph-dev",
    () => execa({ input: "#include <boost/graph/graph_traits.hpp>" })`g++ -xc++ -M -`,
  ],
];

export async function requireTools() {
  const probes = await Promise.allSettled(TOOLS.map(([, , probe]) => probe()));
  const missing = TOOLS.filter((_, i) => probes[i].status === "rejected");
  if (missing.length === 0) return;
  const [names, packages] = [0, 1].map((column) => missing.map((tool) => tool[column]));
  throw new BenchError(`cannot find ${names.join(", ")}; on Debian or Ubuntu: apt-get install ${packages.join(" ")}`);
}

const quoted = (word) => `'${String(word).replaceAll("'", `'\\''`)}'`;

/**
 * Runs a command under hyperfine. Gives the `ms` of its fastest run, and the `cpuMs`, `megabytes` and `output` of
 * its last; or undefined if a run takes more than `patience` seconds.
 * `outputFile` lasts until the next command is measured.
 */
export async function measure(bench, command, { input = "", ...options } = {}) {
  const { runs, patience } = { ...bench.options, ...options };
  const [usage, times, stdout, stderr] = ["usage", "times.json", "stdout", "stderr"].map((name) => bench.path(name));
  const words = ["time", "-q", "-f", "%M %x %U %S", "-o", usage, "timeout", "--foreground", patience, ...command];
  const line = `${words.map(quoted).join(" ")} <${quoted(bench.write("stdin", input))} >${quoted(stdout)} 2>${quoted(stderr)}`;
  const run = await execa({ reject: false })`hyperfine --runs ${Math.ceil(runs)} --export-json ${times} ${line}`;
  const read = (file) => readFileSync(file, "utf8").trim();
  const [kilobytes, status, user, system] = read(usage).split(" ").map(Number);
  if (status === TIMED_OUT) return undefined;
  if (run.failed) throw new BenchError(`${command.join(" ")} failed: ${read(stderr) || run.stderr}`);
  const ms = JSON.parse(read(times)).results[0].min * 1000;
  return { ms, cpuMs: (user + system) * 1000, megabytes: kilobytes / 1024, output: read(stdout), outputFile: stdout };
}
