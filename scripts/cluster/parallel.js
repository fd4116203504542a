// Runs fixtures/batch/parallel.sh on two hosts, each a real sshd with a home of its own, and kills a job on the way.
import { execa } from "execa";
import { appendFileSync, mkdirSync, readlinkSync, writeFileSync } from "node:fs";
import { compareWithSingleRun, midRun, prepareBatch, SHARDS } from "./batch.js";
import { check, PATH, ROOT, runInSandbox, startDaemon, until } from "./sandbox.js";

const PACKAGES = { parallel: "parallel", sshd: "openssh-server", ssh: "openssh-client", rsync: "rsync" };
const PORTS = { north: 12201, south: 12202 };
const VICTIM = 2;

const serverConfiguration = (folder, host) => `
ListenAddress 127.0.0.1:${PORTS[host]}
HostKey ${folder}/host-key
PidFile none
AuthorizedKeysFile ${folder}/user-key.pub
AuthenticationMethods publickey
StrictModes no
PermitUserRC no
SetEnv HOME=${folder}/${host}
ForceCommand cd && PATH='${PATH}' exec sh -c "$SSH_ORIGINAL_COMMAND"
`;

const clientConfiguration = (folder, host) => `
Host ${host}
  HostName 127.0.0.1
  Port ${PORTS[host]}
  IdentityFile ${folder}/user-key
  IdentitiesOnly yes
  BatchMode yes
  UserKnownHostsFile ${folder}/known-hosts
  StrictHostKeyChecking accept-new
  LogLevel ERROR
`;

async function startHosts(folder) {
  // sshd insists on this folder. The sandbox has a /run of its own.
  mkdirSync("/run/sshd");
  for (const key of ["host-key", "user-key"]) await execa`ssh-keygen -q -t ed25519 -N ${""} -f ${key}`;
  process.env.PARALLEL_SSH = `ssh -F ${folder}/ssh.conf`;
  for (const host of Object.keys(PORTS)) {
    mkdirSync(host);
    writeFileSync(`${host}.conf`, serverConfiguration(folder, host));
    appendFileSync("ssh.conf", clientConfiguration(folder, host));
    appendFileSync("hosts", `${host}\n`);
    startDaemon("sshd", "-D", "-f", `${folder}/${host}.conf`, "-E", `${folder}/${host}.log`);
    await until(`sshd on ${host}`, async () => !(await execa({ reject: false })`ssh -F ssh.conf ${host} true`).failed);
  }
  console.log("Started two SSH hosts.");
}

async function findVictim() {
  const pid = await until(`shard ${VICTIM} to be under way`, () => midRun(VICTIM));
  const host = Object.keys(PORTS).find((name) => readlinkSync(`/proc/${pid}/cwd`).includes(`/${name}/`));
  check(host, `shard ${VICTIM} runs in the home of no host`);
  return { pid, host };
}

async function killAndSeeRetry() {
  const { pid, host } = await findVictim();
  process.kill(pid, "SIGKILL");
  console.log(`Killed shard ${VICTIM} in mid-run on ${host}.`);
  await until(`shard ${VICTIM} to die`, async () => (await midRun(VICTIM)) !== pid);
  console.log(`It ran again on ${(await findVictim()).host}.`);
}

await runInSandbox(PACKAGES, async (folder) => {
  await startHosts(folder);
  await prepareBatch();
  const recipe = execa({ stdio: "inherit" })`${ROOT}/fixtures/batch/parallel.sh hosts ${SHARDS} -j 1`;
  await Promise.all([recipe, killAndSeeRetry()]);
  compareWithSingleRun();
});
