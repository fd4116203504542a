import { execa } from "execa";
import { BenchError, measure } from "../measure.js";
import { figure } from "../report.js";

async function run(bench) {
  const file = bench.files.pbf;
  if (!file) throw new BenchError("this section needs an OpenStreetMap extract; give one with --pbf");
  await execa`osmium --version`.catch(() => {
    throw new BenchError("this section needs osmium; install osmium-tool");
  });
  const beyondStartUp = async (tool, ...words) => {
    const options = { runs: bench.options.runs * 3 };
    const idle = await measure(bench, [...tool, "--help"], options);
    const busy = await measure(bench, [...tool, ...words], options);
    return { ...busy, net: busy?.ms - idle.ms };
  };
  const osmium = await beyondStartUp(["osmium"], "cat", "-f", "opl", file, "-O", "-o", bench.path("map.opl"));
  const results = [["`osmium cat -f opl`", osmium]];
  for (const profile of ["car", "bike", "foot"]) {
    const words = [file, "--profile", profile, "-o", bench.path("map.csr")];
    results.push([`\`opq-load --profile ${profile}\``, await beyondStartUp(bench.tool("opq-load"), ...words)]);
  }
  return results.map(([name, { ms, net, megabytes }]) => ({
    Command: name,
    ms: figure(ms),
    "Beyond start-up, ms": figure(net),
    "Times osmium": figure(net / osmium.net),
    MB: figure(megabytes),
  }));
}

export const pbf = { name: "pbf", title: "Reading an OpenStreetMap extract", run, onRequest: true };
