// The programs that findc is measured against. One that is not installed is undefined.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { projectRoot } from "../support/cli.js";
import { which } from "../support/programs.js";

/** The first of the names whose `--version` shows it to be the program that is meant. */
function program(names, mark) {
  for (const path of names.flatMap((name) => which(name) ?? [])) {
    const { stdout } = spawnSync(path, ["--version"], { encoding: "utf8" });
    const [banner] = (stdout ?? "").split("\n");
    if (mark.test(banner)) return { path, version: /\d+(\.\d+)+/.exec(banner)?.[0] ?? "" };
  }
  return undefined;
}

function library(name) {
  const manifest = join(projectRoot, "node_modules", name, "package.json");
  if (!existsSync(manifest)) return undefined;
  const { version } = JSON.parse(readFileSync(manifest, "utf8"));
  return { path: join(projectRoot, "test/bench/peers", `${name}.js`), version };
}

export const LIBRARIES = ["fdir", "tinyglobby", "fast-glob"];

export const TOOLS = {
  "GNU find": program(["find", "gfind"], /GNU/),
  "GNU grep": program(["grep", "ggrep"], /\(GNU grep\)/),
  "GNU locate": program(["locate.findutils", "locate", "glocate"], /GNU findutils/),
  ripgrep: program(["rg"], /^ripgrep/),
  git: program(["git"], /^git/),
  bfs: program(["bfs"], /^bfs/),
  fd: program(["fdfind", "fd"], /^fd/),
  ...Object.fromEntries(LIBRARIES.map((name) => [name, library(name)])),
};

/** It reports a process's peak memory, which Node does not for a child. */
export const GNU_TIME = program(["time", "gtime"], /GNU/i);
