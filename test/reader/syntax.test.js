import { test } from "uvu";
import * as assert from "uvu/assert";
import { readScript } from "../../src/reader/index.ts";
import { inferDialect } from "../../src/translate/index.ts";

const raw = String.raw;
const textAt = (script, { span }) => script.slice(span.start, span.end);
const found = (script) => readScript(script).invocations.map((find) => textAt(script, find));
const only = (script) => readScript(script).invocations[0];

function shapeOf(node) {
  if (node.kind === "primary") return node.name;
  if (node.kind === "opaque") return "?";
  const children = node.operands ?? [node.operand ?? node.body];
  return `${node.kind}(${children.map(shapeOf).join(" ")})`;
}

test("finds what the shell would run", () => {
  const script = [
    "f() { for x in $(find a); do A=1 sudo -u me env B=2 /usr/bin/find b | sort; done; }",
    'if time find c; then diff <(command find d) "`find e`"; fi',
    "cat <<EOF\nfind no\nEOF",
    "echo 'find no' # find no",
    "command -v find; gfind no",
  ].join("\n");
  assert.equal(found(script), ["find a", "/usr/bin/find b", "find c", "find d", "find e"]);
});

test("the span ends with the last xargs", () => {
  assert.equal(found("find a | sort | xargs -0 rm -f | tee log"), [
    "find a | sort | xargs -0 rm -f",
  ]);
});

test("spans are true inside backticks that hold backslashes", () => {
  const script = "x=`find . -name \\\\*.c -type f`";
  const { words, backticks } = only(script);
  assert.equal(
    words.slice(3).map((word) => textAt(script, word)),
    [raw`\\*.c`, "-type", "f"],
  );
  assert.equal([words[3].value, words[3].globs, backticks], ["*.c", false, 1]);
});

test("words know their pieces", () => {
  const [, home, mixed, glob, marked] = only("find ~/a \"x$y\"'z' b[0-9] '*.\uE0007\uE001'").words;
  assert.equal(
    home.pieces.map((piece) => piece.origin ?? piece.text),
    ["tilde", "/a"],
  );
  assert.equal(
    mixed.pieces.map((piece) => piece.variable ?? piece.text),
    ["x", "y", "z"],
  );
  assert.equal([mixed.value, mixed.splits, glob.globs], [undefined, false, true]);
  assert.equal([marked.pieces[1].origin, marked.pieces[1].quote], ["host", "'"]);
});

test("the expression has find's precedence", () => {
  const { expression } = only(raw`find . ! -empty -type f -o \( -ls , -print \) -a -true , $more`);
  assert.is(
    shapeOf(expression),
    "comma(or(and(not(-empty) -type) and(group(comma(-ls -print)) -true)) ?)",
  );
});

test("options, start paths and commands are told apart", () => {
  const find = only(raw`find -EH -f -x b -depth 2 -depth -exec sudo a + {} + -ok b \;`);
  assert.equal(
    find.options.map(({ name }) => name),
    ["-E", "-H", "-f"],
  );
  assert.equal(
    find.starts.map(({ value }) => value),
    ["-x", "b"],
  );
  assert.equal(
    find.primaries.map(({ role }) => role),
    ["test", "option", "action", "action"],
  );
  assert.equal(
    find.primaries.slice(2).map(({ exec }) => [exec.command.program, exec.batched]),
    [
      ["a", true],
      ["b", false],
    ],
  );
});

test("xargs is read with its flags", () => {
  const { xargs } = only("find . -print0 | xargs -0rn1 -I% cp % out");
  assert.equal(
    [xargs.nul, xargs.skipsEmpty, xargs.placeholder, xargs.command.program],
    [true, true, "%", "cp"],
  );
});

test("faults come back, and are not thrown", () => {
  const faults = {
    "find . -name": "-name",
    "find . -o -ls": "-o",
    "find . \\( -ls": "\\(",
    "find . -ls \\)": "\\)",
    "find . -exec ls {}": "-exec",
    "find . -name a b": "b",
  };
  for (const [script, culprit] of Object.entries(faults))
    assert.is(textAt(script, only(script).error), culprit);
  assert.is(only(`find . ${"! ".repeat(5000)}-ls`).error.code, "too-deep");
  assert.is(readScript("find . -name 'a").failure.code, "shell-syntax");
});

test("the dialect is GNU's unless GNU's tools reject the command", () => {
  const dialects = {
    "find . -mtime 1": "gnu",
    "find . -exec sed -i s/a/b/ {} +": "gnu",
    "find -E . -regex a": "macos",
    "find . -perm +111": "macos",
    "find . -mtime -2h": "macos",
    "find . -exec sed -i '' s/a/b/ {} +": "macos",
    "find . -exec stat -f %z {} +": "macos",
    "find . | xargs -J % cp % out": "macos",
    "find -x . -perm /111": "freebsd",
    "find . -since 2020-01-01": "netbsd",
  };
  for (const [script, name] of Object.entries(dialects))
    assert.is(inferDialect(only(script)).name, name, script);
});

test.run();
