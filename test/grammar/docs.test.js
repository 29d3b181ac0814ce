import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { formatSource, TIME_DIRECTIVES, VOCABULARY } from "../../grammar/index.ts";
import { FIELD_NAMES } from "../../grammar/ir/index.ts";
import { projectRoot } from "../support/cli.js";

const read = (...path) => readFileSync(join(projectRoot, ...path), "utf8");

/** The first argument of every call that makes a diagnostic. The checker's rules have their own page. */
function codesInSource() {
  const calls = /\b(?:\w*[eE]rror|warning|warn|fail)\(\s*"([a-z]+(?:-[a-z]+)*)",/g;
  const files = ["grammar", "targets", "src"]
    .flatMap((top) =>
      readdirSync(join(projectRoot, top), { recursive: true }).map((file) => join(top, file)),
    )
    .filter((file) => file.endsWith(".ts") && !/^src.check\b|runtime/.test(file));
  return new Set(files.flatMap((file) => [...read(file).matchAll(calls)].map((match) => match[1])));
}

test("docs/errors.md has every code", () => {
  const firstCells = read("docs/errors.md")
    .match(/^\|[^|]*/gm)
    .join("");
  const codes = [...codesInSource()];
  assert.ok(codes.includes("bad-date") && codes.includes("unsupported"));
  assert.equal(
    codes.filter((code) => !firstCells.includes(`\`${code}\``)),
    [],
  );
});

test("docs/language.md has every word, field and time format", () => {
  const page = read("docs/language.md");
  const words = VOCABULARY.map(({ word }) => word);
  assert.equal(
    words.filter((word) => !new RegExp(`\\b${word}s?\\b`).test(page)),
    [],
  );
  assert.equal(
    FIELD_NAMES.filter((name) => !page.includes(`{${name}}`)),
    [],
  );
  assert.ok(page.includes(TIME_DIRECTIVES));
});

test("the examples in docs/formatting.md are in the style that they show", () => {
  const examples = [...read("docs/formatting.md").matchAll(/```findc\n([^]*?)```/g)];
  assert.ok(examples.length > 0);
  for (const [, source] of examples) assert.fixture(formatSource(source), source);
});

test.run();
