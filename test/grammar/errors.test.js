import { readFileSync, writeFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { applyFixes } from "../../grammar/diagnostics.ts";
import { parse, parseCondition, parseProgram, renderDiagnostics } from "../../grammar/index.ts";
import { MISTAKES } from "./mistakes.js";

const codesOf = (source) => parse(source).diagnostics.map(({ code }) => code);

const withFixes = (source) =>
  applyFixes(
    source,
    parse(source).diagnostics.flatMap(({ fix }) => fix ?? []),
  );

test("each mistake is reported once, with its code", () => {
  const found = MISTAKES.map(([source]) => `${source}: ${codesOf(source).join(" ")}`);
  assert.equal(
    found,
    MISTAKES.map(([source, codes]) => `${source}: ${codes}`),
  );
});

test("fixes turn a wrong source into a right one", () => {
  for (const [source, , mended] of MISTAKES.filter((mistake) => mistake[2])) {
    assert.is(withFixes(source), mended);
    assert.equal(codesOf(mended), [], mended);
  }
});

test("the messages read as recorded", () => {
  const file = new URL("errors.snapshot.txt", import.meta.url);
  const text = MISTAKES.map(([source]) =>
    renderDiagnostics(parse(source).diagnostics, source),
  ).join("\n");
  if (process.env.UPDATE_GOLDEN) writeFileSync(file, text);
  assert.fixture(text, readFileSync(file, "utf8"));
});

test("a warning leaves a program, and an error does not", () => {
  assert.is(parseProgram("query a($x) { files }").warnings[0].severity, "warning");
  assert.is(parse("files where hiden").program, undefined);
  assert.throws(
    () => parseCondition("empty print"),
    (error) => error.exitCode === 2 && error.diagnostics.length === 1,
  );
});

test("one run reports the first ten errors", () => {
  for (const wrong of ["sise > 1", "hiden"]) {
    const { diagnostics } = parse(`files where true${`\nor ${wrong}`.repeat(25)}`);
    assert.is(diagnostics.length, 10);
    assert.is(diagnostics[0].span.start, 20);
  }
});

test("lines are counted alike for LF, CRLF and CR", () => {
  for (const end of ["\n", "\r\n", "\r"]) {
    const source = ["files", "", "where hiden", "print"].join(end);
    const text = renderDiagnostics(parse(source).diagnostics, source, { file: "a.findc" });
    assert.match(text, "a.findc:3:7\n3 | where hiden\n  |       ^^^^^\n");
  }
});

test("escape sequences appear only as colour that was asked for", () => {
  const source = 'files where name "\u001b[2J/x"';
  const { diagnostics } = parse(source);
  assert.not.match(renderDiagnostics(diagnostics, source, { file: "\u001b" }), "\u001b");
  assert.match(renderDiagnostics(diagnostics, source, { color: true }), "\u001b[1;31merror");
});

test.run();
