import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Automaton } from "../../targets/typescript/runtime/automaton.ts";
import { decode, encode } from "../../targets/typescript/runtime/bytes.ts";
import { globRegex } from "../../targets/typescript/runtime/globs.ts";
import { found, plant } from "./support.js";

const check = (numRuns, ...args) => fc.assert(fc.property(...args), { seed: 7, numRuns });
const textOf = (pieces, maxLength) =>
  fc.array(fc.constantFrom(...pieces), { maxLength }).map((all) => all.join(""));

test("any bytes survive being a string", () => {
  const byte = fc.oneof(
    fc.nat(255),
    fc.constantFrom(0xc3, 0xa9, 0xe2, 0x82, 0xac, 0xed, 0xb3, 0xf0, 0x9f, 0x92, 0x80),
  );
  check(3000, fc.array(byte), (bytes) =>
    encode(decode(Buffer.from(bytes))).equals(Buffer.from(bytes)),
  );
  assert.is(
    decode(Buffer.from([0xc3, 0xa9, 0xff, 0xe2, 0x82, 0xc3, 0xa9])),
    "é\udcff\udce2\udc82é",
  );
});

test("the automaton agrees with JavaScript's engine", () => {
  const { regex } = fc.letrec((tie) => ({
    regex: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom(
        "a",
        "b",
        "B",
        ".",
        "[^a]",
        "[\\]a-b]",
        "\\d",
        "\\.",
        "😀",
        "\\x61",
        "\\u{e9}",
        "^",
        "$",
        "\\b",
        "",
      ),
      fc.tuple(tie("regex"), tie("regex")).map((parts) => parts.join("")),
      fc.tuple(tie("regex"), tie("regex")).map((parts) => `(${parts.join("|")})`),
      fc
        .tuple(tie("regex"), fc.constantFrom("*", "+", "?", "{2}", "{1,2}", "{2,}"))
        .map(([body, count]) => `(?:${body})${count}`),
    ),
  }));
  const texts = fc.array(textOf(["a", "b", "1", ".", " ", "\n", "é", "]"], 6), { minLength: 5 });
  check(1500, regex, fc.constantFrom("su", "isu"), texts, (source, flags, samples) => {
    const native = new RegExp(source, flags);
    const automaton = new Automaton(native);
    return samples.every((text) => automaton.test(text) === native.test(text));
  });
  assert.ok(new Automaton(/^a.b$/su).test("a😀b"));
});

/** The obvious translation, which is right but can take exponential time. */
function naive(pattern) {
  const spelled = { "**/": "([^/]+/)*", "*": "[^/]*", "?": "[^/]", "[!a]": "[^a/]" };
  return new RegExp(`^${pattern.replace(/\*\*\/|\[!a\]|[*?]/g, (token) => spelled[token])}$`);
}

const component = textOf(["a", "b", "ab", "*", "?", "[!a]"], 5)
  .filter(Boolean)
  .map((text) => text.replace(/\*+/g, "*"));

test("path patterns match what their obvious translation does", () => {
  const names = ["a", "b", "ab", "abab"];
  const files = names.flatMap((x) =>
    names.flatMap((y) => [`${x}/${y}/a/bab`, `${x}/${y}/b`, `${x}/ba`]),
  );
  const paths = [...new Set(files)];
  const root = plant(paths);
  const pattern = fc.tuple(
    fc.array(fc.oneof(component, fc.constant("**")), { maxLength: 4 }),
    component,
  );
  check(250, pattern, ([folders, last]) => {
    const glob = [...folders, last].join("/");
    const expected = paths.filter((path) => naive(glob).test(path)).sort();
    assert.equal(found(`files where path "${glob}" print "{relative}"`, root), expected);
  });
});

test("a pattern that arrives at run time matches as a written one does", () => {
  check(
    2000,
    component,
    textOf(["a", "b", "/"], 7),
    (glob, text) => globRegex("glob", glob, false).test(text) === naive(glob).test(text),
  );
  const cases = [
    ["[]]", "]"],
    ["[!]]", "a"],
    ["[a-]", "-"],
    ["[", "["],
    ["[!]", "[!]"],
    ["a\\*", "a\\b"],
    ["?", "😀"],
    ["(a|b)", "(a|b)"],
  ];
  for (const [glob, text] of cases) assert.ok(globRegex("glob", glob, true).test(text), glob);
});

// A backtracking matcher would not finish these in a lifetime.
test("patterns and regexes that invite backtracking still end", () => {
  const name = "a".repeat(100);
  const root = plant({ [name]: `${"a".repeat(300_000)}!\n`, [`${"a/".repeat(40)}x`]: "" });
  const tests = [
    `"${"*a".repeat(30)}*b"`,
    `"${"**/a/".repeat(15)}b"`,
    "name matches /(a+)+b/",
    `name matches /${".*".repeat(20)}b/`,
    "contains /^(a|aa)+$/",
    "contains /a+b/",
  ];
  for (const condition of tests)
    assert.equal(found(`files where ${condition}`, root), [], condition);
  assert.equal(found("files print lines /(a*)*b/", root), []);
  assert.equal(found("files where contains /^(a|aa)+!$/", root), [`./${name}`]);
});

test("long lists of names and suffixes match exactly", () => {
  const root = plant(["n7", "n5000", "a.e3", ".e4", "e5", "a.e3.x", "p9-x"]);
  const list = (count, spell) => Array.from({ length: count }, (_, index) => `"${spell(index)}"`);
  const patterns = [
    ...list(5000, (n) => `n${n}`),
    ...list(20, (n) => `*.e${n}`),
    ...list(20, (n) => `p${n}-*`),
  ];
  assert.equal(found(`files where ${patterns.join(" or ")}`, root), [
    "./.e4",
    "./a.e3",
    "./n7",
    "./p9-x",
  ]);
});

test("contains finds text and regexes wherever a chunk ends", () => {
  const offsets = [-7, -6, -4, -3, -1, 0];
  const root = plant(
    Object.fromEntries(
      offsets.map((offset) => [`f${offset}`, `${"x".repeat(131072 + offset)}Neédle\n`]),
    ),
  );
  for (const needle of [
    '"Neédle"',
    '"NEéDLE" ignoring case',
    '"xne" ignoring case',
    "/e.d[a-z]+$/",
  ]) {
    assert.is(found(`files where contains ${needle}`, root).length, offsets.length, needle);
  }
  assert.equal(found("files where contains /^N/", root), []);
});

test("classes are ASCII, and control characters are matched as written", () => {
  const root = plant({ space: "a b", wide: "a\u00a0b", bell: "a\x07\x07b" });
  assert.equal(found("files where contains /a\\s+b/", root), ["./space"]);
  assert.equal(found("files where contains /a\\x07+b/", root), ["./bell"]);
});

test("a regex is held against each line, and a final newline starts no line", () => {
  const root = plant({ none: "", one: "a\n", blank: "a\n\nb", crlf: "a\r\n" });
  assert.equal(found("files where contains /^$/", root), ["./blank"]);
  assert.equal(found("files where contains /a$/", root), ["./blank", "./one"]);
  assert.equal(found("files where contains /a[^x]+b/", root), []);
  assert.equal(found("files where contains /b$/", root), ["./blank"]);
});

test.run();
