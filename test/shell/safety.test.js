import { chmodSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../../src/compile.ts";
import { isPresent, WAYS } from "../properties/ways/index.js";
import { testIf, which } from "../support/programs.js";
import { scratch } from "../support/scratch.js";
import { linesOf, runScript, SHELLS } from "../support/shells.js";
import { pathOf } from "../support/systems.js";
import { allowsInvalidNames, buildTree } from "../support/tree.js";

const ways = WAYS.filter(({ system }) => system !== "js" && isPresent(system));
const run = ({ target, system }, query, cwd, before = "", options = {}) =>
  runScript(before + compile(query, { target }).code, {
    cwd,
    env: { PATH: pathOf(system) },
    ...options,
  });

test("replace keeps the old file whole, and leaves nothing, when the new one cannot be written", () => {
  const old = "a\n".repeat(400);
  for (const way of ways) {
    const cwd = buildTree({ "big.txt": old });
    const { status } = run(
      way,
      `files replace "a" with "${"b".repeat(200)}"`,
      cwd,
      "trap '' XFSZ; ulimit -f 8; ",
    );
    assert.is.not(status, 0, way.name);
    assert.equal(
      [readdirSync(cwd), readFileSync(join(cwd, "big.txt"), "utf8")],
      [["big.txt"], old],
      way.name,
    );
  }
});

test("replace keeps the old file whole, and removes its copy, when it is killed", () => {
  const [cwd, bin] = [buildTree({ "a.txt": "old\n" }), scratch()];
  writeFileSync(join(bin, "sed"), '#!/bin/sh\nprintf half; kill -TERM "$PPID"\n', { mode: 0o755 });
  const { status } = runScript(compile('files replace "old" with "new"').code, {
    cwd,
    env: { PATH: bin + delimiter + process.env.PATH },
  });
  assert.is.not(status, 0);
  assert.equal([readdirSync(cwd), readFileSync(join(cwd, "a.txt"), "utf8")], [["a.txt"], "old\n"]);
});

test("replace passes over a file with a NUL anywhere, unless it includes binary files", () => {
  const late = `old\n${"x\n".repeat(200_000)}\0`;
  for (const way of ways) {
    const cwd = buildTree({ "a.bin": "\0\0old\0", late, text: "old\n" });
    const contents = () =>
      ["a.bin", "late", "text"].map((name) => readFileSync(join(cwd, name), "utf8"));
    assert.is(run(way, 'files replace "old" with "new"', cwd).status, 0, way.name);
    assert.ok(contents().join() === ["\0\0old\0", late, "new\n"].join(), way.name);
    run(way, 'files where "*.bin" replace "old" with "new" including binary', cwd);
    assert.is(readFileSync(join(cwd, "a.bin"), "utf8"), "\0\0new\0", way.name);
  }
});

test("replace rewrites a file with a match even if its text stays the same", () => {
  for (const way of ways) {
    const old = { modified: 1e9 };
    const cwd = buildTree({ hit: { text: "aa\n", ...old }, miss: { text: "ab\n", ...old } });
    run(way, "files replace /a(a)/ with '\\1a'", cwd);
    const isKept = (name) => statSync(join(cwd, name)).mtimeMs === 1e12;
    assert.equal([isKept("hit"), isKept("miss")], [false, true], way.name);
  }
});

testIf(
  test,
  which("zsh"),
  "zsh",
)("what a pipeline discards stays discarded in zsh", () => {
  const cwd = buildTree({ "two\nlines": "" });
  for (const way of ways) {
    const { stdout } = run(way, 'files sorted when "*.c/" { count }', cwd, "", {
      shell: SHELLS.zsh,
    });
    assert.is(stdout, "0\n", way.name);
  }
});

test("a directory's age is the one from before its contents were deleted", () => {
  const old = { directory: true, modified: 1e9 };
  const queries = [
    'directories where older than "ref" and empty delete',
    'directories skip "kept" where empty and modified more than 9 days ago delete',
  ];
  for (const way of ways) {
    for (const query of queries) {
      const cwd = buildTree({ a: old, "a/b": old, ref: { text: "", modified: 1.5e9 } });
      assert.equal([run(way, query, cwd).status, readdirSync(cwd)], [0, ["ref"]], way.name);
    }
  }
});

test("a path may stand twice in a command, and two batches keep their own paths", () => {
  const cwd = buildTree({ a: "x", b: "" });
  const query = 'files sorted when empty { run "echo 1 {paths}" } else { run "echo 2 {paths}" }';
  for (const way of ways) {
    assert.is(run(way, 'files where "a" run "echo {} {}"', cwd).stdout, "./a ./a\n", way.name);
    assert.equal(linesOf(run(way, query, cwd).stdout), ["1 ./b", "2 ./a"], way.name);
  }
});

test("no test moves before a command, whatever find's own optimizer would do", () => {
  const cwd = buildTree({ a: "" });
  for (const way of ways) {
    for (const group of [
      'succeeds "echo ran" or hidden or size > 5',
      'succeeds "echo ran" and hidden and size > 5 or empty',
    ]) {
      assert.is(run(way, `files where (${group}) and "*.c"`, cwd).stdout, "ran\n", way.name);
    }
  }
});

test("a name that is an operator, a future time and an unknown start path are read alike", () => {
  for (const way of ways) {
    const cwd = buildTree({
      "(": "x",
      later: { text: "x", age: -3600 },
      "d/e": { directory: true },
    });
    assert.is(run(way, 'files where "(" or size > 9', cwd).stdout, "./(\n", way.name);
    assert.is(
      run(way, "files where modified within $n days", cwd, "n=0; ").stdout,
      "./later\n",
      way.name,
    );
    assert.equal(
      run(way, "directories in $dir delete", cwd, "dir=d; "),
      { status: 0, stdout: "", stderr: "" },
      way.name,
    );
  }
});

test("a file keeps what was written under each start path, when each has a find of its own", () => {
  for (const way of ways) {
    const cwd = buildTree({ "a/b/x": "" });
    run(way, 'files in a, a/b print "{relative}" to "list"', cwd);
    assert.is(readFileSync(join(cwd, "list"), "utf8"), "b/x\nx\n", way.name);
  }
});

test("a reference file that is a link is followed after the walk too", () => {
  const cwd = buildTree({ a: "", b: "", ref: { link: "a" } });
  for (const way of ways.filter(({ target }) => target !== "posix")) {
    assert.is(run(way, 'files sorted when same as "ref" { print }', cwd).stdout, "./a\n", way.name);
  }
});

test("a reference file counts as it was, after the steps have removed or rewritten it", () => {
  const aged = (modified) => ({ text: "x", modified });
  const cases = {
    'files where same as "a" delete': ["c", "d"],
    'files sorted when same as "a" { delete }': ["c", "d"],
    'files where not older than "a" delete': ["d"],
    'files sorted when newer than "a" or "a" { delete }': ["b", "d"],
    'files in a, . where newer than "a" or "a" run "rm {}"': ["b", "d"],
  };
  for (const way of ways) {
    for (const [query, left] of Object.entries(cases)) {
      if (way.target === "posix" && query.includes("same as")) continue;
      const cwd = buildTree({ a: aged(2e8), b: { hardlink: "a" }, c: aged(3e8), d: aged(1e8) });
      const { status, stderr } = run(way, query, cwd);
      assert.equal([status, stderr, readdirSync(cwd)], [0, "", left], `${way.name}: ${query}`);
    }
  }
});

test("an output file that is also the reference is compared as it was", () => {
  for (const way of ways) {
    const cwd = buildTree({ "d/new": "", list: { text: "", modified: 1e9 } });
    run(way, 'files in d where newer than "list" print to "list"', cwd);
    assert.is(readFileSync(join(cwd, "list"), "utf8"), "d/new\n", way.name);
  }
});

test("a copy of a reference's time keeps its fraction of a second", () => {
  for (const way of ways) {
    const cwd = buildTree({ a: { text: "", modified: 1e9 + 0.5 }, b: "" });
    run(way, 'files sorted when newer than "a" { delete }', cwd);
    assert.equal(readdirSync(cwd), ["a"], way.name);
  }
});

test("a regex sees a name that is not UTF-8 after the walk too, and a path keeps its newline", () => {
  const cwd = buildTree({ "ab\udcffc": "", "end\n": "" });
  const regex = 'files sorted when name matches /^(ab)+.*c$/ { print "yes" } else { print "no" }';
  for (const way of ways) {
    if (allowsInvalidNames) assert.is(run(way, regex, cwd).stdout, "yes\nno\n", way.name);
    const { stdout } = run(way, 'files where "end*" print "{size} {path}"', cwd);
    assert.is(stdout, "0 ./end\n\n", way.name);
  }
});

test("a path that spells another on a line of its own does not pass `contains` for it", () => {
  for (const way of ways) {
    const cwd = buildTree({ keep: "other", "x\n./keep": "text", "[k]eep": "text" });
    run(way, 'files where contains "text" delete', cwd);
    assert.equal(readdirSync(cwd), ["keep", "x\n."], way.name);
    writeFileSync(join(cwd, "[k]eep"), "text");
    run(way, 'files where contains "text" run "rm {paths}"', cwd);
    assert.equal(readdirSync(cwd), ["keep", "x\n."], way.name);
  }
});

/** Root may read and write anything, so it runs these as another user. */
const asUser = process.getuid() === 0 ? { uid: 65534, gid: 65534 } : {};

function userTree(entries) {
  const cwd = buildTree(
    Object.fromEntries(
      Object.entries({ ".": { directory: true }, ...entries }).map(([path, entry]) => [
        path,
        { ...entry, ...asUser },
      ]),
    ),
  );
  for (const above of ["..", "../.."]) chmodSync(join(cwd, above), 0o755);
  return cwd;
}

const canSwitchUser = runScript("true", { cwd: "/", ...asUser }).status === 0;
const userWays = ways.filter(
  ({ system }) =>
    runScript("find . -prune", { cwd: "/", env: { PATH: pathOf(system) }, ...asUser }).status === 0,
);
const asOrdinaryUser = testIf(test, canSwitchUser && userWays.length > 0, "an ordinary user");

asOrdinaryUser("replace edits a read-only file, and keeps its mode", () => {
  for (const way of userWays) {
    const cwd = userTree({ "a.txt": { text: "old", mode: 0o444 } });
    assert.is(run(way, 'files replace "old" with "new"', cwd, "", asUser).status, 0, way.name);
    assert.equal(
      [readFileSync(join(cwd, "a.txt"), "utf8"), statSync(join(cwd, "a.txt")).mode & 0o777],
      ["new", 0o444],
      way.name,
    );
  }
});

asOrdinaryUser("a file that cannot be read is a failure, and never a file without the text", () => {
  const queries = [
    'files where not contains "keep" delete',
    'entries when type directory { when depth > 0 { prune } } else when not contains "keep" { delete }',
  ];
  for (const way of userWays) {
    for (const query of queries) {
      const cwd = userTree({ secret: { text: "keep\n", mode: 0o000 } });
      assert.is.not(run(way, query, cwd, "", asUser).status, 0, way.name);
      assert.equal(readdirSync(cwd), ["secret"], way.name);
    }
  }
});

asOrdinaryUser("a file that cannot be read does not keep the others from their batch", () => {
  for (const way of userWays) {
    const cwd = userTree({
      secret: { text: "keep\n", mode: 0o000 },
      kept: { text: "keep\n" },
      junk: { text: "" },
    });
    assert.is.not(
      run(way, 'files skip contains "keep" delete', cwd, "", asUser).status,
      0,
      way.name,
    );
    assert.equal(readdirSync(cwd).sort(), ["kept", "secret"], way.name);
  }
});

asOrdinaryUser("a file that an earlier test rules out is not read", () => {
  const cwd = userTree({ open: { text: "x" }, secret: { text: "x", mode: 0o000 } });
  for (const way of userWays) {
    assert.equal(
      run(way, 'files where readable and contains "x"', cwd, "", asUser),
      { status: 0, stdout: "./open\n", stderr: "" },
      way.name,
    );
  }
});

asOrdinaryUser("a removal that is not allowed is a failure", () => {
  for (const way of userWays) {
    const cwd = userTree({ locked: { directory: true, mode: 0o555 }, "locked/a": { text: "a" } });
    assert.is.not(run(way, "files delete", cwd, "", asUser).status, 0, way.name);
    chmodSync(join(cwd, "locked"), 0o755);
  }
});

asOrdinaryUser("a skipped directory is not entered, even with children first", () => {
  for (const way of userWays) {
    const cwd = userTree({
      private: { directory: true, mode: 0o000 },
      hollow: { directory: true },
    });
    const { status, stderr } = run(
      way,
      'directories skip "private" where empty delete',
      cwd,
      "",
      asUser,
    );
    assert.equal([status, stderr, readdirSync(cwd)], [0, "", ["private"]], way.name);
    chmodSync(join(cwd, "private"), 0o755);
  }
});

test("a temporary directory inside the searched tree is not found, and is removed", () => {
  for (const way of ways) {
    const cwd = buildTree({ "old.txt": { text: "x", modified: 1e9 } });
    const { stdout } = run(
      way,
      "entries where depth > 0 and modified since 2001-01-01 print count",
      cwd,
      "TMPDIR=$PWD; ",
    );
    assert.equal([stdout, readdirSync(cwd)], ["./old.txt\n1\n", ["old.txt"]], way.name);
  }
});

test.run();
