// Runs one generated module after another as its own main module, which saves starting Node for each.
import { once } from "node:events";
import { pathToFileURL } from "node:url";

const baseEnvironment = { ...process.env };

process.on("message", async ({ argv, cwd, env }) => {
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
  process.send(process.exitCode);
});
