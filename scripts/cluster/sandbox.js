// Runs a trial in private network, process and mount namespaces. Its daemons have only a loopback of their own, and the
// kernel ends them all when the trial ends, however it ends.
import { execa } from "execa";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

export const ROOT = join(import.meta.dirname, "../..");
export const PATH = [join(ROOT, "bin"), dirname(process.execPath), process.env.PATH, "/usr/sbin", "/sbin"].join(":");

const NAMESPACES = ["--net", "--pid", "--mount-proc", "--kill-child"];
const PATIENCE_SECONDS = 180;

export function check(holds, complaint) {
  if (!holds) throw new Error(complaint);
}

export function locate(program) {
  return PATH.split(":")
    .map((folder) => join(folder, program))
    .find(existsSync);
}

/** Resolves to the first truthy result of `probe`. */
export async function until(what, probe) {
  for (const start = Date.now(); Date.now() - start < PATIENCE_SECONDS * 1000; await sleep(100)) {
    const result = await probe();
    if (result) return result;
  }
  throw new Error(`waited ${PATIENCE_SECONDS} s in vain for ${what}`);
}

/** Starts a program that must stay in the foreground, and fails the trial if it stops. */
export function startDaemon(program, ...flags) {
  void execa(locate(program), flags, { reject: false, all: true }).then(({ all }) =>
    fail(`${program} stopped:\n${all}`),
  );
}

function fail(message) {
  console.error(`FAILED: ${message}`);
  process.exit(1);
}

async function checkNeeds(packages) {
  const missing = Object.entries({ ...packages, unshare: "util-linux", ip: "iproute2", pgrep: "procps" }).filter(
    ([program]) => !locate(program),
  );
  const names = [...new Set(missing.map(([, name]) => name))].join(" ");
  check(!names, `missing ${missing.map(([program]) => program).join(", ")}; on Debian: apt-get install ${names}`);
  check(existsSync(join(ROOT, "dist/worker.js")), "opq is not built; run npm ci");
  const { failed, stderr } = await execa("unshare", [...NAMESPACES, "true"], { reject: false });
  check(!failed, `this needs root, on a Linux that allows namespaces (${stderr})`);
}

async function outside(packages) {
  await checkNeeds(packages);
  const folder = mkdtempSync(join(tmpdir(), "opq-cluster-"));
  // The shell is the namespace's first process, which has to reap orphans.
  const command = ["sh", "-c", '"$@"; exit $?', "sh", process.execPath, process.argv[1], "--inside"];
  const sandbox = execa("unshare", [...NAMESPACES, ...command], {
    cwd: folder,
    env: { PATH, HOME: folder, TMPDIR: folder, LC_ALL: "C" },
    extendEnv: false,
    stdio: ["ignore", "inherit", "inherit"],
    reject: false,
  });
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => sandbox.kill("SIGKILL"));
  check(!(await sandbox).failed, `the files and logs are kept in ${folder}`);
  rmSync(folder, { recursive: true });
}

async function inside(trial) {
  check(process.ppid === 1, "--inside is for this script's own use");
  await execa`ip link set lo up`;
  // With no address but 127.0.0.1, getaddrinfo takes the machine to have no IPv4.
  await execa`ip address add 127.0.0.2/8 dev lo`;
  await execa`mount --no-mtab -t tmpfs -o mode=755 tmpfs /run`;
  await trial(process.cwd());
  process.exit(0);
}

/** Calls `trial` in a temporary folder. `packages` names the Debian package of each program that it needs. */
export async function runInSandbox(packages, trial) {
  try {
    await (process.argv[2] === "--inside" ? inside(trial) : outside(packages));
  } catch (error) {
    fail(error.message);
  }
}
