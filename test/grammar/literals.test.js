import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parse, printExpression, parseCondition } from "../../grammar/index.ts";
import { testIf } from "../support/programs.js";
import { actionOf, conditionOf, globsOf } from "./ir.js";
import { runs } from "./sources.js";

const raw = String.raw;
const field = (name, more) => ({ kind: "field", name, ...more });
const parameter = (name, type) => ({ kind: "parameter", name, type });

function table(read, rows) {
  for (const [source, expected] of rows) assert.equal(read(source), expected, source);
}

test("patterns", () => {
  table(
    (source) => globsOf(conditionOf(source)).join(" | "),
    [
      ['"a?**.c"', "name a<?><*>.c"],
      ['"{a,{b,c}d,}"', "name a | name bd | name cd"],
      ['"{a}{b,c"', "name {a}{b,c"],
      ['"[!a-c0][]-][*]x["', "name <not 48,48 97,99><45,45 93,93>*x["],
      ['"[[:digit:]][{,}]"', "name <48,57><44,44 123,123 125,125>"],
      [raw`'\*'`, raw`name \<*>`],
      ['"././a//b"', "path a/b"],
      ['"**/a/**/**/b**/**"', "path <folders>a/<folders>b<*>/<rest>"],
      ['"/etc/**/a"', "fullpath /etc/<folders>a"],
      ['wholepath "./**/a/"', "wholepath ./<*>/a/"],
      ['"*.$ext"', "name <*>.<value ext>"],
      ["$glob", "name <pattern glob>"],
    ],
  );
  assert.equal(conditionOf('"a*/"'), conditionOf('name "a*" and type directory'));
  assert.equal(conditionOf('"{a/b/,c}"'), conditionOf('"a/b" and type directory or path "c"'));
});

test("sizes are exact, and fractions of a byte become whole comparisons", () => {
  table(
    (source) => printExpression(parseCondition(source)),
    [
      ["size > 10MB", "size > 10 MB"],
      ["size = 1.5 g", "size = 1536 MiB"],
      ["size = 1.001 kb", "size = 1001"],
      ["size = 1_000 B", "size = 1 kB"],
      ["size < 0.1 KiB", "size < 103"],
      ["size <= 0.1 KiB", "size <= 102"],
      ["size > 0.1 KiB", "size > 102"],
      ["size >= 0.1 KiB", "size >= 103"],
      ["size = 0.5", "false"],
      ["size != 0.5", "true"],
    ],
  );
  assert.equal(conditionOf("size > $n-1 blocks").amount, {
    value: parameter("n", "number"),
    scale: 512,
    offset: -512,
  });
});

test("ages and dates", () => {
  assert.equal(conditionOf("changed more than 1.5 hours ago"), {
    kind: "not",
    operand: { kind: "within", stamp: "changed", seconds: 5400 },
  });
  const day = { kind: "calendar", year: 2024, month: 2, day: 29, hour: 0, minute: 0, second: 0 };
  table(
    (date) => conditionOf(`modified since ${date}`).moment,
    [
      ["2024/2/29", day],
      ['"2024-02-29"', day],
      ["2024-02-29\n9:05", { ...day, hour: 9, minute: 5 }],
      ["2024-02-29t00:00:30z", { ...day, second: 30, offsetMinutes: 0 }],
      ["2024-02-29 00:00 -0330", { ...day, offsetMinutes: -210 }],
      ["tomorrow", { kind: "midnight", daysAgo: -1 }],
      ["3 days before today", { kind: "midnight", daysAgo: 3 }],
    ],
  );
});

test("modes", () => {
  table(
    (mode) => conditionOf(`mode = ${mode}`).bits.toString(8),
    [
      ["0644", "644"],
      ['"u=rwx,go=rx"', "755"],
      ['"+w"', "222"],
      ['"a+rw,o-w"', "664"],
      ['"ug+s,+t"', "7000"],
    ],
  );
});

test("strings and templates", () => {
  table(
    (text) => actionOf(`print ${text}`).template,
    [
      [raw`"\"\\\n\t\r\0\$a \q $1 $"`, ['"\\\n\t\r\0$a \\q $1 $']],
      [raw`'\n$a{ext}'`, [raw`\n$a`, field("ext")]],
      ['"${size}x$b"', [parameter("size", "text"), "x", parameter("b", "text")]],
      ["'${size} ${a:-${b}}'", ["${size} ${a:-${b}}"]],
      ['"{{{name}}} {} {a: 1}"', ["{", field("name"), "} {} {a: 1}"]],
      ['"{size:>8}{name:<3}"', [field("size", { width: 8 }), field("name", { width: -3 })]],
      ['"{changed:%s.%N}"', [field("changed", { format: "%s.%N" })]],
    ],
  );
});

test("run takes its modifiers in any order, and values as data", () => {
  assert.equal(actionOf(`run "{path} -o'{stem} $x'" from parent ignoring failure in parallel 2`), {
    kind: "run",
    command: {
      kind: "words",
      words: [[field("path")], ["-o", field("stem"), " ", parameter("x", "text")]],
    },
    parallel: 2,
    fromParent: true,
    confirm: false,
    ignoreFailure: true,
  });
});

test("run splits words as sh does", () => {
  const text = fc.string({ unit: fc.constantFrom(..."ab  \t'\"\\") });
  const property = fc.property(text, (words) => {
    const script = `printf '%s\\0' x ${words} x`;
    const { status, stdout } = spawnSync("sh", ["-c", script], { encoding: "utf8" });
    const { program } = parse(`files run ${JSON.stringify(`x ${words} x`)}`);
    const split = program?.queries[0].search.steps[0].command.words.map((word) => word.join(""));
    assert.equal(split, status === 0 ? stdout.split("\0").slice(0, -1) : undefined);
  });
  fc.assert(property, runs(40));
});

test("regexes become trees with ASCII classes", () => {
  table(
    (regex) => printExpression(parseCondition(`contains ${regex}`)).replace("contains ", ""),
    [
      [raw`/[/]\-\x41{/i`, raw`/[\/]-A\{/i`],
      [raw`/[\d_][^\W][\s\S]/`, raw`/[0-9_]\w./`],
      ["/(?<n>a|)(?:b|c){2,}😀?/", "/(a|)(?:b|c){2,}😀?/"],
    ],
  );
  assert.equal(conditionOf(raw`name matches /\s/`).regex.tree.ranges, [
    [9, 13],
    [32, 32],
  ]);
});

test("a replacement has groups only after a regex", () => {
  const group = (index) => ({ kind: "group", index });
  table(
    (source) => actionOf(`replace ${source}`).replacement,
    [
      [
        raw`/(a)/ with '\0\12 \\1 \\\1 \\ &'`,
        [group(0), group(1), "2 \\1 \\", group(1), " \\\\ &"],
      ],
      [raw`"a" with '\1'`, [raw`\1`]],
    ],
  );
});

const verdictOn = (regex, replacement) =>
  parse(`files in src replace /${regex}/ with '${replacement}'`).diagnostics[0]?.code;

test("replace takes the regexes that mean one thing", () => {
  const common = raw`(\d+)-(\d+) (.*)=(.*) (gr[ae]y)s? (cat|dog) ^(\s*) (\s+)$ (ab|a) (c|cpp)$ \b(a|an)\b (\w+)(\.\w+)*`;
  for (const regex of common.split(" ")) assert.is(verdictOn(regex, raw`<\1>`), undefined, regex);
  for (const regex of ["^", "$"]) assert.is(verdictOn(regex, "x"), undefined);
  assert.is(verdictOn(raw`\s*$`, ""), undefined);
  assert.is(verdictOn(raw`\s*$`, ";"), "empty-match");
  for (const regex of raw`(a|ab) c(a?)(ab)? (a|ab)(b?c) (?:(a)|b)+ (a*)+b`.split(" "))
    assert.is(verdictOn(regex, raw`<\1>`), "ambiguous-regex", regex);
});

const hasGnuSed = spawnSync("sed", ["--version"], { encoding: "utf8" }).stdout?.includes(
  "(GNU sed)",
);

testIf(
  test,
  hasGnuSed,
  "GNU sed",
)("what replace takes, sed and JavaScript do alike", () => {
  const { sequence } = fc.letrec((tie) => ({
    atom: fc.oneof(
      { maxDepth: 2 },
      { arbitrary: fc.constantFrom("a", "b", ".", "ab"), weight: 2 },
      fc.array(tie("sequence"), { minLength: 1, maxLength: 2 }).map((all) => `(${all.join("|")})`),
    ),
    sequence: fc
      .array(fc.tuple(tie("atom"), fc.constantFrom("", "", "*", "+", "?")), {
        minLength: 1,
        maxLength: 3,
      })
      .map((items) => items.flat().join("")),
  }));
  const lines = Array.from({ length: 243 }, (_, n) => n.toString(3).replace(/./g, (d) => "cab"[d]));
  const property = fc.property(sequence, sequence, (first, second) => {
    const regex = `(${first})${second}`;
    fc.pre(verdictOn(regex, raw`<\1>`) === undefined);
    const input = `${lines.join("\n")}\n`;
    const { stdout } = spawnSync("sed", ["-E", raw`s/${regex}/<\1>/g`], {
      input,
      encoding: "utf8",
    });
    assert.is(stdout, input.replace(new RegExp(regex, "g"), "<$1>"));
  });
  fc.assert(property, runs(40));
});

test.run();
