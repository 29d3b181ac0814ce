// Spellings of the jobs that only shell output has, held against written-out results.
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../../src/compile.ts";
import { isPresent, PLAIN_WAYS, WAYS } from "../properties/ways/index.js";
import { testWith } from "../support/programs.js";
import { linesOf, runScript } from "../support/shells.js";
import { pathOf } from "../support/systems.js";
import { buildTree, snapshot } from "../support/tree.js";

const isHere = ({ system }) => system !== "js" && isPresent(system);
const [exactWays, plainWays] = [WAYS.filter(isHere), PLAIN_WAYS.filter(isHere)];
const ways = [...exactWays, ...plainWays];

const run = ({ target, system, plain }, query, cwd, { before = "", ...options } = {}) =>
  runScript(before + compile(query, { target, plain }).code, {
    cwd,
    env: { PATH: pathOf(system) },
    ...options,
  });

const textsIn = (cwd) =>
  Object.fromEntries(
    Object.entries(snapshot(cwd)).flatMap(([path, { text }]) => (text ? [[path, text]] : [])),
  );

const RENAMES = [
  ['/\\.jpeg$/ to ".jpg"', "d.jpeg/a.jpeg.jpeg", "d.jpeg/a.jpeg.jpg"],
  ['/\\.jpeg$/ to ".jpg"', "d.jpeg/a.jpeg\n", "d.jpeg/a.jpeg\n"],
  ['/ / to "_"', "a b/c d e\n", "a b/c_d e\n"],
  ['/^IMG_/ to ""', "IMG_/IMG_IMG_1", "IMG_/IMG_1"],
  ['/^a$/ to "b"', "a/a", "a/b"],
  ['/^a$/ to "b"', "a/aa", "a/aa"],
  ["/\\*\\[/ to '{}\"$x'", "a*[b*[", 'a{}"$xb*['],
  ["/(a+)-([0-9])/ to '\\2\\1'", "d/x\naa-1\n", "d/x\n1aa\n"],
];

for (const [how, from, to] of RENAMES) {
  test(`rename ${how} takes ${JSON.stringify(from)} to ${JSON.stringify(to)}`, () => {
    for (const way of ways) {
      const cwd = buildTree({ [from]: "x" });
      const { status, stderr } = run(way, `files rename ${how}`, cwd);
      assert.equal([status, stderr, textsIn(cwd)], [0, "", { [to]: "x" }], way.name);
    }
  });
}

const TAKEN = { "a.txt": "a", "b.txt": "b", "c.txt": "c", "a.old": "kept" };

for (const step of ['move to "{stem}.old"', 'copy to "{stem}.old"', 'rename /txt$/ to "old"']) {
  test(`${step} overwrites nothing, and goes on`, () => {
    for (const way of ways) {
      const cwd = buildTree({ ...TAKEN, "b.old": { link: "nowhere" } });
      const { status, stderr } = run(way, `files where "*.txt" ${step}`, cwd);
      const { "c.txt": source, ...others } = TAKEN;
      const left = { ...others, "c.old": source, ...(step.startsWith("copy") && TAKEN) };
      assert.equal(textsIn(cwd), left, way.name);
      if (way.plain) continue;
      assert.is.not(status, 0, way.name);
      assert.equal(linesOf(stderr), ["./a.old: already exists", "./b.old: already exists"]);
    }
  });
}

const SIZES = { a: { size: 1023 }, "b\n2048 c": { size: 1024 }, d: { size: 1572863 } };

const SIZE_PRINTS = [
  [
    'files sorted by size print "{size:human} {path}"',
    "1023 B ./a\n1.0 KiB ./b\n2048 c\n1.4 MiB ./d\n",
  ],
  ['files sorted by size descending limit 1 print "{size:human}\\t{path}"', "1.4 MiB\t./d\n"],
  ['files where "b*" print "{size:human} {name}"', "1.0 KiB b\n2048 c\n"],
  ['files where "d" print "{name} {size:human}"', "d 1.4 MiB\n"],
  ["files total size human", "1.5 MiB\n"],
  ['files where "none" total size human', "0 B\n"],
];

for (const [query, printed] of SIZE_PRINTS) {
  test(query, () => {
    const cwd = buildTree(SIZES);
    for (const way of exactWays) assert.is(run(way, query, cwd).stdout, printed, way.name);
  });
}

function repository() {
  const cwd = buildTree({
    ".gitignore": "*.o\n",
    "src/a.c": "FIXME\n",
    "src/a.o": "FIXME\n",
    "src/gone.c": "FIXME\n",
    "src/vendor/v.c": "FIXME\n",
    "vendor/b.c": "fine\n",
    "vendor/-new *.c": "FIXME\n",
  });
  for (const words of [
    ["init", "-q"],
    ["add", "src", "vendor/b.c"],
  ])
    execFileSync("git", words, { cwd });
  rmSync(join(cwd, "src/gone.c"));
  return cwd;
}

const FROM_GIT = [
  ['files from git skip "vendor"', ["./.gitignore", "./src/a.c"]],
  ['files in vendor, src from git tracked skip "vendor"', ["src/a.c", "vendor/b.c"]],
  ['files in vendor, src from git where "*/v.c"', ["src/vendor/v.c"]],
  ['files from git skip "s*" where contains "FIXME"', ["./vendor/-new *.c"]],
];

for (const [query, paths] of FROM_GIT) {
  testWith(test, "git")(query, () => {
    const cwd = repository();
    for (const way of ways) {
      const { status, stdout, stderr } = run(way, query, cwd);
      assert.equal([status, stderr, linesOf(stdout)], [0, "", paths], way.name);
    }
  });
}

testWith(test, "git")("outside a work tree, `from git` fails and says why", () => {
  const cwd = buildTree({ "a/x": "", "b/x": "" });
  for (const query of ["files from git", "files in a, b from git"]) {
    for (const way of exactWays) {
      const { status, stdout, stderr } = run(way, query, cwd);
      assert.ok(status !== 0 && stdout === "", way.name);
      assert.match(stderr, "not a git repository");
    }
  }
});

testWith(test, "bash")("`limit` is no failure under pipefail", () => {
  const names = Array.from({ length: 3000 }, (_, at) => [String(at).padEnd(120, "x"), ""]);
  const cwd = buildTree(Object.fromEntries(names));
  for (const query of ["files limit 2", "files sorted limit 2", "files sorted by size limit 2"]) {
    for (const way of exactWays) {
      const options = { shell: ["bash"], before: "set -o pipefail\n" };
      const { status, stdout } = run(way, query, cwd, options);
      assert.equal([status, linesOf(stdout).length], [0, 2], `${way.name}: ${query}`);
    }
  }
});

test.run();
