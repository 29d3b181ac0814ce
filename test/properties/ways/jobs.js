// Starting a process from Node costs several times what a small search does. So commands go to a
// shell that stays, and modules to a Node that stays. Jobs run one at a time.
import { fork, spawn } from "node:child_process";
import fs from "node:fs";
import { join } from "node:path";
import { scratch } from "../../support/scratch.js";
import { fromBytes } from "../../support/tree.js";
import { GUEST, letGuestIn } from "../user.js";

/** Only a job that hangs takes this long. */
const PATIENCE = 60_000;
/** A loaded module is never freed. */
const MODULES_PER_HOST = 200;

const folder = letGuestIn(scratch());
const [input, ...outputs] = ["stdin", "stdout", "stderr"].map((name) => join(folder, name));
const descriptors = outputs.map((file) => fs.openSync(file, "a+"));
if (GUEST.uid) for (const file of outputs) fs.chownSync(file, GUEST.uid, GUEST.gid);
// The guest may not be able to read the project.
const hostFile = join(folder, "host.mjs");
fs.copyFileSync(new URL("host.js", import.meta.url), hostFile);
/** By kind, and for the guest by kind and "guest". */
const hosts = {};
let modules = 0;

const quote = (word) => `'${word.replaceAll("'", "'\\''")}'`;

/** Each host leads its own process group, and ends when this process closes its end. */
const STARTERS = {
  shell(user) {
    const child = spawn("/bin/sh", { stdio: ["pipe", "pipe", "ignore"], detached: true, ...user });
    child.stdout.on("data", (status) => child.emit("message", Number(status)));
    for (const handle of [child, child.stdin, child.stdout]) handle.unref();
    return child;
  },
  node(user) {
    const options = { stdio: ["ignore", ...descriptors, "ipc"], execArgv: [], detached: true };
    const child = fork(hostFile, { ...options, ...user, cwd: folder });
    for (const handle of [child, child.channel]) handle.unref();
    return child;
  },
};

/** Emptying a file makes ext4 write it to disk, so the outputs grow for a while first. */
function mark(descriptor) {
  if (fs.fstatSync(descriptor).size > 2 ** 20) fs.ftruncateSync(descriptor);
  const start = fs.fstatSync(descriptor).size;
  return function writtenSince() {
    const bytes = Buffer.alloc(fs.fstatSync(descriptor).size - start);
    fs.readSync(descriptor, bytes, 0, bytes.length, start);
    return fromBytes(bytes);
  };
}

/** `status` is a number unless the job was cut short. */
async function runOn(kind, isGuest, submit) {
  const marks = descriptors.map(mark);
  const key = isGuest ? `${kind} guest` : kind;
  const child = (hosts[key] ??= STARTERS[kind](isGuest ? GUEST : {}));
  const timer = setTimeout(() => {
    child.ref();
    process.kill(-child.pid, "SIGKILL");
  }, PATIENCE);
  const status = await new Promise((resolve) => {
    child.once("message", resolve).once("exit", (code, signal) => {
      hosts[key] = undefined;
      resolve(`crashed or hung (${signal ?? code})`);
    });
    submit(child);
  });
  clearTimeout(timer);
  child.removeAllListeners("message").removeAllListeners("exit");
  const [stdout, stderr] = marks.map((writtenSince) => writtenSince());
  return { status, stdout, stderr };
}

export function runCommand(argv, { cwd, env, stdin, isGuest }) {
  if (stdin) fs.writeFileSync(input, stdin);
  const exports = Object.entries(env).map(([name, value]) => `export ${name}=${quote(value)}`);
  const job = [`cd ${quote(cwd)}`, ...exports, `exec ${argv.map(quote).join(" ")}`].join(" && ");
  const [from, out, err] = [stdin ? input : "/dev/null", ...outputs].map(quote);
  return runOn("shell", isGuest, (sh) =>
    sh.stdin.write(`(${job}) <${from} >>${out} 2>>${err}; echo $?\n`),
  );
}

/** Runs a module's text as `node` would run its file. */
export async function runModule(code, operands, job) {
  const file = join(folder, `query${++modules}.mjs`);
  fs.writeFileSync(file, code);
  const argv = [process.execPath, file, ...operands];
  const result = await (job.stdin
    ? runCommand(argv, job)
    : runOn("node", job.isGuest, (node) => node.send({ ...job, argv })));
  fs.rmSync(file);
  if (modules % MODULES_PER_HOST === 0) {
    for (const key of ["node", "node guest"]) {
      hosts[key]?.disconnect();
      hosts[key] = undefined;
    }
  }
  return result;
}
