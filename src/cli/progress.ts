import type { SingleBar } from "cli-progress";

const QUIET_MILLISECONDS = 1000;

/** Tells how much is done. Without a total, only the count is shown. */
export type ReportProgress = (done: number, total?: number) => void;

/** Runs `work` under a progress bar that appears only on a terminal, and only once the work proves long. */
export async function withProgress<T>(unit: string, work: (report: ReportProgress) => Promise<T>): Promise<T> {
  if (!process.stderr.isTTY) return work(() => {});
  const started = performance.now();
  let loading: Promise<void> | undefined;
  let bar: SingleBar | undefined;
  const report: ReportProgress = (done, total) => {
    if (performance.now() - started < QUIET_MILLISECONDS) return;
    loading ??= startBar(unit, done, total).then((started) => void (bar = started));
    if (total !== undefined) bar?.setTotal(total);
    bar?.update(done);
  };
  try {
    return await work(report);
  } finally {
    await loading;
    bar?.stop();
  }
}

async function startBar(unit: string, done: number, total?: number): Promise<SingleBar> {
  const { SingleBar } = await import("cli-progress");
  const format =
    total === undefined ? `{value} ${unit}` : `[{bar}] {percentage}%  {value}/{total} ${unit}  {eta_formatted} left`;
  // Wrapping stays on, so a killed tool leaves the terminal as it found it.
  const bar = new SingleBar({ format, barsize: 24, clearOnComplete: true, linewrap: true, gracefulExit: false });
  bar.start(total ?? Number.MAX_SAFE_INTEGER, done);
  return bar;
}
