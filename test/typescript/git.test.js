import { execFileSync, spawnSync } from "node:child_process";
import { renameSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { decode } from "../../targets/typescript/runtime/bytes.ts";
import { testWith } from "../support/programs.js";
import { attempt, contents, found, plant, runModule, searchOf, takesRawNames } from "./support.js";

const withGit = testWith(test, "git");
const IDENTITY = ["-c", "user.name=test", "-c", "user.email=test@example.com"];
const git = (cwd, ...words) =>
  decode(execFileSync("git", [...IDENTITY, ...words], { cwd, stdio: "pipe" }));
const AWKWARD = [
  "-n",
  "two words",
  "new\nline",
  "é",
  '"q"',
  "[a]*",
  ":(x)",
  ...(takesRawNames ? ["\udcff/\udcfe"] : []),
];

function repository() {
  const root = plant({
    ".gitignore": "*.log\n!keep.log\nbuild/\n",
    "src/.gitignore": "*.tmp\n!wanted.log\n",
    ...Object.fromEntries(
      [
        ...AWKWARD,
        ..."a.log keep.log forced.log deleted build/deep/out src/a.c src/a.tmp src/wanted.log src/lib/b.c".split(
          " ",
        ),
      ].map((path) => [path, "old"]),
    ),
    link: { link: "src" },
  });
  git(root, "init", "-q");
  git(root, "add", ".");
  git(root, "add", "-f", "forced.log");
  git(root, "commit", "-qm", "first");
  rmSync(join(root, "deleted"));
  writeFileSync(join(root, "src/untracked.c"), "old");
  return root;
}

withGit("from git gives what git lists, less what is gone, in every form", async () => {
  const root = repository();
  for (const [clause, flags] of [
    ["from git", ["-co", "--exclude-standard"]],
    ["from git tracked", []],
  ]) {
    const listed = git(root, "ls-files", "-z", ...flags)
      .split("\0")
      .slice(0, -1);
    const expected = listed
      .filter((path) => path !== "deleted")
      .map((path) => `./${path}`)
      .sort();
    for (const path of [...AWKWARD, "keep.log", "forced.log", "src/wanted.log", "link"])
      assert.ok(expected.includes(`./${path}`));
    assert.is(expected.includes("./src/untracked.c"), flags.length > 0);
    assert.equal(found(`entries ${clause}`, root), expected);
    assert.equal((await searchOf(`entries ${clause}`)({}, { cwd: root })).sort(), expected);
    assert.equal(
      runModule(`entries ${clause} print0`, root).stdout.split("\0").slice(0, -1).sort(),
      expected,
    );
  }
});

withGit("start paths, skip and depth are as in a walk", () => {
  const root = repository();
  assert.equal(found('files in link from git skip "lib" where "*.c"', root), [
    "link/a.c",
    "link/untracked.c",
  ]);
  assert.equal(found('files in src from git where depth = 2 print "{relative}"', root), [
    "lib/b.c",
  ]);
  assert.equal(found('files in "[a]*", ":(x)", a.log, src/a.c, build, build/deep from git', root), [
    ":(x)",
    "[a]*",
    "src/a.c",
  ]);
  assert.equal(found("entries in link follow nothing from git", root), ["link"]);
  if (takesRawNames)
    assert.equal(found("files in $d from git", root, { d: "\udcff" }), ["\udcff/\udcfe"]);
});

withGit(
  "a conflict comes once, and neither a nested repository nor a path through a link comes",
  () => {
    const root = repository();
    for (const branch of ["one", "two"]) {
      git(root, "checkout", "-qb", branch, ...(branch === "two" ? ["HEAD~"] : []));
      writeFileSync(join(root, "src/a.c"), branch);
      git(root, "commit", "-qm", branch, "src/a.c");
    }
    assert.is(spawnSync("git", [...IDENTITY, "merge", "one"], { cwd: root }).status, 1);
    git(root, "init", "-q", "src/nested");
    writeFileSync(join(root, "src/nested/n.c"), "");
    const outside = join(plant([]), "lib");
    renameSync(join(root, "src/lib"), outside);
    symlinkSync(outside, join(root, "src/lib"));
    assert.equal(found('files from git where "*.c" replace "old" with "new" print', root), [
      "./src/a.c",
      "./src/untracked.c",
    ]);
    assert.equal(contents(outside), ["b.c=old"]);
  },
);

withGit("outside a work tree, or without git, the search fails and says why", () => {
  const root = repository();
  assert.match(
    attempt("files from git", plant(["a"])).errors[0],
    /^\.: cannot list files from git: not a git repository/,
  );
  const { printed, errors } = attempt("files in .git, src/lib from git tracked", root);
  assert.equal([printed, errors.length], [["src/lib/b.c"], 1]);
  const { status, stderr } = runModule("files from git", root, { env: { PATH: root } });
  assert.equal(
    [status, stderr],
    [1, "findc: .: cannot list files from git: git is not installed\n"],
  );
});

test.run();
