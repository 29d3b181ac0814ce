import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { prepare } from "../../src/prepare.ts";
import { testIf, which } from "../support/programs.js";
import { scratch } from "../support/scratch.js";
import { buildTree, DAY, MINUTE } from "../support/tree.js";
import { checkCases } from "./check.js";

const page = readFileSync(new URL("../../docs/recipes.md", import.meta.url), "utf8");
const recipes = [...page.matchAll(/^### (.*)\n\n```findc\n([^`]*)```/gm)];

const LICENCE = "// SPDX-License-Identifier: MIT\n";
const tree = {
  ".git/refs": { directory: true },
  ".git/pack": { size: 9000, age: 5 * MINUTE },
  "logs/new.log": { text: "", age: 29.5 * DAY },
  "logs/old.log": { size: 900, age: 30.5 * DAY },
  "logs/old.log.gz": { size: 636, age: 90 * DAY },
  "logs/old.txt": { size: 512, age: 90 * DAY },
  "cache/a": { size: 3000, age: 1 * DAY },
  "cache/b": { size: 2000, age: 3 * DAY },
  "cache/c": { size: 1000, age: 2 * DAY },
  "node_modules/dep/index.js": "// TODO theirs\n",
  "tools/__pycache__/x.pyc": "TODO\n\0",
  "spare/room": { directory: true },
  "src/a.js": { text: `${LICENCE}// TODO colour\n`, age: 20 * MINUTE },
  "src/ui/my view.ts": { text: "// FIXME\nlet colour", mode: 0o600, age: 10 * MINUTE },
  "src/ui/z.ts": `${LICENCE}// TODO last\n`,
  "news.md": "Out on 31/01/2024.\n",
  "my cat.jpeg": "meow",
  latest: { link: "logs/gone.log" },
  current: { link: "logs/new.log" },
};

const backups = Object.fromEntries(
  [3, 7, 1, 6, 2, 5, 4].map((days, index) => [`backups/${index}.tar.gz`, { age: days * DAY }]),
);
const projects = {
  "app/Cargo.toml": "",
  "app/target/debug/app": "",
  "app/src/target/mod.rs": "",
  "my lib/Cargo.toml": "",
  "my lib/target/Cargo.toml": "",
  "my lib/target/target/x": "",
};
const inYear = (year) => ({ text: `${year}`, modified: Date.UTC(year, 5) / 1000 });
const camera = {
  "camera/IMG_0001.JPG": inYear(2023),
  "camera/trip/IMG_0042 copy.heic": inYear(2024),
  "camera/IMG_notes.txt": inYear(2024),
};

/** A tree whose repository lies outside it, and so outlasts each rebuilding of the tree. */
function repository() {
  const tracked = { "a.md": "colour\n", "src/b c.css": "colour: colour", "logo.png": "colour\0" };
  const [cwd, folder] = [buildTree(tracked), scratch()];
  execFileSync("git", ["init", "-q", "--separate-git-dir", folder], { cwd });
  execFileSync("git", ["add", "."], { cwd });
  return { ...tracked, "new.md": "colour\n", ".git": `gitdir: ${folder}\n` };
}

const OLD_LOGS = ["logs/old.log", "logs/old.log.gz"];
const RESULTS = {
  "Delete old logs": { prints: OLD_LOGS, gone: OLD_LOGS },
  "Keep the newest five": {
    tree: { ...backups, "backups/notes.txt": { age: 9 * DAY } },
    refusedBy: ["posix"],
    gone: ["backups/1.tar.gz", "backups/3.tar.gz"],
  },
  "Remove build folders beside a project file": {
    tree: projects,
    gone: ["app/target", "my lib/target"],
  },
  "Remove build caches": { gone: ["node_modules", "tools/__pycache__"] },
  "Remove empty directories": { gone: ["spare"] },
  "Remove broken links": {
    prints: ["./latest -> logs/gone.log"],
    gone: ["latest"],
  },
  "How much would a clean-up free?": { prints: ["1.5 KiB"] },
  "Trim a cache": { refusedBy: ["posix"], gone: ["cache/b", "cache/c"] },
  "The biggest files": {
    prints: ["      3000 ./cache/a", "      2000 ./cache/b", "      1000 ./cache/c"],
    ordered: true,
  },
  "The latest changes": {
    refusedBy: ["posix"],
    prints: ["./src/ui/my view.ts", "./src/a.js"],
    ordered: true,
  },
  "Count source files": { prints: ["3"] },
  "Sort photos into folders by year": {
    tree: camera,
    refusedBy: ["posix"],
    moves: {
      "camera/IMG_0001.JPG": "photos/2023/IMG_0001.JPG",
      "camera/trip/IMG_0042 copy.heic": "photos/2024/IMG_0042 copy.heic",
    },
  },
  "Rename in bulk": {
    tree: camera,
    moves: {
      "camera/IMG_0001.JPG": "camera/holiday-0001.JPG",
      "camera/trip/IMG_0042 copy.heic": "camera/trip/holiday-0042 copy.heic",
    },
  },
  "Change an extension": { moves: { "my cat.jpeg": "my cat.jpg" } },
  "Replace in what git tracks": {
    tree: which("git") && repository(),
    leaves: { "a.md": "color\n", "src/b c.css": "color: color" },
  },
  "Replace a word": {
    leaves: { "src/a.js": `${LICENCE}// TODO color\n`, "src/ui/my view.ts": "// FIXME\nlet color" },
  },
  "Rewrite with groups": { leaves: { "news.md": "Out on 2024-01-31.\n" } },
  "Files that hold a word": { prints: ["./src/a.js"] },
  "Files that lack a header": { prints: ["src/ui/my view.ts"] },
  "The matching lines": {
    prints: [
      "./src/a.js:2:// TODO colour",
      "./src/ui/my view.ts:1:// FIXME",
      "./src/ui/z.ts:2:// TODO last",
    ],
  },
  "Hand the matches to another command": {
    prints: [`${LICENCE}// TODO colour`, `${LICENCE}// TODO last`],
    ordered: true,
  },
};

test("every recipe on the page has its result here", () => {
  assert.equal(
    recipes.map(([, title]) => title),
    Object.keys(RESULTS),
  );
  assert.is(page.split("```findc").length - 1, recipes.length);
});

test("no recipe gets a warning", () => {
  for (const [, title, query] of recipes) assert.equal(prepare(query).warnings, [], title);
});

const cases = recipes.map(([, title, query]) => ({ query, tree, ...RESULTS[title] }));
const needsGit = ({ query }) => query.includes("from git");
checkCases(
  test,
  cases.filter((item) => !needsGit(item)),
);
checkCases(testIf(test, which("git"), "git"), cases.filter(needsGit));

test.run();
