import {
  chmodSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { delimiter, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { found, lines, listTree, plant, takesRawNames } from "../typescript/support.js";
import { findc } from "../support/cli.js";
import { scratch } from "../support/scratch.js";

const TREE = {
  "src/Main.c": "int main;",
  "src/lib/util.c": "",
  "src/lib/new\nline.h": "",
  "src.old/stale.c": "",
  "vendor/pkg/dep.c": "int dep;",
  "vendor/link": { link: "../src" },
  ...(takesRawNames && { "src/bad\udcff.c": "" }),
};

function indexed(tree = TREE, ...flags) {
  const [root, db] = [plant(tree), join(scratch(), "tree.db")];
  const { status, stderr } = findc(["index", ".", "-o", db, ...flags], { cwd: root });
  assert.equal([status, stderr], [0, ""]);
  return { root, db };
}

const { root, db } = indexed();

test("on a fresh index, a query gives what its walk gives", () => {
  const queries = [
    ["entries", ".", ""],
    ["files", "src", 'where "*.c"'],
    ["files", ".", 'where "main.*" ignoring case or name matches /util/'],
    ["entries", ".", 'skip "lib", "vendor/pkg" where not "*.h"'],
    ["files", "vendor", 'skip "vendor" where contains "int" and size > 1'],
    ["entries", "src", 'where depth = 1 print "{depth} {relative} {type}"'],
    ["files", ".", 'where "src/**/*.c"'],
    ["entries", "src/Main.c", ""],
    ["files", "vendor/link", ""],
    ["entries", ".", 'when "src" { prune } else { print }'],
    ["files", ".", "sorted by size descending limit 2"],
  ];
  for (const [kind, start, rest] of queries) {
    const walked = found(`${kind} in "${realpathSync(join(root, start))}" ${rest}`, root);
    assert.ok(walked.length > 0);
    assert.equal(found(`${kind} in "${start}" from locate "${db}" ${rest}`, root), walked, rest);
  }
});

test("what is gone is dropped, what is new is unknown, and no link is passed through", () => {
  const { root, db } = indexed(["a/gone", "a/stays", "b/moved"]);
  rmSync(join(root, "a/gone"));
  writeFileSync(join(root, "a/new"), "");
  renameSync(join(root, "b"), join(root, "c"));
  symlinkSync("c", join(root, "b"));
  assert.equal(lines(`files from locate "${db}"`, root), [`${root}/a/stays`]);
});

test("directories are deleted after their contents", () => {
  const { root, db } = indexed(["t/a/b/f", "t/c/"]);
  lines(`entries in t from locate "${db}" delete`, root);
  assert.equal(listTree(root), []);
});

test("index takes conditions to skip, and lists overlapping paths once", () => {
  const { root, db } = indexed(
    TREE,
    "src",
    "./src/lib/",
    "--skip",
    '"vendor" or "*.c"',
    "--skip",
    '"*.old"',
  );
  const expected = ["", "src", "src/lib", "src/lib/new\nline.h"];
  assert.equal(lines(`entries from locate "${db}" print "{relative}"`, root), expected);
});

test("a new database is private, and an old one keeps its mode", () => {
  const { root, db } = indexed(["a"]);
  assert.is(statSync(db).mode & 0o777, 0o600);
  chmodSync(db, 0o644);
  findc(["index", root, "-o", db]);
  assert.is(statSync(db).mode & 0o777, 0o644);
});

test("a bad call leaves the old database", () => {
  const before = readFileSync(db);
  const calls = [
    [1, "missing"],
    [2, ""],
    [2, ".", "--skip", "size >"],
    [2, ".", "--skip", "name $unset"],
  ];
  for (const [expected, ...args] of calls) {
    const { status, stderr } = findc(["index", ...args, "-o", db], { cwd: root });
    assert.is(status, expected, stderr);
    assert.not.match(stderr, "    at ");
  }
  assert.is(findc(["index", "."], { cwd: root }).status, 2);
  assert.ok(readFileSync(db).equals(before));
});

test("a bad database is exit 1, and an old one a warning", () => {
  const [cut, old] = ["cut.db", "old.db"].map((name) => join(scratch(), name));
  writeFileSync(cut, readFileSync(db).subarray(0, -2));
  writeFileSync(old, readFileSync(db));
  utimesSync(old, 1, 1);
  const outcome = (file) =>
    findc(["run", `files from locate "${file}" where "Main.c"`], { cwd: root });
  for (const [file, status, message] of [
    [cut, 1, "cut short"],
    [`${cut}x`, 1, "no such file"],
    [old, 0, "8 days old"],
  ]) {
    const result = outcome(file);
    assert.is(result.status, status);
    assert.ok(result.stderr.includes(file) && result.stderr.includes(message), result.stderr);
  }
});

test("with no name, LOCATE_PATH is used, and then the system's locate", () => {
  const run = (env) =>
    findc(["run", 'files from locate where "Main.c"'], {
      cwd: root,
      env: { ...process.env, ...env },
    });
  assert.is(run({ LOCATE_PATH: [db, db].join(delimiter) }).stdout, `${root}/src/Main.c\n`);

  const withLocate = (script) => {
    const bin = plant({ locate: `#!/bin/sh\n${script}\n` });
    chmodSync(join(bin, "locate"), 0o755);
    const { status, stdout, stderr } = run({ LOCATE_PATH: "", PATH: bin });
    return [status, stdout + stderr];
  };
  assert.equal(withLocate(`printf '%s\\0' /elsewhere/Main.c "$2/src/Main.c"`), [
    0,
    `${root}/src/Main.c\n`,
  ]);
  assert.equal(withLocate('[ "$1" = -l ]'), [0, ""]);
  assert.match(withLocate("exit 1").join(" "), /^1 .* has no database/);
  assert.equal(withLocate("echo no database >&2; exit 1"), [1, "findc: no database\n"]);
  assert.match(run({ LOCATE_PATH: "", PATH: scratch() }).stderr, "has no locate");
});

test.run();
