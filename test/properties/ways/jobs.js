import { fork } from "node:child_process";
import fs from "node:fs";
import { join } from "node:path";
import { scratch } from "../../support/scratch.js";
import { fromBytes } from "../../support/tree.js";

/** Only a job that hangs takes this long. */
const PATIENCE = 20_000;
/** A loaded module is never freed. */
const MODULES_PER_HOST = 200;

const folder = scratch();
const [input, stdout, stderr] = ["stdin", "stdout", "stderr"].map((name) => join(folder, name));
const outputs = [stdout, stderr].map((file) => fs.openSync(file, "a"));
let host;
let modules = 0;

function startHost() {
  const options = { stdio: ["ignore", ...outputs, "ipc"], execArgv: [], detached: true };
  const child = fork(new URL("host.js", import.meta.url), options);
  child.unref();
  child.channel.unref();
  return child;
}

function statusOf(job) {
  const child = (host ??= startHost());
  return new Promise((resolve) => {
    const timer = setTimeout(() => {
      child.ref();
      process.kill(-child.pid, "SIGKILL");
    }, PATIENCE);
    const settle = (status) => {
      clearTimeout(timer);
      child.removeAllListeners();
      resolve(status);
    };
    child.once("message", ({ status }) => settle(status));
    child.once("exit", (status, signal) => {
      host = undefined;
      settle(`crashed or hung (${signal ?? status})`);
    });
    child.send(job);
  });
}

/** Runs `argv`, one job at a time. `status` is a number unless the job was cut short. */
export async function runJob({ stdin = "", ...job }) {
  fs.writeFileSync(input, stdin);
  for (const descriptor of outputs) fs.ftruncateSync(descriptor);
  const status = await statusOf({ ...job, input });
  const read = (file) => fromBytes(fs.readFileSync(file));
  return { status, stdout: read(stdout), stderr: read(stderr) };
}

/** Runs a module's text as `node` would run its file. */
export async function runModuleJob(code, operands, job) {
  const file = join(folder, `query${++modules}.mjs`);
  fs.writeFileSync(file, code);
  const argv = [process.execPath, file, ...operands];
  const result = await runJob({ ...job, argv, inProcess: !job.stdin });
  fs.rmSync(file);
  if (modules % MODULES_PER_HOST === 0) {
    host?.disconnect();
    host = undefined;
  }
  return result;
}
