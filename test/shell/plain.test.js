import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../../src/compile.ts";
import { isPresent, PLAIN_WAYS } from "../properties/ways/index.js";
import { linesOf, runScript } from "../support/shells.js";
import { pathOf } from "../support/systems.js";
import { buildTree, FIXTURE, snapshot } from "../support/tree.js";

const ways = PLAIN_WAYS.filter(({ system }) => isPresent(system));
const ORDINARY = Object.fromEntries(
  Object.entries(FIXTURE).filter(([path]) => !/[\n\udc80-\udcff]/.test(path)),
);

function run({ target, system }, query, cwd, plain) {
  const { code } = compile(query, { target, plain });
  return runScript(code, { cwd, env: { PATH: pathOf(system) } });
}

const TYPED = [
  ["portable", 'files where "*.py" count', "find . -type f -name '*.py' | wc -l"],
  ["portable", 'files where "*.py" sorted', "find . -type f -name '*.py' | LC_ALL=C sort"],
  ["portable", 'files where contains "FIXME"', "find . -type f -exec grep -lF FIXME {} +"],
  ["portable", 'files where "app/**/*.py"', "find ./app -type f -name '*.py'"],
  ["portable", 'files where "app/*.py"', "find ./app -maxdepth 1 -type f -name '*.py'"],
  ["portable", 'files where "**/tests/**"', "find . -type f -path '*/tests/*'"],
  ["portable", 'files print "{relative}"', "find . -type f | sed 's|^\\./||'"],
  ["portable", "files where name matches /^[0-9]+$/", "find . -type f | grep -E '/[0-9]+$'"],
  [
    "gnu",
    'files sorted by size descending limit 3 print "{size} {path}"',
    "find . -type f -printf '%s %p\\n' | sort -rn | head -n 3",
  ],
  [
    "macos",
    'files sorted by size descending limit 3 print "{size} {path}"',
    "find . -type f -exec stat -f '%z %N' {} + | sort -rn | head -n 3",
  ],
];

for (const [target, query, typed] of TYPED) {
  test(`${query} is what a person types for ${target}`, () => {
    assert.is(compile(query, { target, plain: true }).code, `${typed}\n`);
  });
}

test("plain output finds what exact output does, where names are ordinary", () => {
  const cwd = buildTree(ORDINARY);
  const found = (...how) => linesOf(run(...how).stdout).map((line) => line.trim());
  for (const query of new Set(TYPED.map(([, query]) => query))) {
    for (const way of ways) {
      const exact = found(way, query, cwd, false);
      assert.ok(exact.length > 0, query);
      assert.equal(found(way, query, cwd, true), exact, `${way.name}: ${query}`);
    }
  }
});

/** Split at a newline or a blank, the chosen names would take `keep` with them. */
const TRAP = { "a.tmp\nkeep": "old\n", "b.tmp keep": "old\n", keep: "old\n" };

const CHANGES = [
  'files where "*.tmp*" delete',
  'files where "*.tmp*" sorted by size limit 2 delete',
  'files where "*.tmp*" and contains "old" delete',
  "files where name matches /^[ab]+\\.(tmp)+/ delete",
  'files where "*.tmp*" sorted replace "old" with "new"',
  'files where "*.tmp*" run "rm {path}" in parallel 2',
  'files where "*.tmp*" sorted by size run "rm {paths}"',
  'files where "*.tmp*" move to "out/"',
  'files where "*.tmp*" rename /t(m)p/ to "\\\\1"',
];

for (const query of CHANGES) {
  test(`${query} passes no name through lines or blanks`, () => {
    for (const way of ways) {
      const [plain, exact] = [true, false].map((isPlain) => {
        const cwd = buildTree(TRAP);
        assert.is(run(way, query, cwd, isPlain).stderr, "", way.name);
        return Object.entries(snapshot(cwd)).map(([path, { text }]) => `${path}=${text}`);
      });
      assert.equal(plain, exact, way.name);
      assert.equal(
        plain.filter((entry) => /^([ab]\.tmp\s)?keep=old\n$/.test(entry)),
        ["keep=old\n"],
        way.name,
      );
    }
  });
}

test.run();
