// Text written into a host must reach the shell unchanged, whatever it holds.
import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parse } from "yaml";
import { decode } from "../../src/check/disk/encoding.ts";
import { hostOf } from "../../src/check/hosts/index.ts";
import { nestedScripts } from "../../src/check/hosts/nested.ts";
import { Script } from "../../src/check/script.ts";
import { applyEdits, narrow, replace } from "../../src/check/text/edits.ts";
import { through } from "../../src/check/text/excerpt.ts";
import { onOneLine } from "../../src/check/text/one-line.ts";
import { testWith } from "../support/programs.js";
import { HOSTS, outputOf } from "./hosts.js";

function rewrite(file, text, old, fresh) {
  const { excerpt: outer } = hostOf(file, "")
    .snippets(text, file, (part) => part.includes(old))
    .at(-1);
  const [nested] = nestedScripts(new Script(outer.text, { settled: new Set() }), 1);
  const excerpt = nested ? through(outer, nested.excerpt) : outer;
  const start = excerpt.text.indexOf(old);
  const edits = excerpt.write([replace({ start, end: start + old.length }, fresh)]);
  return edits && applyEdits(text, edits);
}

const AWKWARD = [
  `f=./a; echo "\${f#./}" '$HOME' $((1 + 2))`,
  `echo 'a: b' '# c' "it's" '\\n' '{x}' '[y]' '100%' a,b`,
  `case a in a) echo ')' ;; esac`,
  `for f in 1 2\ndo\n  echo "$f"\ndone |\n  sort -r`,
  `printf '[%s]' 'one\n  two\n' "three\nfour"; echo`,
  "echo `echo é😀` \\\n  next",
];

for (const [name, host] of Object.entries(HOSTS)) {
  testWith(test, host.needs ?? "sh")(`awkward text survives ${name}`, () => {
    for (const script of AWKWARD) {
      const text = rewrite(host.file, host.wrap("echo 1; find x; echo 2"), "find x", script);
      const expected = spawnSync("sh", ["-c", `echo 1; ${script}; echo 2`], { encoding: "utf8" });
      assert.is(outputOf(host, text), expected.stdout, text);
    }
  });
}

test("any text survives every YAML style, and the rest of the document stays", () => {
  const steps = [
    "- run: a find\n    b # note\n  id: 1\n",
    "- run: 'a find\n\n    b'\n  id: 1\n",
    '- run: "\\x61 find \\\n    b"\n  id: 1\n',
    "- run: |+ # note\n    a\n      find\n\n  id: 1\n",
    "- run: |2\n     find\n    b\n  id: 1\n",
    "- run: >\n    a\n    find\n\n    b\n  id: 1\n",
    "- run: >-\n    find\n  id: 1\n",
    "- { run: find, id: 1 }\n",
  ];
  const unit = fc.constantFrom(..."ab \n\t'\"\\#:,{}[]-|>&*!%@`$😀");
  const property = fc.property(fc.constantFrom(...steps), fc.string({ unit }), (text, fresh) => {
    fc.pre(!fresh.includes("${{"));
    const run = parse(text)[0].run.replace("find", () => fresh);
    const written = rewrite("a.yml", text, "find", fresh);
    assert.equal(parse(written), [{ run, id: 1 }]);
    assert.is(written.includes("# note"), text.includes("# note"));
  });
  fc.assert(property, { numRuns: 600 });
});

test("a YAML scalar keeps its style while it can", () => {
  assert.is(rewrite("a.yml", "run: find x\n", "x", "'y z'"), "run: find 'y z'\n");
  assert.is(rewrite("a.yml", "run: find x\n", "x", "a: b"), "run: 'find a: b'\n");
  assert.is(rewrite("a.yml", "run: |\n  find x\n", "x", "a\nb"), "run: |\n  find a\n  b\n");
});

test("text that a workflow would expand is not written", () => {
  assert.is(rewrite("a.yml", "run: find x\n", "x", "'${{ a }}'"), undefined);
});

testWith(test, "make")("make's != takes a # and a $", () => {
  const text = rewrite("Makefile", "X != find x\nall: ; @echo '$(X)'\n", "find x", AWKWARD[0]);
  assert.is(text.split("\n")[0], `X != f=./a; echo "$\${f\\#./}" '$$HOME' $$((1 + 2))`);
});

test("a definition that goes through $(eval) gets no $", () => {
  const text = "define rule\na:\n\tfind x\nendef\n$(eval $(call rule))\n";
  assert.is(rewrite("Makefile", text, "x", '"$y"'), undefined);
  assert.is(rewrite("Makefile", text, "x", "y"), text.replace("find x", "find y"));
});

test("exec form stays a list of words until it needs a shell", () => {
  const text = 'RUN ["find", "a b", "-x"]\n';
  assert.is(
    rewrite("Dockerfile", text, "-x", "\\( -y \\)"),
    'RUN ["find", "a b", "(", "-y", ")"]\n',
  );
  assert.is(rewrite("Dockerfile", text, "-x", "| wc"), `RUN ["sh", "-c", "find 'a b' | wc"]\n`);
});

test("a script that needs its line breaks is not joined", () => {
  assert.is(onOneLine("cat <<END\na\nEND"), undefined);
  assert.is(onOneLine("a # note\nb"), undefined);
  assert.is(onOneLine("IFS=:; echo 'a\nb'"), undefined);
});

test("narrowed edits have the same effect", () => {
  const words = fc.string({ unit: fc.constantFrom("a", "b", " ", "\n") });
  const property = fc.property(words, words, (before, after) => {
    const edits = narrow(before, replace({ start: 0, end: before.length }, after));
    assert.is(applyEdits(before, edits), after);
  });
  fc.assert(property);
});

test("any bytes are encoded as they were read", () => {
  const start = fc.constantFrom([], [0xef, 0xbb, 0xbf], [0xff, 0xfe], [0xfe, 0xff]);
  const piece = fc.constantFrom([0xed, 0xb2, 0x80], [0xf0, 0x90, 0x82, 0x80], [0xc3], [0x80], [97]);
  const property = fc.property(start, fc.array(piece), fc.uint8Array(), (first, middle, rest) => {
    const bytes = Buffer.from([...first, ...middle.flat(), ...rest]);
    const { text, encode } = decode(bytes);
    assert.is(encode(text).toString("hex"), bytes.toString("hex"));
  });
  fc.assert(property, { numRuns: 500 });
});

test.run();
