import { spawnSync } from "node:child_process";
import { UTF8_LOCALE } from "../properties/ways/index.js";
import { fromBytes } from "./tree.js";

/** Each shell that generated code must work in, as the words before `-c`. */
export const SHELLS = {
  dash: ["dash"],
  bash: ["bash"],
  zsh: ["zsh", "-f"],
  busybox: ["busybox", "sh"],
};

export function runScript(
  code,
  { shell = ["sh"], args = [], env, inherits = true, ...options } = {},
) {
  const [program, ...words] = shell;
  const { status, stdout, stderr } = spawnSync(program, [...words, "-c", code, "sh", ...args], {
    env: { ...(inherits && process.env), LC_ALL: UTF8_LOCALE, TZ: "UTC", ...env },
    maxBuffer: 2 ** 28,
    ...options,
  });
  return { status, stdout: fromBytes(stdout), stderr: fromBytes(stderr) };
}

export const linesOf = (text) => text.split("\n").filter(Boolean).sort();
