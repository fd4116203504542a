// Tries the inputs on a thread of their own, so that a hang or a full heap can be seen from outside.
import { parentPort, workerData } from "node:worker_threads";
import { OpqError } from "../../dist/index.js";
import { randomOf } from "./mutate.js";
import { TARGETS } from "./targets.js";

const MOST_BYTES = 512 << 20;

const { seed, first, count, only } = workerData;
const names = only ?? Object.keys(TARGETS);
for (let number = first; number < count; number++) {
  const target = names[number % names.length];
  const input = TARGETS[target].make(randomOf(`${seed} ${number}`));
  parentPort.postMessage({ started: { number, target, input } });
  const before = process.memoryUsage.rss();
  try {
    await TARGETS[target].use(input);
    parentPort.postMessage({ accepted: target });
  } catch (error) {
    if (!(error instanceof OpqError)) parentPort.postMessage({ fault: String(error?.stack ?? error) });
  }
  if (process.memoryUsage.rss() - before > MOST_BYTES) parentPort.postMessage({ fault: "a huge allocation" });
}
