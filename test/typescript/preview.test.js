import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { cliPath, findc } from "../support/cli.js";
import { testIf } from "../support/programs.js";
import { hasScript, listTree, onTerminal, plant, read, writeModule } from "./support.js";

const confirm = (cwd, query, input) => findc(["run", "--confirm", query], { cwd, input });

/** Agrees, but only after `meanwhile` has been done while the question stood. */
async function agreeAfter(cwd, query, meanwhile) {
  const child = spawn(process.execPath, [cliPath, "run", "--confirm", query], { cwd });
  let stderr = "";
  child.stderr.on("data", (chunk) => {
    if (!(stderr += chunk).endsWith("[y/N] ")) return;
    meanwhile();
    child.stdin.end("y\n");
  });
  const [status] = await once(child, "close");
  return { status, stderr };
}

test("a dry run ends with a total", () => {
  const cwd = plant({ "t/a": "x".repeat(1536), "t/d/b": "", "t/l": { link: "a" } });
  const total = (query) => findc(["run", "--dry-run", query], { cwd }).stderr;
  assert.is(total("files delete"), "findc: would delete 2 files (1.5 KiB)\n");
  assert.is(
    total('entries in t where "d" delete recursively run "x {path}"'),
    "findc: would delete 1 file (0 B) and 1 directory, run 1 command\n",
  );
  assert.is(total('files in t replace "absent" with ""'), "findc: nothing would change\n");
});

test("--confirm lists, asks once, and changes nothing without a yes", () => {
  const cwd = plant({ a: "12", b: "3", log: "kept" });
  const query = 'files where "?" sorted print print to "log" delete count';
  for (const input of ["n\n", "\n", ""]) {
    const { status, stdout, stderr } = confirm(cwd, query, input);
    assert.equal(
      [status, stdout, listTree(cwd), read(cwd, "log")],
      [1, "", ["a", "b", "log"], "kept"],
    );
    assert.is(
      stderr,
      "would write log\nwould delete ./a\nwould delete ./b\n" +
        "findc: would write 1 file, delete 2 files (3 B). Go ahead? [y/N] findc: nothing was changed\n",
    );
  }
  const { status, stdout } = confirm(cwd, query, "y\n");
  assert.equal(
    [status, stdout, listTree(cwd), read(cwd, "log")],
    [0, "./a\n./b\n2\n", ["log"], "./a\n./b\n"],
  );
});

test("with a yes, --confirm ends as the real run does", () => {
  const queries = [
    'files sorted replace "one" with "two" replace "two" with "three" print "{name} {size}"',
    'files sorted run "grep -q one {path}" run "rm {paths}"',
    'files sorted run "grep -q one {path}" ignoring failure delete print "{size}"',
    'files where succeeds "grep -q one {path}" delete',
    "entries where empty delete count",
    'directories skip "c" where "d" delete recursively print',
    "files sorted limit 1 delete",
    "files sorted delete stop",
    "files count",
  ];
  for (const query of queries) {
    const [asked, real] = [["--confirm"], []].map((flags) => {
      const cwd = plant({ a: "one", b: "two", "d/c": "one", "d/e/f": "", "d/g/": "" });
      const { status, stdout } = findc(["run", ...flags, query], { cwd, input: "y\n" });
      return [
        status,
        stdout,
        listTree(cwd).map((path) => (path.endsWith("/") ? path : path + read(cwd, path))),
      ];
    });
    assert.equal(asked, real, query);
  }
});

test("--confirm leaves what appeared or changed after the list was made", async () => {
  for (const query of ["files in t delete", 'directories in t where "d" delete recursively']) {
    const cwd = plant(["t/d/listed", "t/d/edited"]);
    const { status, stderr } = await agreeAfter(cwd, query, () => {
      for (const name of ["edited", "new"]) writeFileSync(join(cwd, "t/d", name), "work");
    });
    assert.equal([status, listTree(join(cwd, "t/d"))], [1, ["edited", "new"]]);
    assert.match(stderr, "t/d/edited: it has changed since it was listed");
  }
});

test("--confirm refuses what it cannot list", () => {
  const cwd = plant(["a"]);
  assert.is(confirm(cwd, 'files run "cp /bin/sh {path}" when empty { delete }', "y\n").status, 3);
  assert.is(findc(["run", "--confirm", "--via", "gnu", "files delete"], { cwd }).status, 2);
  assert.equal(listTree(cwd), ["a"]);
});

const NAME = "a\x1b[2J\nwould delete \u202eb";
const ESCAPED = String.raw`a\x1b[2J\nwould delete \u202eb`;

test("a dry run escapes names, and a pipe gets their bytes", () => {
  const cwd = plant([NAME]);
  const { stdout } = findc(["run", "--dry-run", 'files print run "x {name}" delete'], { cwd });
  assert.is(stdout, `./${ESCAPED}\nwould run x '${ESCAPED}'\nwould delete ./${ESCAPED}\n`);
  assert.is(findc(["run", "files"], { cwd }).stdout, `./${NAME}\n`);
});

const withTerminal = testIf(test, hasScript, "script");

withTerminal("a terminal gets names escaped, and the query's own text as it is", () => {
  const cwd = plant({ [NAME]: "hit" });
  const query = 'files print "\\t{name}" print lines "hit" list print to "../list"';
  for (const call of [[cliPath, "run", query], [writeModule(query)]]) {
    const [name, line, listed, end] = onTerminal([process.execPath, ...call], { cwd }).split("\n");
    assert.equal([name, line, end], [`\t${ESCAPED}`, `./${ESCAPED}:1:hit`, ""]);
    assert.ok(listed.endsWith(ESCAPED));
    assert.is(read(cwd, "../list"), `./${NAME}\n`);
  }
});

withTerminal("threads escape names too", () => {
  const cwd = plant(Array.from({ length: 300 }, (_, index) => `d${index % 30}/\x1b${index}`));
  const query = `files in ${Array(100).fill(".").join(", ")} where not contains "x"`;
  const shown = onTerminal([process.execPath, cliPath, "run", query], { cwd });
  assert.is(shown.split("\\x1b").length - 1, 30_000);
});

withTerminal("a real run tells a terminal what it changed", () => {
  const cwd = plant({ a: "old", "d/b": "1" });
  const run = (query) => onTerminal([process.execPath, cliPath, "run", query], { cwd });
  assert.is(run('files in a replace "old" with "new"'), "findc: replaced in 1 file (3 B)\n");
  assert.is(
    run("entries in d delete print"),
    "d/b\nd\nfindc: deleted 1 file (1 B) and 1 directory\n",
  );
  assert.is(run("links delete"), "findc: nothing was changed\n");
  assert.is(run("files"), "./a\n");
});

test.run();
