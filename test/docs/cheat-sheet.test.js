// Runs each row of the cheat sheet three ways. They must print the same, and leave the same files.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { isPresent } from "../properties/ways/index.js";
import { cliPath } from "../support/cli.js";
import { testIf, which } from "../support/programs.js";
import { scratch } from "../support/scratch.js";
import { runScript } from "../support/shells.js";
import { buildTree, DAY, MINUTE, snapshot } from "../support/tree.js";
import { readPage } from "./pages.js";

const TREE = {
  "README.md": { text: "TODO\n", age: 30 * MINUTE },
  archive: { directory: true },
  "bin/tool": { text: "#!/bin/sh\n", mode: 0o755 },
  "data/exactly": { size: 2 ** 20 },
  "data/over": { size: 2 ** 20 + 1 },
  "data/v1023.txt": { size: 1023 },
  "data/v1024b.txt": { size: 1024 },
  "logs/new.log": { text: "", age: 29.5 * DAY },
  "logs/old.log": { text: "old\n", age: 30.5 * DAY },
  "src/app.js": "// TODO colour\n",
  "src/lib/my utils.js": "export {};\n",
  "vendor/lib.js": "// theirs\n",
  current: { link: "src" },
  latest: { link: "logs/gone.log" },
};
const REPOSITORY = { ...TREE, ".gitignore": "logs/\n", ".env": "" };

const cwd = join(scratch(), "tree");
const fd = which("fdfind") ?? which("fd");
const isGnu = isPresent("gnu");

/** The records that a command prints, without `./` or a final `/`, and the files that it leaves. */
function outcomeOf(command, args, isInGit) {
  buildTree(isInGit ? REPOSITORY : TREE, cwd);
  if (isInGit) execFileSync("git", ["init", "-q"], { cwd });
  const files = () =>
    Object.entries(snapshot(cwd)).map(([path, { text, mode }]) => `${path} ${mode} ${text}`);
  const before = new Set(files());
  const { status, stdout, stderr } = runScript(command, { cwd, args });
  assert.equal([status, stderr], [0, ""]);
  const after = new Set(files());
  const records = stdout.split(/[\n\0]/).filter(Boolean);
  return {
    printed: records.map((record) => record.replace(/(?<=^| )\.\/|\/$/g, "")).sort(),
    gone: [...before].filter((file) => !after.has(file)).sort(),
    made: [...after].filter((file) => !before.has(file)).sort(),
  };
}

const codeIn = (cell) => cell.trim().slice(1, -1).replaceAll("\\|", "|");

for (const section of readPage("docs/cheat-sheet.md").split(/^## /m).slice(1)) {
  const isInGit = section.startsWith("In a git repository");
  const runner = isInGit ? testIf(test, which("git"), "git") : test;
  for (const row of section.match(/^\|.*/gm).slice(2)) {
    const [, job, ...cells] = row.split(/(?<!\\)\|/);
    const [withFind, withFd, query] = cells.map(codeIn);
    let expected;
    const agrees = (command) => () => {
      expected ??= outcomeOf('"$@"', [process.execPath, cliPath, "run", query], isInGit);
      assert.ok(Object.values(expected).flat().length > 0, "the query does nothing");
      assert.equal(outcomeOf(command, [fd ?? ""], isInGit), expected);
    };
    // Both columns use GNU's tools.
    const onGnu = testIf(runner, isGnu, "gnu");
    if (withFind) onGnu(`${job.trim()}: ${withFind}`, agrees(withFind));
    if (withFd)
      testIf(onGnu, fd, "fdfind")(`${job.trim()}: ${withFd}`, agrees(`"$1" ${withFd.slice(3)}`));
  }
}

test.run();
