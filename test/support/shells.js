import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratch } from "./scratch.js";
import { fromBytes } from "./tree.js";

export const UTF8_LOCALE = process.platform === "darwin" ? "en_US.UTF-8" : "C.UTF-8";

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

/** ShellCheck's `status` and `stdout` for the scripts, as POSIX sh. */
export function shellcheck(scripts) {
  const cwd = scratch();
  const files = [...new Set(scripts)].map((script, at) => {
    writeFileSync(join(cwd, `${at}.sh`), script);
    return `${at}.sh`;
  });
  const options = { cwd, encoding: "utf8", maxBuffer: 2 ** 28 };
  return spawnSync("shellcheck", ["-s", "sh", "-S", "warning", ...files], options);
}

export const linesOf = (text) => text.split("\n").filter(Boolean).sort();
