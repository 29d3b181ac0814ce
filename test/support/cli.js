import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const projectRoot = fileURLToPath(new URL("../..", import.meta.url));
export const cliPath = fileURLToPath(new URL("../../dist/findc.cjs", import.meta.url));

/** Runs the built command line. */
export function findc(args, options = {}) {
  return spawnSync(process.execPath, [cliPath, ...args], { encoding: "utf8", ...options });
}
