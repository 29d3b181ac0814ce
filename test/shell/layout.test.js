import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../../src/compile.ts";
import { testWith } from "../support/programs.js";
import { linesOf, runScript, shellcheck } from "../support/shells.js";
import { buildTree } from "../support/tree.js";

const TARGETS = ["gnu", "macos", "busybox", "portable"];

/** Each is one line when no width is asked for. */
const QUERIES = [
  'files skip ".git", "node_modules", "vendor", "cache" where "*.{c,h,py,txt}" and size > 1',
  'files sorted by size descending limit 5 print "{size} {path}"',
  'files where "*.py" print lines "FIXME"',
  'files where "*.py" print "{stem} in {parent}: {size:human}"',
  'files where "*.log" total size human',
  'files where name matches /^[a-z]+_[a-z]+\\.py$/ print "it\'s {name}"',
  'files where contains "FIXME" and exists "{parent}/util.py" count',
  'files where "*.py" replace "grey" with "gray"',
  'files where "*.pyc" move to "old/{stem}/"',
];

const codesOf = (options) =>
  QUERIES.flatMap((query) => TARGETS.map((target) => compile(query, { target, ...options }).code));
const widest = (code) => Math.max(...code.split("\n").map(({ length }) => length));

test("with no width, a command is one line", () => {
  for (const code of [...codesOf({}), ...codesOf({ plain: true })])
    assert.is(code.trimEnd().split("\n").length, 1, code);
});

test("a command is broken to fit the width", () => {
  assert.ok(codesOf({}).some((code) => widest(code) > 300));
  for (const code of codesOf({ width: 100 })) assert.ok(widest(code) <= 100, code);
});

test("a command that fits is left on one line", () => {
  assert.is(
    compile('files where "*.c" count', { target: "gnu", width: 100 }).code,
    "find . -type f -name '*.c' -printf '\\n' | wc -l\n",
  );
});

test("a pipeline breaks at its pipes, and a script is indented", () => {
  const { code } = compile('files where contains "FIXME" sorted', { target: "gnu", width: 50 });
  assert.is(
    code,
    `find . -type f \\
  -exec sh -c '
    LC_ALL=C grep -lZF FIXME "$@"
    [ $? -le 1 ]
  ' sh {} + |
  LC_ALL=C sort -z |
  tr '\\0' '\\n'
`,
  );
});

for (const query of QUERIES) {
  test(`${query} does the same at any width`, () => {
    const [whole, ...broken] = [undefined, 100, 20].map((width) => {
      const script = `${compile(query, { width }).code}find . -type f -exec cksum {} +`;
      const { status, stdout, stderr } = runScript(script, { cwd: buildTree() });
      return { status, stderr, lines: linesOf(stdout) };
    });
    assert.equal([whole.status, whole.stderr], [0, ""]);
    assert.equal(broken, [whole, whole]);
  });
}

testWith(test, "shellcheck")("ShellCheck passes broken commands, plain ones too", () => {
  const styles = [{ width: 100 }, { width: 30 }, { width: 60, plain: true }];
  const { status, stdout } = shellcheck(styles.flatMap(codesOf));
  assert.is(status, 0, stdout);
});

const LIBRARY = `
query greys($dir) { files in $dir where "*.py" replace "grey" with "gray" }
query fixes($dir) { files in $dir where "*.py" replace "FIXME" with "DONE" }
`;

test("a library fits 100 columns, and defines what its functions share once", () => {
  const { code } = compile(LIBRARY);
  assert.ok(widest(code) <= 100, code);
  assert.is(code.match(/mktemp/g).length, 1, code);
  assert.is(code.match(/^_findc_set_start\(\)/gm).length, 1, code);
  const script = `${code}greys app && fixes app && cat app/util.py app/main.py`;
  assert.equal(runScript(script, { cwd: buildTree() }), {
    status: 0,
    stdout: "gray = 1  # gray, not green\nimport util\n# DONE: slow\nprint(1)\n",
    stderr: "",
  });
});

test("a command with more words than a call has room for is still written", () => {
  const sizes = Array.from({ length: 20_000 }, (_, size) => `"*.x${size}" and size > ${size}`);
  const { code } = compile(`files where ${sizes.join(" or ")}`);
  assert.is(code.match(/-size/g).length, sizes.length);
  const names = sizes.map((_, at) => `"d${at}"`);
  assert.match(compile(`files skip ${names.join(" or ")}`).code, "-name d19999");
});

test.run();
