// Builds of the BSDs' finds for Linux have faults that the real ones lack, and that say nothing about
// findc. A query is not held against a find that shows the fault it would meet.
import { spawnSync } from "node:child_process";
import { pathOf } from "../support/systems.js";
import { buildTree, DAY } from "../support/tree.js";
import { UNLISTED_ID } from "./generators/trees.js";

/** A sound find selects `probe` alone with these `operands`. */
const FAULTS = [
  {
    // Looking up an unlisted id crashes or finds nothing. Only root's trees have such files.
    systems: process.getuid() === 0 ? ["openbsd", "netbsd"] : [],
    affects: ({ code, tree }) =>
      /-no(user|group)|-ls\b|\bstat /.test(code) &&
      Object.values(tree).some(({ uid, gid }) => uid === UNLISTED_ID || gid === UNLISTED_ID),
    tree: { probe: { uid: UNLISTED_ID, gid: UNLISTED_ID } },
    need: "-nouser",
    operands: ["-nouser", "-nogroup"],
  },
  {
    // Built without birth times, it compares the modification time in place of the access time.
    systems: ["freebsd"],
    affects: ({ code }) => /-anewer|-newera/.test(code),
    tree: { probe: { age: DAY, accessed: Date.now() / 1000 }, other: "" },
    need: "-anewer",
    operands: ["-anewer", "other"],
  },
  {
    // A stat that is built without birth times rejects the format, or gives 0.
    systems: ["freebsd", "netbsd"],
    affects: ({ code }) => /\bstat .*%S?B/.test(code),
    tree: { probe: "" },
    need: "stat -f %B",
    operands: ["-exec", "sh", "-c", '[ "$(stat -f %B "$1")" -gt 0 ]', "sh", "{}", ";", "-print"],
  },
];

const verdicts = new Map();

function shows(system, { tree, need, operands }) {
  const key = `${system} whose ${need}`;
  if (!verdicts.has(key)) {
    const options = { cwd: buildTree(tree), env: { PATH: pathOf(system) }, encoding: "utf8" };
    const { stdout } = spawnSync("find", [".", "-type", "f", ...operands], options);
    verdicts.set(key, stdout !== "./probe\n");
    if (verdicts.get(key)) console.log(`skipped: needs a build of ${key} works`);
  }
  return verdicts.get(key);
}

/** macOS's find reports a start path that it may not search, so a script cannot ask it about one. */
export const asksOfLocked = (system, { code, tree }) =>
  system === "macos" &&
  /\bf\w*=\$\(\s*(LC_ALL=C )?find /.test(code) &&
  Object.values(tree).some(({ directory, locked }) => directory && locked);

export const meetsFault = (system, trial) =>
  FAULTS.some(
    (fault) => fault.systems.includes(system) && fault.affects(trial) && shows(system, fault),
  );
