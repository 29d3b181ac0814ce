import { spawnSync } from "node:child_process";
import { SYSTEMS } from "../targets/dialects/index.ts";

const known = new Map<string | undefined, string>();

function detect(env: NodeJS.ProcessEnv): string {
  const { stdout, stderr } = spawnSync("find", ["--version"], { env, encoding: "utf8" });
  const named = SYSTEMS.find(({ banner }) => banner?.test(stdout + stderr))?.name;
  const native = SYSTEMS.find(({ platform }) => platform === process.platform)?.name;
  // On a BSD, a GNU find first on PATH may stand beside the system's own stat and sed.
  if (named && native) return `${named},${native}`;
  return named ?? native ?? "portable";
}

/** The target for the find that comes first on the environment's PATH. */
export function localTarget(env: NodeJS.ProcessEnv = process.env): string {
  const target = known.get(env.PATH) ?? detect(env);
  known.set(env.PATH, target);
  return target;
}
