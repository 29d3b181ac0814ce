import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { findc } from "../support/cli.js";
import { listTree, plant } from "./support.js";

const run = (cwd, ...args) => findc(["run", ...args], { cwd });

test("run prints, and exits 1 after trouble", () => {
  const { status, stdout, stderr } = run(
    plant(["d/a"]),
    "files in missing, $dir",
    "--set",
    "dir=d",
  );
  assert.equal([status, stdout], [1, "d/a\n"]);
  assert.match(stderr, "missing: no such file or directory");
});

test("run spreads a long search over threads, and loses nothing", () => {
  const paths = Array.from({ length: 300 }, (_, index) => `d${index % 30}/f${index}`);
  const starts = Array(100).fill(".").join(", ");
  const { status, stdout, stderr } = run(plant(paths), `files in ${starts} where not contains "x"`);
  assert.equal([status, stderr], [0, ""]);
  assert.equal(
    stdout.split("\n").slice(0, -1).sort(),
    paths.flatMap((path) => Array(100).fill(`./${path}`)).sort(),
  );
});

test("a parameter with no value is an error, whatever the environment holds", () => {
  const cwd = plant(["a"]);
  const { status, stderr } = findc(["run", "files in $dir delete"], {
    cwd,
    env: { ...process.env, dir: "." },
  });
  assert.is(status, 2);
  assert.match(stderr, "--set dir=");
  assert.equal(listTree(cwd), ["a"]);
});

test("a file of several queries needs --query", () => {
  const cwd = plant({
    "rules.findc": 'query one($n = 1) { files print "$n" } query two { files delete }',
  });
  const { status, stderr } = run(cwd, "-f", "rules.findc");
  assert.is(status, 2);
  assert.match(stderr, "one, two");
  assert.is(run(cwd, "-f", "rules.findc", "--query", "one").stdout, "1\n");
});

test("a dry run says what it would do, and does none of it", () => {
  const cwd = plant({ "t/a b": "old", "t/e/f/": "", log: "kept" });
  const before = listTree(cwd);
  const dry = (query, ...flags) =>
    run(cwd, "--dry-run", ...flags, query)
      .stdout.split("\n")
      .slice(0, -1);
  assert.equal(dry("directories in t where empty delete"), [
    "would delete t/e/f",
    "would delete t/e",
  ]);
  assert.equal(dry('entries in t skip "f" where depth = 1 delete recursively'), [
    "would delete t/a b",
  ]);
  assert.equal(dry('files in t print to "log" replace "old" with "new" run "rm {path}" confirm'), [
    "would write log",
    "would replace in t/a b",
    "would run rm 't/a b'",
  ]);
  assert.equal(dry('files in t where succeeds "rm {path}"'), ["would run rm 't/a b'", "t/a b"]);
  assert.equal(dry("files in t delete", "--via", "portable"), ["would delete t/a b"]);
  assert.equal(listTree(cwd), before);
  assert.equal(
    ["t/a b", "log"].map((path) => readFileSync(join(cwd, path), "utf8")),
    ["old", "kept"],
  );
});

test("--via runs the shell command, and reports its failure or its refusal", () => {
  const cwd = plant(["a.c", "b.h"]);
  assert.is(run(cwd, "--via", "portable", 'files where "*.c"').stdout, "./a.c\n");
  assert.is(run(cwd, "--via", "portable", "files in missing").status, 1);
  assert.is(run(cwd, "--via", "posix", "files where created within 1 day").status, 3);
  assert.is(run(cwd, "--via", "amiga", "files").status, 2);
});

test.run();
