import { test } from "uvu";
import * as assert from "uvu/assert";
import { parseProgram } from "../../grammar/index.ts";
import { optimize, OPTIONAL_PASSES, REQUIRED_PASSES } from "../../src/optimizer/index.ts";

const searchOf = (source) => parseProgram(source).program.queries[0].search;
const plain = (value) =>
  JSON.parse(JSON.stringify(value, (key, inner) => (key === "span" ? undefined : inner)));
const passNamed = (wanted) =>
  [...REQUIRED_PASSES, ...OPTIONAL_PASSES].find(({ name }) => name === wanted);
const parameter = (offset = 0) => ({
  value: { kind: "parameter", name: "n", type: "number" },
  scale: 1,
  offset,
});

/**
 * A row is a query, what the pass makes of it, and the depth limits that it sets. A query alone must
 * come through unchanged. `before` lists the passes whose work this one builds on.
 */
function rewrites(name, rows, before = []) {
  const apply = (search, pass) => passNamed(pass).run(search, () => {});
  for (const row of rows) {
    const [source, result, depth] = Array.isArray(row) ? row : [row];
    test(`${name}: ${source}`, () => {
      const input = before.reduce(apply, searchOf(source));
      const expected = result ? searchOf(result) : input;
      const limits = depth && { depth: { min: 0, ...depth } };
      assert.equal(plain(apply(input, name)), plain({ ...expected, ...limits }));
    });
  }
}

const EFFECT = 'succeeds "true"';

rewrites("explicit-print", [
  ["files", "files print"],
  "files delete",
  "files when empty { count }",
]);

rewrites("expand-let", [
  [
    'let a = "x" let b = not a files skip a where b when b { print }',
    'files skip "x" where not "x" when not "x" { print }',
  ],
]);

rewrites("imply-children-first", [
  ["entries delete", "entries children first delete"],
  ["entries where empty delete", "entries where empty children first delete"],
  [
    "entries when type file { print } else { delete }",
    "entries children first when type file { print } else { delete }",
  ],
  ['entries where type file or "x" delete', 'entries where type file or "x" children first delete'],
  "files, links delete",
  "entries delete recursively",
  "entries where type file delete",
  "entries where not (type directory or hidden) delete",
  'entries where broken or contains "x" or target "y" delete',
  "entries when type directory { prune } else { delete }",
]);

rewrites("flatten", [
  ['files where "a" and ("b" and ("c" and "d"))', 'files where "a" and "b" and "c" and "d"'],
  ['files where not ("a" or not ("b" and "c"))', 'files where not "a" and "b" and "c"'],
  [`files where not (${EFFECT} and "a")`, `files where not ${EFFECT} or not "a"`],
]);

rewrites("fold", [
  ['files where "a" and true and "a"', 'files where "a"'],
  ['files where "a" or not "a"', "files"],
  ['files where "a" and ("b" or not "a")', 'files where "a" and "b"'],
  ['files where type file and "a" or type link', 'files where "a"'],
  ['directories where contains "x" or broken or hidden', "directories where hidden"],
  ["files where size > 5 and size < 6", "files where false"],
  ["files where size > 1 and size > 5 and size != 2", "files where size > 5"],
  ["files where size < 3 or size >= 3", "files"],
  ["files where depth < 0", "files where false"],
  ["files where modified within 1 day and modified more than 2 days ago", "files where false"],
  [
    "files where modified within 2 days and modified within 1 day",
    "files where modified within 1 day",
  ],
  ["files when type file { print0 } else { delete }", "files print0"],
  [`files where ${EFFECT} and "a" and false and "b"`, `files where ${EFFECT} and false`],
  "files where size > 5 and size < 7",
  "files where modified within 1 day and accessed more than 2 days ago",
  "files skip type directory",
  "files when false { delete }",
  `files where ${EFFECT} and ${EFFECT}`,
  `files where empty and ${EFFECT} and not empty`,
  `files where size > 1 and ${EFFECT} and size > 5`,
  'files where empty run "true" when empty { print }',
  "files print when type link { count }",
  'files print when type link { print to "made-anyway" }',
  'files where type link and newer than "must-exist"',
  "files where type link and size > $n",
]);

rewrites("narrow-types", [
  ['entries where "a" and (type file or type link)', 'files, links where "a"'],
  ["files, links where not type link", "files"],
  'entries where type file or "a"',
  "entries where empty",
  `entries where ${EFFECT} and type file`,
]);

rewrites("lift-depth", [
  ['files where depth > 1 and "a" and depth < 4', 'files where "a"', { min: 2, max: 3 }],
  ["files where depth = 2", "files", { min: 2, max: 2 }],
  ["files where depth != 0", "files", { min: 1 }],
  ["files where not depth > 2", "files", { max: 2 }],
  ["files where depth <= $n", "files", { max: parameter() }],
  ["files where depth > $n", "files", { min: parameter(1) }],
  ["files where depth = $n", "files", { min: parameter(), max: parameter() }],
  ["files where depth <= 3 and depth <= $n", "files where depth <= $n", { max: 3 }],
  ['files skip "a", depth > 2', 'files skip "a"', { max: 2 }],
  "files where depth < $n",
  "files where depth != 2",
  'files where depth < 2 or "a"',
  "files skip depth = 2 or depth < 2",
  `files where ${EFFECT} and depth < 2`,
  `files skip ${EFFECT} where depth < 2`,
  "entries skip depth > 2 delete recursively",
]);

rewrites("pattern-depth", [
  ['files where "src/*.c"', undefined, { max: 2 }],
  ['files where path "a" or "a/{b,c/d}" and hidden', undefined, { max: 3 }],
  ["files where depth = 1 or depth = 3", undefined, { max: 3 }],
  'files where "src/**/*.c"',
  'files where "src/*.c" or "*.h"',
  'files where not "src/*.c"',
  'files where "src/$name"',
  'files where wholepath "./src/*.c"',
  `files where ${EFFECT} and "src/*.c"`,
]);

rewrites("skip-excluded", [
  ['files where not "out/**" and "*.c"', 'files skip path "out" and type directory where "*.c"'],
  ['files where not "**/out/**"', 'files skip "out" and type directory'],
  ['entries skip "a" where not "out/**"', 'entries skip "a" or "out/**"'],
  ['entries where not "{out/**,b/*}"', 'entries skip "out/**" where not "b/*"'],
  'files where not "out/*"',
  'files where not "out/**" or hidden',
  'files where not "out/**" children first',
  'entries where not "out/**" delete recursively',
  `files where ${EFFECT} and not "out/**"`,
]);

rewrites("merge-alternatives", [
  ['files where "*.c" or empty or "*.{h,c}"', 'files where "*.{c,h}" or empty'],
  ['files where not "a" and hidden and not "b"', 'files where not "{a,b}" and hidden'],
  'files where "a" or "b/c" or "d" ignoring case',
  'files where "a*" and "*b"',
  `files where "a" or ${EFFECT} or "b"`,
]);

rewrites("prune-to-prefix", [
  [
    'files where "include/linux/**/*.h"',
    'files skip not "{include,include/linux,include/linux/**}" where "include/linux/**/*.h"',
  ],
  ['files where "{a,a/b,c}/**"', 'files skip not "{a,a/**,c,c/**}" where "{a,a/b,c}/**"'],
  'files where "**/a/*.h"',
  'files where "a/**" or "*.h"',
  'files where "{a,*}/**"',
  'files where "a/**" children first',
  `files skip ${EFFECT} where "a/**"`,
]);
rewrites("prune-to-prefix", ['files where "src/*.c"'], ["pattern-depth"]);

rewrites("order-tests", [
  [
    'files where contains "x" and size > 1 and "*.c"',
    'files where "*.c" and size > 1 and contains "x"',
  ],
  ['files where "*.c" and "main"', 'files where "main" and "*.c"'],
  ['files where "main" or "*.c"', 'files where "*.c" or "main"'],
  [
    'files where contains "x" and broken and not empty',
    'files where not empty and broken and contains "x"',
  ],
  [
    `files where size > 1 and "a" and ${EFFECT} and empty and "b"`,
    `files where "a" and size > 1 and ${EFFECT} and "b" and empty`,
  ],
  'files where "*.{log,gz}" and size > 10 MiB and modified more than 30 days ago',
  "files where modified more than 30 days ago and size > 10 MiB",
]);

const warningsOf = (source) => optimize(searchOf(source)).warnings.map(({ code }) => code);
const stepsOf = (source, options) =>
  optimize(searchOf(source), options).steps.map(({ pass }) => pass);

test("what can never happen gets a warning", () => {
  assert.equal(warningsOf("files where type directory"), ["never-matches"]);
  assert.equal(warningsOf("files where size > 1 MiB and size < 1 KiB"), ["never-matches"]);
  assert.equal(warningsOf("files when broken { delete }"), ["never-true"]);
  assert.equal(warningsOf("files where size > 1 KiB and size < 1 MiB"), []);
});

test("a prune that an implied `children first` would defeat is an error, optimised or not", () => {
  const search = searchOf('entries when "keep" { prune } else { delete }');
  for (const options of [{}, { optimize: false }]) {
    assert.throws(
      () => optimize(search, options),
      (error) => error.diagnostics[0].code === "prune-with-delete",
    );
  }
});

test("the steps are the passes that changed something", () => {
  assert.equal(stepsOf('files where "*.c" print'), []);
  assert.equal(stepsOf('files where "src/*.c"'), ["explicit-print", "pattern-depth"]);
  assert.equal(stepsOf("entries where depth < 2 delete", { optimize: false }), [
    "imply-children-first",
  ]);
});

test("5,000 names become one test", () => {
  const names = Array.from({ length: 5000 }, (_, index) => `"name${index}"`);
  const { where } = optimize(searchOf(`files where ${names.join(" or ")}`)).search;
  assert.is(where.globs.length, 5000);
});

test("names that double a condition fifteen times fold back to it", () => {
  const lets = Array.from(
    { length: 15 },
    (_, n) => `let a${n + 1} = a${n} ${n % 2 ? "or" : "and"} a${n}`,
  );
  const { where } = optimize(searchOf(`let a0 = hidden ${lets.join(" ")} files where a15`)).search;
  assert.is(where.kind, "hidden");
});

test.run();
