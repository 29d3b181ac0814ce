import { existsSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../../src/compile.ts";
import { isPresent, WAYS } from "../properties/ways/index.js";
import { testWith } from "../support/programs.js";
import { linesOf, runScript, SHELLS } from "../support/shells.js";
import { pathOf } from "../support/systems.js";
import { buildTree, DAY, snapshot } from "../support/tree.js";

const TREE = {
  "-delete/a.txt": "one/two & three\n",
  "st*r [x]/sub/b.txt": { text: "b\n", age: 9 * DAY },
  "st*r [x]/c.txt": { text: "c\n", modified: Date.UTC(2020, 1, 29, 23, 30) / 1000, mode: 0o600 },
  "stair x/sub/b.txt": "decoy\n",
  "open[": "bracket\n",
};
const ways = WAYS.filter(({ system }) => system !== "js" && isPresent(system));

function onEachWay(query, env, check) {
  for (const { target, system, name } of ways) {
    const cwd = buildTree(TREE);
    const result = runScript(compile(query, { target }).code, {
      cwd,
      env: { PATH: pathOf(system), ...env },
    });
    check({ ...result, cwd, name });
  }
}

const PRINTS = [
  ["files in $dir", { dir: "-delete" }, ["./-delete/a.txt"]],
  ['files in $dir where "sub/*.txt"', { dir: "st*r [x]//" }, ["st*r [x]/sub/b.txt"]],
  ['files in $dir where "**/sub/*.$ext"', { dir: "st*r [x]", ext: "txt" }, ["st*r [x]/sub/b.txt"]],
  ['files where "$dir/*.txt"', { dir: "st*r [x]/sub" }, ["./st*r [x]/sub/b.txt"]],
  ["files where name $glob", { glob: "open[" }, ["./open["]],
  ['files where "a.txt" run "echo $word {name}"', { word: ";" }, ["; a.txt"]],
  ['files where "a.txt" run "echo $word"', { word: "{}" }, ["{}"]],
  ['files where "a.txt" print "$label {name}"', { label: "%p\\n" }, ["%p\\n a.txt"]],
  [
    'files where "b.txt" and modified more than $days days ago',
    { days: "08" },
    ["./st*r [x]/sub/b.txt"],
  ],
  ["files where depth < $depth", { depth: "2" }, ["./open["]],
  ["files where depth < $depth", { depth: "0" }, []],
  ["files sorted limit $count", { count: "0" }, []],
  ["files where mode = $mode", { mode: "600" }, ["./st*r [x]/c.txt"]],
  ["files where contains $text", { text: "/two &" }, ["./-delete/a.txt"]],
  ["files where modified before $date", { date: "2020-03-01" }, ["./st*r [x]/c.txt"]],
  ["files where modified before $date", { date: "2020-03-01T00:30+01:00" }, []],
  [
    "files where modified before $date",
    { date: "2020-03-01 00:30:01+01:00" },
    ["./st*r [x]/c.txt"],
  ],
];

for (const [query, env, expected] of PRINTS) {
  test(`${query} takes ${JSON.stringify(env)} as data`, () => {
    onEachWay(query, env, ({ status, stdout, stderr, name }) => {
      assert.equal(
        { status, stderr, lines: linesOf(stdout) },
        { status: 0, stderr: "", lines: expected },
        name,
      );
    });
  });
}

test("a replacement is data", () => {
  onEachWay(
    'files where "a.txt" replace $old with $new',
    { old: "/two &", new: "&/\\1\n." },
    ({ cwd, name }) => {
      assert.is(snapshot(cwd)["-delete/a.txt"].text, "one&/\\1\n. three\n", name);
    },
  );
});

const REJECTED = [
  ["files in $dir delete", {}, "dir"],
  ["files in $dir delete", { dir: "" }, "dir"],
  ['files where "*$suffix" delete', { suffix: "" }, "suffix"],
  ["files where size > $bytes delete", { bytes: "x[$(touch ran)]" }, "bytes"],
  ["files where size > $bytes GiB delete", { bytes: "17179869184" }, "bytes"],
  ["files where modified before $date delete", { date: "2021-02-29" }, "date"],
  ["files where contains $text delete", { text: "absent\n" }, "text"],
];

for (const [query, env, parameter] of REJECTED) {
  test(`${query} stops at ${JSON.stringify(env)}, and names the parameter`, () => {
    onEachWay(query, env, ({ status, stderr, cwd, name }) => {
      assert.is.not(status, 0, name);
      assert.match(stderr, parameter);
      assert.ok(
        Object.keys(TREE).every((path) => existsSync(join(cwd, path))) &&
          !existsSync(join(cwd, "ran")),
        name,
      );
    });
  });
}

test("a command refuses a parameter that shells keep for themselves, and a function renames it", () => {
  assert.throws(
    () => compile("files in $path"),
    (error) => error.exitCode === 3 && /\$path/.test(error.message),
  );
  assert.not.match(compile("query all($path) { files in $path }").code, /\bpath=/);
});

const LIBRARY = `
# Text files, oldest first.
query texts($path, $days = 0) { files in $path where "*.txt" and modified more than $days days ago sorted }
query tally($dir = "st*r [x]") { files in $dir count }
`;

for (const [name, shell] of Object.entries(SHELLS)) {
  const call = (script) =>
    runScript(`set -eu\n${compile(LIBRARY).code}\n${script}`, { shell, cwd: buildTree(TREE) });

  testWith(test, name)(`a library's functions take arguments and defaults in ${name}`, () => {
    assert.equal(call("texts 'st*r [x]' 30; tally; tally -delete"), {
      status: 0,
      stdout: "st*r [x]/c.txt\n2\n1\n",
      stderr: "",
    });
  });

  testWith(test, name)(`they report failure, and leave the caller's shell alone in ${name}`, () => {
    const { stdout } = call(`
      for words in missing '' '. x' '. 1 2'; do eval "texts $words" || echo failed; done
      tally missing >/dev/null || echo failed
      echo "\${dir-}\${days-}\${start-}\${failed-}end"`);
    assert.is(stdout, `${"failed\n".repeat(5)}end\n`);
  });
}

test("a library says what made it, and carries the queries' comments", () => {
  assert.match(
    compile(LIBRARY).code,
    /^# Text files, oldest first\.\n# Usage: texts path \[days\]\n# {3}query texts.*\n(#.*\n)*texts\(\)/m,
  );
});

test("a function may not hide a program that the library runs", () => {
  assert.throws(
    () => compile("query sort { files }"),
    (error) => error.exitCode === 3,
  );
});

test.run();
