// What the machine gives this process. In a container or a Slurm job, its control group allows less than the hardware has.
import { readFileSync } from "node:fs";
import { availableParallelism, totalmem } from "node:os";
import { dirname, join } from "node:path";

export interface Resources {
  readonly cores: number;
  readonly bytes: number;
}

function textOf(path: string): string {
  try {
    return readFileSync(path, "latin1");
  } catch {
    return "";
  }
}

/** A group's folder and all above it, since each of them may set a limit. */
function lineage(mount: string, group: string): string[] {
  return [join(mount, group), ...(group === "/" ? [] : lineage(mount, dirname(group)))];
}

/** "max", -1 and a missing file all mean that there is no limit. */
function least(values: readonly number[]): number {
  return Math.min(...values.filter((value) => value > 0));
}

/** The limits of the control groups, of version 1 or 2, that this process is in. `root` stands for `/`. */
export function controlGroupLimits(root = "/"): Resources {
  const [cores, bytes]: number[][] = [[], []];
  for (const line of textOf(join(root, "proc/self/cgroup")).split("\n")) {
    const [, controllers, group] = /^\d+:([^:]*):(\/.*)$/.exec(line) ?? [];
    if (group === undefined || !/^$|(^|,)(cpu|memory)(,|$)/.test(controllers)) continue;
    for (const folder of lineage(join(root, "sys/fs/cgroup", controllers), group)) {
      const read = (name: string): string => textOf(join(folder, name));
      const [quota, period] = controllers
        ? [read("cpu.cfs_quota_us"), read("cpu.cfs_period_us")]
        : read("cpu.max").split(" ");
      cores.push(Math.ceil(Number(quota) / Number(period)));
      bytes.push(Number(read(controllers ? "memory.limit_in_bytes" : "memory.max")));
    }
  }
  return { cores: least(cores), bytes: least(bytes) };
}

let known: Resources | undefined;

export function machineResources(): Resources {
  if (known) return known;
  const { cores, bytes } = controlGroupLimits();
  return (known = { cores: Math.min(cores, availableParallelism()), bytes: Math.min(bytes, totalmem()) });
}
