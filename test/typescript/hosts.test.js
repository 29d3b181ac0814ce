// Generated modules where Node is not as usual, and where it is not Node.
import { spawnSync } from "node:child_process";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { decode } from "../../targets/typescript/runtime/bytes.ts";
import { cliPath } from "../support/cli.js";
import { testIf, testWith } from "../support/programs.js";
import { contents, plant, takesRawNames, writeModule } from "./support.js";

const env = { ...process.env, NO_COLOR: "1", DENO_NO_UPDATE_CHECK: "1", DO_NOT_TRACK: "1" };

function run([program, ...words], cwd) {
  const { status, stdout, stderr } = spawnSync(program, words, { cwd, env, maxBuffer: Infinity });
  return { status, lines: decode(stdout).split("\n").slice(0, -1).sort(), stderr: decode(stderr) };
}

const names = Array.from({ length: 3000 }, (_, index) => `${"é😀".repeat(20)}${index}`);
const wide = plant(names);

testIf(
  test,
  process.platform === "linux",
  "linux",
)("a search goes on without threads when memory is limited", () => {
  const query = `files in ${Array(10).fill(".").join(", ")} where not contains "x"`;
  for (const call of [[writeModule(query)], [cliPath, "run", query]]) {
    const limited = ["sh", "-c", 'ulimit -v 1500000; exec "$@"', "sh", process.execPath];
    const { status, lines, stderr } = run([...limited, ...call], wide);
    assert.equal([status, lines.length, stderr], [0, 30_000, ""]);
  }
});

const QUERIES = [
  'entries sorted print "{path} {type} {mode} {owner} {target} {modified:%Y}"',
  'files where contains "old" or empty print lines /o.d/ total size',
  "links where broken delete",
  'files in d replace "old" with "né" copy to "copies/" rename /$/ to "2"',
  'files in d move to "moved/{relative}"',
  'directories where "d" delete recursively',
  'files where succeeds "test -s {path}" run "cat {paths}"',
  "files in absent",
];

for (const host of [["deno", "run", "-A"], ["bun"]]) {
  const [name] = host;
  const withHost = testWith(test, name);

  withHost(`a module does on ${name} what it does on Node`, () => {
    for (const query of QUERIES) {
      const file = writeModule(query);
      const [theirs, ours] = [host, [process.execPath]].map((words) => {
        const root = plant({ "d/é": "old\n", "d/e/b c": "", l: { link: "d" }, m: { link: "x" } });
        return [run([...words, file], root), contents(root)];
      });
      assert.equal(theirs, ours, query);
    }
  });

  withHost(`${name} finds every name in a large directory`, () => {
    const { status, lines } = run(
      [...host, writeModule('files where "é😀*" print "{name}"')],
      wide,
    );
    assert.equal([status, lines], [0, names.toSorted()]);
  });

  testIf(
    withHost,
    takesRawNames,
    "names that are not UTF-8",
  )(`${name} finds a name that is not UTF-8, or fails and says so`, () => {
    const root = plant(["a", "b\udcff"]);
    const { status, lines, stderr } = run([...host, writeModule("files print delete")], root);
    if (name === "bun") return assert.equal([status, lines], [0, ["./a", "./b\udcff"]]);
    assert.equal([status, lines, contents(root)], [1, ["./a"], ["b\udcff="]]);
    assert.match(stderr, "not UTF-8");
  });
}

testWith(test, "deno")("without the right to read, a module fails on Deno", () => {
  const { status, stderr } = run(["deno", "run", "--no-prompt", writeModule("files")], wide);
  assert.is(status, 1);
  assert.match(stderr, "--allow-read");
});

test.run();
