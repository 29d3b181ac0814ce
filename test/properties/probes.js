import { spawnSync } from "node:child_process";
import { pathOf } from "../support/systems.js";
import { buildTree } from "../support/tree.js";
import { UNLISTED_ID } from "./generators/trees.js";

const answers = new Map();

/**
 * Builds of OpenBSD's and NetBSD's find for Linux borrow a user lookup under which `-nouser` crashes
 * or finds nothing. That says nothing about findc. Only root's trees have such files.
 */
export function findsUnlistedIds(system) {
  if (process.getuid() !== 0 || !["openbsd", "netbsd"].includes(system)) return true;
  if (!answers.has(system)) {
    const cwd = buildTree({ stray: { uid: UNLISTED_ID, gid: UNLISTED_ID } });
    const options = { cwd, env: { PATH: pathOf(system) }, encoding: "utf8" };
    const works = spawnSync("find", [".", "-nouser", "-nogroup"], options).stdout === "./stray\n";
    if (!works) console.log(`skipped: needs a find for ${system} whose -nouser works`);
    answers.set(system, works);
  }
  return answers.get(system);
}
