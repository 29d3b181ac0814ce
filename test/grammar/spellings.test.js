import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { applyFixes } from "../../grammar/diagnostics.ts";
import { formatSource, parse, parseTemplate, spellingsIn } from "../../grammar/index.ts";
import { GUESSES } from "../../grammar/spellings/guesses.ts";
import { describePhrase, spellings } from "../../grammar/spellings/index.ts";
import { compile } from "../../src/index.ts";
import { findc } from "../support/cli.js";
import { scratch } from "../support/scratch.js";
import { linesOf } from "../support/shells.js";
import { buildTree } from "../support/tree.js";
import { ACCEPTED, SUGGESTED, UNCLEAR } from "./guesses.js";
import { plain, searchOf } from "./ir.js";
import { runs, sources } from "./sources.js";

function failureOf(source) {
  try {
    compile(source);
  } catch (failure) {
    return failure;
  }
  return assert.unreachable(`${source} compiles`);
}

test("another spelling means what its standard form does, and is formatted as that", () => {
  for (const [typed, standard] of ACCEPTED) {
    assert.equal(plain(parse(typed).program), plain(parse(standard).program), typed);
    assert.is(formatSource(typed), formatSource(standard));
  }
});

test("each row of both tables reads its own example", () => {
  const frames = {
    kind: ["@"],
    lead: ["@ entries", "@ files", "@"],
    test: [
      "entries where @",
      "entries where @ empty",
      "entries where @ today",
      'entries where @ "a"',
    ],
    clause: [
      "files @",
      "files sorted @",
      'files @ "a"',
      "files @ size",
      "files @ empty",
      'files where "a" @',
      "files @ print",
      "files in src @",
      "directories @",
    ],
  };
  const framed = (place, text) =>
    frames[place].map((frame) => parse(frame.replace("@", () => text)));
  for (const { place, example } of spellings())
    assert.ok(
      framed(place, example).some(({ program }) => program),
      example,
    );
  for (const phrase of GUESSES.filter(({ standard }) => !/^(?:…|move$|copy$)/.test(standard))) {
    const { place, example } = describePhrase(phrase);
    assert.ok(
      framed(place, example).some(({ suggestion }) => suggestion),
      example,
    );
  }
});

test("a standard source has no other spellings", () => {
  const holds = (source) => !parse(source).program || spellingsIn(source).length === 0;
  fc.assert(fc.property(sources, holds), runs(200));
});

test("a guess gets the query that was meant, and a fix that leads to it", () => {
  for (const [typed, meant] of SUGGESTED) {
    const { suggestion, diagnostics } = failureOf(typed);
    assert.equal(searchOf(suggestion), searchOf(meant), `${typed}: ${suggestion}`);
    const fixes = diagnostics.flatMap(({ fix }) => fix ?? []);
    assert.equal(searchOf(applyFixes(typed, fixes)), searchOf(meant), typed);
  }
});

test("what is unclear, or could match nothing, gets neither a suggestion nor a fix", () => {
  for (const typed of UNCLEAR) {
    const { suggestion, diagnostics } = failureOf(typed);
    assert.equal([suggestion, diagnostics.filter(({ fix }) => fix)], [undefined, []], typed);
  }
});

test("any jumble of words gets a program, or errors and a suggestion that compiles", () => {
  const words = [...ACCEPTED, ...SUGGESTED].flatMap(([typed]) => typed.split(" "));
  const jumbles = fc.tuple(
    fc.constantFrom("", "files", "files where"),
    fc.array(fc.constantFrom(...words), { maxLength: 7 }),
  );
  const holds = ([head, rest]) => {
    const source = [head, ...rest].join(" ");
    const { program, diagnostics, suggestion } = parse(source);
    for (const { span } of diagnostics)
      assert.ok(span.start <= span.end && span.end <= source.length);
    if (suggestion !== undefined) assert.ok(parse(suggestion).program);
    if (program) assert.equal(plain(parse(formatSource(source)).program), plain(program));
  };
  fc.assert(fc.property(jumbles, holds), runs(1500));
});

test("a warning points at what was typed, and its fix applies there", () => {
  const source = 'delete files named "*.a" or "*.b" and larger than 1k';
  const [{ span, fix }] = parse(source).diagnostics;
  assert.is(source.slice(span.start, span.end), 'named "*.a" or "*.b" and larger than 1k');
  assert.equal(
    searchOf(applyFixes(source, [fix])),
    searchOf('files where ("*.a" or "*.b") and size > 1k delete'),
  );
});

test("comments survive the standard form", () => {
  const formatted = formatSource("# a\ncount # b\nempty dirs # c\nolder # d\nthan 1 day # e\n");
  assert.equal(formatted.match(/#.*/g).sort(), ["# a", "# b", "# c", "# d", "# e"]);
});

test("the values of a template tag keep their places", () => {
  const { queries } = parseTemplate(
    ["first ", " files in ", " where name contains ", ""],
    [3, "src", "*"],
  );
  assert.equal(plain(queries[0].search), searchOf('files in src where name "*[*]*" limit 3'));
});

test("a part of a path is literal text anywhere below the start path", () => {
  const names = [
    "test/a",
    "b/my-tests/c/d",
    "b/contest",
    "b/e",
    "lib/f",
    "b/lib/g",
    "glib/h",
    "b/*",
  ];
  const cwd = buildTree(Object.fromEntries(names.map((name) => [`test/${name}`, ""])));
  const found = (test) =>
    linesOf(findc(["run", `files in test where path ${test} print "{relative}"`], { cwd }).stdout);
  assert.equal(found('contains "test"'), ["b/contest", "b/my-tests/c/d", "test/a"]);
  assert.equal(found('contains "/lib/"'), ["b/lib/g", "lib/f"]);
  assert.equal(found('starts with "b/m"'), ["b/my-tests/c/d"]);
  assert.equal(found('ends with "*"'), ["b/*"]);
});

test("the command line says what to type, and runs none of it", () => {
  const cwd = scratch();
  for (const name of ["a.js", "b.js", "c.txt", "rules.findc"])
    writeFileSync(join(cwd, name), "files");
  // prettier-ignore
  const calls = [
    [["run", "--dry-run", "rm *.js"], `findc run --dry-run 'files where "*.js" delete'`],
    [["run", "rules.findc"], "findc run -f rules.findc"],
    [["-t", "gnu", "files", "in", "src"], "findc -t gnu 'files in src'"],
    [["run", "files", "where", "a.js", "b.js", "delete"], `findc run 'files where "*.js" delete'`],
    [["files", "run", "wc -l {path}"], `findc 'files run "wc -l {path}"'`],
    [["files", "where", "size"], "taken a `<` or `>`"],
    [["find", ".", "-name", "*.c"], `findc 'entries where "*.c"'`],
    [["run", "find . -type d"], "findc run directories"],
    [["explian", "files"], "findc explain files"],
  ];
  for (const [words, shown] of calls) {
    const { status, stdout, stderr } = findc(words, { cwd });
    assert.equal([status, stdout], [2, ""]);
    assert.match(stderr, shown);
  }
  assert.is(findc(["run", "count files"], { cwd }).stdout, "4\n");
});

test.run();
