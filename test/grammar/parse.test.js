import { test } from "uvu";
import * as assert from "uvu/assert";
import {
  decodeSource,
  detectEncoding,
  encodeSource,
  parse,
  parseProgram,
} from "../../grammar/index.ts";
import { FindcParser } from "../../grammar/syntax/parser.ts";
import { conditionOf, plain, queryOf, searchOf } from "./ir.js";

const startsOf = (paths) =>
  searchOf(`files in ${paths}`).starts.map(
    ({ home, text }) => (home ? "HOME" : "") + text.join(""),
  );

test("Chevrotain finds no fault in the grammar", () => {
  assert.not.throws(() => new FindcParser({ validate: true }));
});

test("a bare search has the defaults", () => {
  assert.equal(searchOf("links, files"), {
    types: ["file", "link"],
    starts: [{ home: false, text: ["."] }],
    skip: { kind: "constant", value: false },
    where: { kind: "constant", value: true },
    depth: { min: 0 },
    follow: "starts",
    oneFilesystem: false,
    childrenFirst: false,
    steps: [],
  });
});

test("clauses come in any order, and three of them add up", () => {
  const search = searchOf(`entries limit 3 where empty in a skip hidden, broken one filesystem
    from locate "db" sorted by size descending where readable in b follow links children first`);
  assert.is(search.types.length, 7);
  assert.equal(search.where, conditionOf("empty and readable"));
  assert.equal(search.skip, conditionOf("hidden or broken"));
  assert.equal(
    search.starts.flatMap(({ text }) => text),
    ["a", "b"],
  );
  assert.equal(search.sorted, { key: "size", descending: true });
  assert.equal(search.limit, { count: 3 });
  assert.equal(search.locate, { database: { home: false, text: ["db"] } });
  assert.ok(search.follow === "links" && search.oneFilesystem && search.childrenFirst);
});

test("start paths are normalised", () => {
  assert.equal(startsOf('a//, /, "//", -x, "!", ~, ~/, ~/b/, ~c'), [
    ...["a", "/", "/", "./-x", "./!"],
    ...["HOME", "HOME", "HOME/b", "~c"],
  ]);
});

test("words, numbers and dates are start paths as they are written", () => {
  const paths = ["Files", "parallel", "lines", "/var", "10MB", "1.50", "2024/01/31", "é@1+2", "or"];
  assert.equal(startsOf(paths.join(", ")), paths);
});

test("not binds tighter than and, and and than or", () => {
  assert.equal(conditionOf("not empty and hidden or broken"), {
    kind: "or",
    operands: [
      { kind: "and", operands: [{ kind: "not", operand: { kind: "empty" } }, { kind: "hidden" }] },
      { kind: "broken" },
    ],
  });
});

test("a name shadows a built-in only where it stands alone", () => {
  const { where, steps } = searchOf(`let size = hidden let print = empty let empty = broken
    files where size and size > 1 and empty and EMPTY and print print`);
  assert.equal(
    where.operands.map(({ kind, definition }) => definition?.condition.kind ?? kind),
    ["hidden", "compare", "broken", "empty", "empty"],
  );
  assert.is(steps[0].kind, "print");
});

test("a name may be defined again in terms of itself", () => {
  const { where } = searchOf("let a = empty let a = not a files where a");
  assert.is(where.definition.condition.operand.definition.condition.kind, "empty");
});

test("else when nests", () => {
  const [step] = searchOf("files when empty { count } else when hidden { } else { stop }").steps;
  assert.equal(step.otherwise, [
    { kind: "when", condition: { kind: "hidden" }, then: [], otherwise: [{ kind: "stop" }] },
  ]);
});

test("a query has its comment, and parameters typed by their strictest use", () => {
  const query = queryOf(`# apart\n\nlet old = modified more than $days days ago # aside
    # Old logs.
    #   Indented.
    query delete($days = 30, $dir = "/a b") { files in $dir where old print "$days $dir" }`);
  assert.is(query.name, "delete");
  assert.equal(query.comment, ["Old logs.", "  Indented."]);
  assert.equal(plain(query.parameters), [
    { name: "days", type: "number", default: "30" },
    { name: "dir", type: "path", default: "/a b" },
  ]);
});

test("spans cover what was written", () => {
  const source = 'files where size > 1 kB print "a\\t{name}"';
  const { where, steps } = queryOf(source).search;
  const textOf = ({ span }) => source.slice(span.start, span.end);
  assert.equal([where, steps[0].template[1]].map(textOf), ["size > 1 kB", "{name}"]);
});

const CLEAN = '# Café.\nquery q {\n  files where size > 1 MiB\n  print "é\n{name}"\n}\n';
const programOf = (source) => plain(parseProgram(source).program);

test("line ends, odd spaces, a BOM and letter case change nothing", () => {
  for (const source of [
    CLEAN.replaceAll("\n", "\r\n"),
    CLEAN.replaceAll("\n", "\r"),
    CLEAN.replaceAll(" ", "\u00a0"),
    `\ufeff${CLEAN}`,
    CLEAN.replace(/query|files|where|size|MiB|print/g, (word) => word.toUpperCase()),
  ])
    assert.equal(programOf(source), programOf(CLEAN));
});

test("UTF-8 and UTF-16 are read with or without a BOM, and written back alike", () => {
  for (const text of [CLEAN, `\ufeff${CLEAN}`]) {
    const little = () => Buffer.from(text, "utf16le");
    for (const bytes of [Buffer.from(text), little(), little().swap16()]) {
      assert.is(decodeSource(bytes), CLEAN);
      assert.ok(bytes.equals(encodeSource(CLEAN, detectEncoding(bytes))));
    }
  }
});

test("other encodings are named, not guessed", () => {
  const utf32 = Buffer.from(new Uint32Array([0xfeff, 0x66]).buffer);
  assert.throws(() => decodeSource(Buffer.from(`\n${CLEAN}`, "latin1")), /encoding.*line 2.*UTF-8/);
  assert.throws(() => decodeSource(utf32), /UTF-32/);
  assert.throws(() => decodeSource(Buffer.from("\x7fELF\0\0")), /NUL/);
});

const codeOf = (source) => parse(source).diagnostics[0]?.code;
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

test("nesting is refused past 200 levels, however it is made", () => {
  const nestings = [
    (n) => `files where ${"(".repeat(n)}empty${")".repeat(n)}`,
    (n) => `files where ${"not (".repeat(n)}empty${")".repeat(n)}`,
    (n) => `files where ${"not ".repeat(n)}empty`,
    (n) => `files ${"when empty { ".repeat(n)}${"}".repeat(n)}`,
    (n) => `files ${times(n, () => "when empty {}").join(" else ")}`,
    (n) => `files where "${"{a,".repeat(n)}b${"}".repeat(n)}"`,
    (n) => `files where contains /${"(".repeat(n)}a${")".repeat(n)}/`,
    (n) => `let a = empty ${"let a = a ".repeat(n - 1)} files where a`,
  ];
  for (const nest of nestings) {
    assert.is(codeOf(nest(200)), undefined, nest(2));
    assert.is(codeOf(nest(201)), "nesting-too-deep", nest(2));
    assert.is(codeOf(nest(10_000)), "nesting-too-deep", nest(2));
  }
});

test("alternatives and nodes are counted before anything is expanded", () => {
  const braces = (n) => `files where "${"{a,b}".repeat(n)}"`;
  const doubled = (n) => `let a = empty ${"let a = a or a ".repeat(n)} files where a`;
  assert.is(queryOf(braces(12)).search.where.globs.length, 4096);
  assert.is(codeOf(braces(13)), "too-many-alternatives");
  assert.is(codeOf(braces(2000)), "too-many-alternatives");
  assert.is(codeOf(`files where "${"{a,b}".repeat(12)}${"?".repeat(9999)}"`), "query-too-large");
  assert.is(codeOf(doubled(17)), undefined);
  assert.is(codeOf(doubled(100)), "query-too-large");
});

test("the limit on a source counts bytes", () => {
  const padded = (filler, count) => `files #${filler.repeat(count)}`;
  assert.is(codeOf(padded("a", 2 ** 22 - 7)), undefined);
  assert.is(codeOf(padded("a", 2 ** 22)), "source-too-large");
  assert.is(codeOf(padded("é", 2 ** 21)), "source-too-large");
});

test("a long or stays flat", () => {
  const source = `files where ${times(5000, (index) => `"n${index}"`).join(" or ")}`;
  assert.is(queryOf(source).search.where.operands.length, 5000);
});

test.run();
