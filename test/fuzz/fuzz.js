import { Worker } from "node:worker_threads";

/**
 * Tries `count` inputs, or as many as fit in `seconds`. Gives the faults, which are all outcomes but a result and an
 * OpqError, and for each target how many inputs were tried and accepted.
 */
export async function fuzz({ seed, count = Infinity, seconds = Infinity, hangSeconds = 60, only }) {
  const deadline = Date.now() + seconds * 1000;
  const [faults, tallies] = [[], {}];
  let current = { number: -1 };
  const runWorker = (resolve, reject) => {
    const workerData = { seed, count, only, first: current.number + 1 };
    // The stack is as small as the main thread's, where the tools parse.
    const resourceLimits = { maxOldGenerationSizeMb: 512, stackSizeMb: 1.15 };
    const worker = new Worker(new URL("worker.js", import.meta.url), { workerData, resourceLimits });
    const record = (fault) => faults.push({ ...current, fault });
    const watchdog = setTimeout(() => (record("a hang"), worker.terminate()), hangSeconds * 1000);
    worker.on("message", ({ started, accepted, fault }) => {
      if (fault) return record(fault);
      if (accepted) return tallies[accepted].accepted++;
      current = started;
      (tallies[current.target] ??= { tried: 0, accepted: 0 }).tried++;
      watchdog.refresh();
      if (Date.now() > deadline) void worker.terminate();
    });
    worker.on("error", (error) => (current.number < workerData.first ? reject(error) : record(String(error?.stack))));
    worker.on("exit", (code) => {
      clearTimeout(watchdog);
      if (code === 13) record("a promise that never settles");
      resolve();
    });
  };
  while (current.number + 1 < count && Date.now() < deadline) await new Promise(runWorker);
  return { faults, tallies };
}
