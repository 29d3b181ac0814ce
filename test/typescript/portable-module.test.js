import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../../src/compile.ts";
import {
  found,
  importModule,
  lines,
  listTree,
  node,
  plant,
  searchOf,
  writeModule,
} from "./support.js";

const RULES = `
# Sources of one kind.
query sources($dir = "src", $ext) { files in $dir where "*.$ext" sorted }
query large($bytes = 2) { files where size > $bytes sorted }
`;
const cwd = plant({ "src/a.c": "abc", "src/b.h": "b", "src/deep/c.c": "", "lib/d.c": "dddd" });
const rejection = (promise) => promise.then(assert.unreachable, (error) => error);
const many = (count) => Array.from({ length: count }, (_, index) => `d${index % 30}/f${index}`);

test("a query's function can be awaited, iterated and called synchronously", async () => {
  const { sources } = await importModule(RULES);
  const expected = ["src/a.c", "src/deep/c.c"];
  const streamed = [];
  for await (const line of sources({ ext: "c" }, { cwd })) streamed.push(line);
  assert.equal(streamed, expected);
  assert.equal(await sources({ ext: "c" }, { cwd }), expected);
  assert.equal(sources.sync({ dir: "lib/", ext: "c" }, { cwd }), ["lib/d.c"]);
});

test("the unnamed search is the default export, and awaiting twice searches once", async () => {
  const root = plant(["a.tmp"]);
  const results = (await importModule("files print delete")).default({}, { cwd: root });
  assert.equal([await results, await results], [["./a.tmp"], ["./a.tmp"]]);
});

test("a missing, unknown or bad value names its parameter, and nothing is touched", async () => {
  const root = plant({ a: "x", "log.txt": "kept" });
  const source = `query q($dir, $n = 0, $day = today, $bits = 0) {
    files in $dir where size > $n and modified since $day and mode has $bits print to "log.txt" delete
  }`;
  const { q } = await importModule(source);
  const bad = [
    ["dir", {}],
    ["dir", { dir: "" }],
    ["dir", { dir: "a\0" }],
    ["dir", { dir: ["."] }],
    ["m", { dir: ".", m: 1 }],
    ...[-1, NaN, "", "1e3", "0x10", "x[$(id)]"].map((n) => ["n", { dir: ".", n }]),
    ...["2024-02-30", "01/02/2024", "soon", new Date(NaN)].map((day) => ["day", { dir: ".", day }]),
    ["bits", { dir: ".", bits: "8" }],
  ];
  for (const [name, values] of bad) {
    const error = await rejection(q(values, { cwd: root }));
    assert.instance(error, TypeError);
    assert.match(error.message, `$${name}`);
  }
  assert.equal(listTree(root), ["a", "log.txt"]);
  assert.is(readFileSync(join(root, "log.txt"), "utf8"), "kept");
});

test("values are data", async () => {
  const root = plant({ "-delete/a[1].c": "12345678", "-delete/a1.c": "123456789" });
  const { part, glob, sized } = await importModule(`
    query part($dir, $text) { files in $dir where "a\${text}.?" }
    query glob($pattern) { files where name $pattern print "{name}" }
    query sized($n) { files where size = $n print "$n {name}" }`);
  assert.equal(part.sync({ dir: "-delete", text: "[1]" }, { cwd: root }), ["./-delete/a[1].c"]);
  assert.equal(glob.sync({ pattern: "a[0-9].*" }, { cwd: root }), ["a1.c"]);
  assert.equal(sized.sync({ n: "08" }, { cwd: root }), ["08 a[1].c"]);
});

test("names that JavaScript or the runtime has taken still work", async () => {
  const names = [
    "class",
    "default",
    "walk",
    "process",
    "Date",
    "__proto__",
    "search",
    "constructor",
  ];
  const source = names.map(
    (name) => `query ${name}($${name}) { files where "$${name}.c" and modified since 2000-01-01 }`,
  );
  const module = await importModule(source.join("\n"));
  for (const name of names)
    assert.equal(module[name].sync({ [name]: "a" }, { cwd }), ["./src/a.c"], name);
});

test("a comment and a template stay text", async () => {
  const source = "# */ throw 1; /*\nquery q { files in lib print '`${path}` \\ \u2028 {name}' }";
  assert.equal((await importModule(source)).q.sync({}, { cwd }), ["`${path}` \\ \u2028 d.c"]);
});

test("trouble goes to onError, or is thrown once the search has ended", async () => {
  const search = searchOf("files in missing, lib, absent");
  const errors = [];
  assert.equal(await search({}, { cwd, onError: (error) => errors.push(error) }), ["lib/d.c"]);
  assert.equal(
    errors.map(({ code, path }) => `${code} ${path}`),
    ["ENOENT missing", "ENOENT absent"],
  );

  const seen = [];
  const reading = async () => {
    for await (const line of search({}, { cwd })) seen.push(line);
  };
  assert.is((await rejection(reading())).errors.length, 2);
  assert.equal(seen, ["lib/d.c"]);
  assert.throws(() => lines("files in missing", cwd), /missing: no such file/);
});

test("an onError that throws ends the search", () => {
  const root = plant(["a/x"]);
  const onError = (error) => {
    throw error;
  };
  assert.throws(
    () => searchOf("files in missing, a delete").sync({}, { cwd: root, onError }),
    /missing/,
  );
  assert.ok(existsSync(join(root, "a/x")));
});

test("leaving a loop early stops the steps and finishes the output file", async () => {
  const root = plant(["t/a", "t/b", "t/c"]);
  for await (const line of searchOf('files in t print to "log" print delete')({}, { cwd: root })) {
    assert.is(readFileSync(join(root, "log"), "utf8"), "", line);
    break;
  }
  assert.is(listTree(join(root, "t")).length, 2);
  assert.match(readFileSync(join(root, "log"), "utf8"), /^t\/.\n$/);
});

test("a signal aborts before the search and during it", async () => {
  const root = plant(["a", "b"]);
  const early = searchOf("files delete")({}, { cwd: root, signal: AbortSignal.abort() });
  assert.is((await rejection(early)).name, "AbortError");
  assert.equal(listTree(root), ["a", "b"]);

  const controller = new AbortController();
  let count = 0;
  const reading = async () => {
    for await (const line of searchOf("files")({}, { cwd: root, signal: controller.signal })) {
      count++;
      controller.abort(new Error(line));
    }
  };
  assert.match((await rejection(reading())).message, /^\.\/[ab]$/);
  assert.is(count, 1);
});

test("the event loop gets turns during a search that prints nothing", async () => {
  const root = plant(many(1500));
  const realNow = Date.now;
  let [clock, turns, isDone] = [0, 0, false];
  const spin = () => isDone || (turns++, setImmediate(spin));
  // A clock that leaps makes every pause overdue.
  Date.now = () => (clock += 100);
  try {
    setImmediate(spin);
    assert.equal(await searchOf('files where contains "absent"')({}, { cwd: root }), []);
  } finally {
    [Date.now, isDone] = [realNow, true];
  }
  assert.ok(turns >= 3, `${turns} turns`);
});

test("run directly, a library takes a query's name and its values by position", () => {
  const file = writeModule(RULES, {}, "my rules.mjs");
  assert.is(node([file, "sources", "lib", "c"], { cwd }).stdout, "lib/d.c\n");
  assert.is(node([file, "large"], { cwd }).stdout, "./lib/d.c\n./src/a.c\n");
  const mistakes = [
    [[], "sources, large"],
    [["toString"], "sources, large"],
    [["sources"], "$ext"],
    [["large", "1", "2"], "too many"],
  ];
  for (const [args, message] of mistakes) {
    const { status, stderr } = node([file, ...args], { cwd });
    assert.is(status, 2);
    assert.match(stderr, message);
  }
});

test("run directly, one search reads the environment for what has no default", () => {
  const file = writeModule(RULES, { query: "sources" });
  assert.is(node([file], { cwd, env: { ext: "h", dir: "lib" } }).stdout, "src/b.h\n");
});

test("importing a module does not run it", () => {
  const file = writeModule("files");
  const importer = file.replace("rules.mjs", "app.mjs");
  writeFileSync(importer, 'import "./rules.mjs"; console.log("only me");');
  assert.is(node([importer], { cwd }).stdout, "only me\n");
});

test("a module holds only the runtime that it uses, and is the same each time", () => {
  const { code } = compile('files where "*.c"', { target: "js" });
  for (const unused of ["function* execute", "unlinkSync", "strftime", "Automaton"])
    assert.not.match(code, unused);
  assert.equal([...code.matchAll(/from "(?!node:)/g)], []);
  assert.is(compile('files where "*.c"', { target: "js" }).code, code);
});

test("searching, editing and deleting need nothing from POSIX", () => {
  const root = plant({
    "a/x.txt": "one\r\ntwo\r\n",
    "a/y.tmp": "",
    "b/keep/z": "",
    "b/gone/z": "",
  });
  assert.equal(found('files where "a/*.txt" and contains /t.o/', root), ["./a/x.txt"]);
  lines('files where "*.txt" replace "two" with "2"', root);
  assert.is(readFileSync(join(root, "a/x.txt"), "utf8"), "one\r\n2\r\n");
  lines('entries skip "keep" where "b" or "*.tmp" delete recursively', root);
  assert.equal(listTree(root), ["a/", "a/x.txt", "b/", "b/keep/", "b/keep/z"]);
});

test.run();
