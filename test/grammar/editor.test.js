import { test } from "uvu";
import * as assert from "uvu/assert";
import { completionsAt, parse, tokenize, VOCABULARY } from "../../grammar/index.ts";
import { KEYWORDS } from "../../grammar/syntax/words.ts";

/** What is offered at the `|`. */
const offers = (marked) =>
  completionsAt(marked.replace("|", ""), marked.indexOf("|")).map(({ label }) => label);

test("words are coloured by where they stand", () => {
  const source = 'let empty = "$x" # c\nfiles in size where empty or size > 1MB print "{name}!" %';
  assert.is(
    tokenize(source)
      .map((piece) => `${source.slice(piece.start, piece.end)}:${piece.class}`)
      .join(" "),
    'let:keyword empty:name =:operator ":string $x:parameter ":string # c:comment files:kind ' +
      "in:clause size:path where:clause empty:name or:operator size:test >:operator 1:number " +
      'MB:unit print:action ":string {name}:field !":string %:invalid',
  );
});

test("completion offers what the grammar allows", () => {
  assert.equal(offers("files follow |"), ["links", "nothing", "symlinks"]);
  assert.equal(offers("files run 'x' in |"), ["parallel"]);
  assert.equal(offers("query q { files when empty { } else | }"), ["when"]);
  assert.equal(offers("files # where |"), []);
  assert.ok(offers("files when empty { print } |").includes("else"));
  assert.not(offers("files print |").includes("where"));
});

test("completion offers the other spellings, and goes on after them", () => {
  for (const [marked, ...labels] of [
    ["|", "dirs", "count"],
    ["files in src |", "larger than", "sort by", "where"],
    ["files where |", "named", "owned by"],
    ["files larger |", "than"],
    ["files where name |", "starts with", "matches"],
    ["files modified |", "in last", "today"],
    ["empty dirs older than 3 days |", "and", "delete"],
  ])
    assert.equal(
      labels.filter((label) => !offers(marked).includes(label)),
      [],
      marked,
    );
  assert.not(offers("files print |").includes("exclude"));
});

test("the other spellings are coloured as what they stand for", () => {
  const source = "dirs in first modified in the last 2h and named x desc";
  assert.is(
    tokenize(source)
      .map((piece) => piece.class)
      .join(" "),
    "kind clause path test clause modifier modifier number unit operator test name clause",
  );
});

test("completion outlasts earlier mistakes and long conditions", () => {
  const source = `files wher ? where ${"empty or ".repeat(2000)}(mode |`;
  assert.equal(offers(source), ["has", "!="]);
});

test("completion knows names, parameters and fields", () => {
  const names = offers("let first = empty let second = | let third = empty");
  assert.ok(names.includes("first") && !names.includes("second") && !names.includes("third"));
  assert.equal(offers("query a($x) { files } query b($y) { files in | }"), ["$y"]);
  assert.equal(offers('files in $dir print "a $d|"'), ["dir", "d"]);
  assert.ok(offers('files run "ls {pa|}"').includes("paths"));
  assert.equal(offers('files where "{pa|"'), []);
  assert.equal(completionsAt("files wh", 8)[0].span, { start: 6, end: 8 });
});

test("every word is explained, with an example that uses it and parses", () => {
  assert.equal(VOCABULARY.map(({ word }) => word).sort(), [...KEYWORDS].sort());
  for (const { word, example } of VOCABULARY) {
    assert.match(example, word);
    const placed = ["", "files ", "files where "].map((before) => parse(before + example));
    assert.ok(
      placed.some(({ program }) => program),
      example,
    );
  }
});

test.run();
