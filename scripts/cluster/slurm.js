// Runs fixtures/batch/slurm.sh on a real one-node Slurm, and kills and requeues a task on the way.
import { execa } from "execa";
import { randomBytes } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { compareWithSingleRun, midRun, prepareBatch, QUERIES, SHARDS } from "./batch.js";
import { check, ROOT, runInSandbox, startDaemon, until } from "./sandbox.js";

const PACKAGES = { slurmctld: "slurmctld", slurmd: "slurmd", sbatch: "slurm-client", munged: "munge" };
const VICTIM = 2;

// A requeued job waits for its credential to expire, which by default takes two minutes.
const configuration = (folder) => `
ClusterName=opq
SlurmctldHost=${hostname().split(".")[0]}(127.0.0.1)
SlurmctldPort=16817
SlurmdPort=16818
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket=${folder}/munge.socket,cred_expire=10
StateSaveLocation=${folder}/state
SlurmdSpoolDir=${folder}/spool
SlurmctldPidFile=${folder}/slurmctld.pid
SlurmdPidFile=${folder}/slurmd.pid
SlurmctldLogFile=${folder}/slurmctld.log
SlurmdLogFile=${folder}/slurmd.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
NodeName=node NodeHostname=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=main Nodes=node Default=YES State=UP
`;

async function startSlurm(folder) {
  process.env.SLURM_CONF = `${folder}/slurm.conf`;
  writeFileSync("slurm.conf", configuration(folder));
  writeFileSync("munge.key", randomBytes(128), { mode: 0o600 });
  for (const name of ["state", "spool"]) mkdirSync(name);
  const files = ["key", "pid", "seed"].map((kind) => `--${kind}-file=${folder}/munge.${kind}`);
  // Without --force, munged wants its socket where every user can reach it.
  startDaemon("munged", "--foreground", "--force", `--socket=${folder}/munge.socket`, ...files);
  await until("munged", () => existsSync("munge.socket"));
  startDaemon("slurmctld", "-D");
  startDaemon("slurmd", "-D", "-N", "node");
  await until("an idle node", async () => (await execa({ reject: false })`sinfo -h -o %t`).stdout === "idle");
  console.log(`Started ${(await execa`sinfo --version`).stdout}.`);
}

async function isQueueEmpty() {
  return (await execa`squeue -h`).stdout === "";
}

async function checkJob(id, restarts) {
  const { stdout } = await execa`scontrol show job ${id}`;
  check(stdout.includes("JobState=COMPLETED") && stdout.includes(`Restarts=${restarts} `), `unexpected:\n${stdout}`);
}

await runInSandbox(PACKAGES, async (folder) => {
  await startSlurm(folder);
  await prepareBatch();
  const [array, merge] = (await execa({ lines: true })`${ROOT}/fixtures/batch/slurm.sh ${SHARDS} --stats`).stdout;
  const task = `${array}_${VICTIM}`;
  await until(`task ${task} to be under way`, async () => (await midRun(VICTIM)) || isQueueEmpty());
  check(!(await isQueueEmpty()), `the jobs ended before task ${task} was seen to write answers`);
  await execa`scontrol requeue ${task}`;
  await until(`task ${task} to die`, async () => !(await midRun(VICTIM)));
  check(!existsSync(`shards/${VICTIM}-of-${SHARDS}`), `task ${task} finished before it could be killed`);
  console.log(`Killed and requeued task ${task} in mid-run.`);
  await until("the queue to empty", isQueueEmpty);
  await checkJob(task, 1);
  await checkJob(merge, 0);
  const log = readFileSync(`logs/${array}-${VICTIM}.log`, "utf8");
  console.log(`Its log:\n${log.trimEnd()}`);
  check(Number(/ searches=(\d+)/.exec(log)?.[1]) < QUERIES / SHARDS, `task ${task} started afresh instead of resuming`);
  compareWithSingleRun();
});
