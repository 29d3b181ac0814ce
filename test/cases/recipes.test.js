import { readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { DAY, MINUTE } from "../support/tree.js";
import { checkCases } from "./check.js";

const page = readFileSync(new URL("../../docs/recipes.md", import.meta.url), "utf8");
const recipes = [...page.matchAll(/^### (.*)\n\n```findc\n([^`]*)```/gm)];

const LICENCE = "// SPDX-License-Identifier: MIT\n";
const tree = {
  ".git/refs": { directory: true },
  ".git/pack": { size: 9000, age: 5 * MINUTE },
  "logs/new.log": { text: "", age: 29.5 * DAY },
  "logs/old.log": { text: "", age: 30.5 * DAY },
  "logs/old.log.gz": { text: "", age: 90 * DAY },
  "logs/old.txt": { text: "", age: 90 * DAY },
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

const OLD_LOGS = ["logs/old.log", "logs/old.log.gz"];
const RESULTS = {
  "Delete old logs": { prints: OLD_LOGS, gone: OLD_LOGS },
  "Remove build caches": { gone: ["node_modules", "tools/__pycache__"] },
  "Remove empty directories": { gone: ["spare"] },
  "Remove broken links": {
    prints: ["./latest -> logs/gone.log"],
    gone: ["latest"],
  },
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
  "Replace a word": {
    leaves: { "src/a.js": `${LICENCE}// TODO color\n`, "src/ui/my view.ts": "// FIXME\nlet color" },
  },
  "Rewrite with groups": { leaves: { "news.md": "Out on 2024-01-31.\n" } },
  "Change an extension": { gone: ["my cat.jpeg"], leaves: { "my cat.jpg": "meow" } },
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

checkCases(
  test,
  recipes.map(([, title, query]) => ({ query, tree, ...RESULTS[title] })),
);

test.run();
