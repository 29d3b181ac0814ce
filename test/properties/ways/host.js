// A small process that runs jobs for the tests: it starts commands faster than a large one can, and
// it runs a generated module as its own main module, which saves starting Node for each query.
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { closeSync, openSync } from "node:fs";
import { pathToFileURL } from "node:url";

const baseEnvironment = { ...process.env };

function runCommand({ argv: [program, ...operands], cwd, env, input }) {
  const stdin = openSync(input);
  const { status, signal, error } = spawnSync(program, operands, {
    cwd,
    env: { ...baseEnvironment, ...env },
    stdio: [stdin, "inherit", "inherit"],
  });
  closeSync(stdin);
  return status ?? signal ?? String(error);
}

async function runModule({ argv, cwd, env }) {
  for (const name of Object.keys(process.env)) delete process.env[name];
  Object.assign(process.env, baseEnvironment, env);
  process.chdir(cwd);
  process.argv = argv;
  process.exitCode = 0;
  await import(pathToFileURL(argv[1]));
  // The module is done when it leaves Node nothing to wait for.
  process.channel.unref();
  await once(process, "beforeExit");
  process.channel.ref();
  return process.exitCode;
}

process.on("message", async (job) => {
  process.send({ status: job.inProcess ? await runModule(job) : runCommand(job) });
});
