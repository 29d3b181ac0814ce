import { spawnSync } from "node:child_process";
import type { SystemName } from "../targets/dialects/index.ts";

const BY_PLATFORM: Partial<Record<NodeJS.Platform, SystemName>> = {
  darwin: "macos",
  freebsd: "freebsd",
  openbsd: "openbsd",
  netbsd: "netbsd",
};

const BY_BANNER: readonly (readonly [RegExp, SystemName])[] = [
  [/GNU findutils/, "gnu"],
  [/BusyBox/, "busybox"],
  [/toybox/i, "toybox"],
];

const known = new Map<string | undefined, string>();

function detect(env: NodeJS.ProcessEnv): string {
  const { stdout, stderr } = spawnSync("find", ["--version"], { env, encoding: "utf8" });
  const named = BY_BANNER.find(([banner]) => banner.test(stdout + stderr))?.[1];
  const native = BY_PLATFORM[process.platform];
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
