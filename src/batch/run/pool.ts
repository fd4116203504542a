import { createRequire } from "node:module";
import { OpqError } from "../../errors.js";

export interface Workers {
  /** Calls an export of worker.ts. `when` and `mend` complete the message if the thread dies. */
  run<Result>(task: unknown, when: string, mend: string, name?: string): Promise<Result>;
  close(): Promise<void>;
}

export async function startWorkers(threads: number, workerData?: object): Promise<Workers> {
  const { Piscina } = await import("piscina");
  const filename = createRequire(import.meta.url).resolve("#worker");
  const pool = new Piscina({ filename, workerData, minThreads: threads, maxThreads: threads, recordTiming: false });
  let death: Error | undefined;
  pool.on("error", (error: Error) => (death ??= error));
  return {
    async run(task, when, mend, name = "default") {
      try {
        if (death) throw death;
        return await pool.run(task, { name });
      } catch (error) {
        const cause = error instanceof Error ? error.message : String(error);
        throw new OpqError(`a worker thread died ${when} (${cause}); if memory ran out, ${mend}`);
      }
    },
    close: () => pool.destroy(),
  };
}
