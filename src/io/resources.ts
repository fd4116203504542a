// What the machine gives this process. In a container or a Slurm job, its control group allows less than the hardware has.
import { readFileSync } from "node:fs";
import { availableParallelism, totalmem } from "node:os";
import { dirname, join, relative } from "node:path";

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

interface Mount {
  /** The group that the mount shows at its top. */
  readonly top: string;
  readonly folder: string;
  /** Of version 1; for version 2, just "". */
  readonly controllers: readonly string[];
}

function controlGroupMounts(root: string): Mount[] {
  const unescaped = (path: string): string =>
    path.replace(/\\([0-7]{3})/g, (_, octal: string) => String.fromCharCode(parseInt(octal, 8)));
  const lines = textOf(join(root, "proc/self/mountinfo")).matchAll(
    /^(?:\S+ ){3}(\S+) (\S+) .* - cgroup(2?) \S* (\S+)$/gm,
  );
  return Array.from(lines, ([, top, folder, isVersion2, options]) => ({
    top: unescaped(top),
    folder: unescaped(folder),
    controllers: isVersion2 ? [""] : options.split(","),
  }));
}

/** Where a group's limits may be. The usual place serves if the mount table does not tell. */
function foldersOf(controllers: string, group: string, mounts: readonly Mount[]): string[] {
  const own = mounts.filter((mount) => mount.controllers.includes(controllers.split(",")[0]));
  if (own.length === 0) return lineage(join("/sys/fs/cgroup", controllers), group);
  const folders = own.flatMap(({ top, folder }) => {
    const path = relative(top, group);
    return /^\.\.(\/|$)/.test(path) ? [] : lineage(folder, `/${path}`);
  });
  // A container may know its group by another name than its mount does.
  return folders.length > 0 ? folders : [own[0].folder];
}

/** The limits of the control groups, of version 1 or 2, that this process is in. `root` stands for `/`. */
export function controlGroupLimits(root = "/"): Resources {
  const [cores, bytes]: number[][] = [[], []];
  const mounts = controlGroupMounts(root);
  for (const line of textOf(join(root, "proc/self/cgroup")).split("\n")) {
    const [, controllers, group] = /^\d+:([^:]*):(\/.*)$/.exec(line) ?? [];
    if (group === undefined || !/^$|(^|,)(cpu|memory)(,|$)/.test(controllers)) continue;
    for (const folder of foldersOf(controllers, group, mounts)) {
      const read = (name: string): string => textOf(join(root, folder, name));
      const [quota, period] = controllers
        ? [read("cpu.cfs_quota_us"), read("cpu.cfs_period_us")]
        : read("cpu.max").split(" ");
      cores.push(Math.ceil(Number(quota) / Number(period)));
      // Past memory.high a process is not killed, but it is slowed to a crawl.
      for (const name of controllers ? ["memory.limit_in_bytes"] : ["memory.max", "memory.high"]) {
        bytes.push(Number(read(name)));
      }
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

/** The most that this program has held. Linux carries `maxRSS` over from the process that started it, but not this. */
export function ownPeakKibibytes(): number | undefined {
  const [, count] = /^VmHWM:\s*(\d+) kB$/m.exec(textOf("/proc/self/status")) ?? [];
  return count === undefined ? undefined : Number(count);
}
