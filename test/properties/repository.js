// A git repository around a tree. Its rules are simple enough for the reference to know without git.
import { execFileSync } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratch } from "../support/scratch.js";
import { toBytes } from "../support/tree.js";

const RULES = "*.h\ntmp/\na*\n!a.c\n";
const EMPTY_BLOB = "e69de29bb2d1d6434b8b29ae775ad8c2e48c5391";

function isIgnored(path) {
  const names = path.split("/");
  const byName = (name) => name.endsWith(".h") || (name.startsWith("a") && name !== "a.c");
  return names.some(byName) || names.slice(0, -1).includes("tmp");
}

/** About half of all paths, whatever the rules say of them. */
const isTracked = (path) => toBytes(path).reduce((sum, byte) => sum + byte) % 2 === 0;

export const isListed = (path, { tracked }) => isTracked(path) || (!tracked && !isIgnored(path));

const folder = join(scratch(), "repository");

/** Makes the repository, which also tracks a file that is gone. Gives the text of the `.git` file. */
export function makeRepository(entries) {
  rmSync(folder, { recursive: true, force: true });
  const git = (words, input) => execFileSync("git", ["--git-dir", folder, ...words], { input });
  git(["--work-tree", ".", "init", "--quiet", "--template="]);
  writeFileSync(join(folder, "config"), "[core]\n\trepositoryformatversion = 0\n\tbare = false\n");
  mkdirSync(join(folder, "info"), { recursive: true });
  writeFileSync(join(folder, "info/exclude"), RULES);
  const records = Object.entries(entries)
    .filter(([path, { directory }]) => !directory && isTracked(path))
    .concat([["tree/src/gone.c", {}]])
    .map(([path, { link }]) => `${link ? 120000 : 100644} ${EMPTY_BLOB}\t${path}\0`);
  git(["update-index", "-z", "--index-info"], toBytes(records.join("")));
  return `gitdir: ${folder}\n`;
}
