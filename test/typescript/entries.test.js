import { isUtf8 } from "node:buffer";
import { spawnSync } from "node:child_process";
import { chmodSync, lstatSync, readFileSync, utimesSync, writeFileSync } from "node:fs";
import { userInfo } from "node:os";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { find } from "../../src/runner/tag.ts";
import { cliPath, findc } from "../support/cli.js";
import { testIf, testWith } from "../support/programs.js";
import { scratch } from "../support/scratch.js";
import {
  hasScript,
  importModule,
  listTree,
  onTerminal,
  plant,
  searchOf,
  takesRawNames,
  writeModule,
} from "./support.js";

const tree = () => plant({ "src/app.test.js": "12345", "src/l": { link: "app.test.js" } });
const parsed = (stdout) =>
  stdout
    .split("\n")
    .slice(0, -1)
    .map((line) => JSON.parse(line));

test("an entry has every field, with its type", async () => {
  const cwd = tree();
  const file = join(cwd, "src/app.test.js");
  chmodSync(file, 0o640);
  utimesSync(file, 1000, 2000.9996);
  const stats = lstatSync(file);
  const [{ group, ...entry }] = await find({ cwd }).entries`files`;
  assert.type(group, "string");
  assert.equal(entry, {
    path: "./src/app.test.js",
    name: "app.test.js",
    stem: "app.test",
    ext: "js",
    parent: "./src",
    relative: "src/app.test.js",
    start: ".",
    type: "file",
    depth: 2,
    size: 5,
    blocks: stats.blocks,
    mode: 0o640,
    permissions: "-rw-r-----",
    owner: userInfo().username,
    uid: stats.uid,
    gid: stats.gid,
    inode: stats.ino,
    hardlinks: 1,
    target: "",
    modified: new Date(2_000_999),
    accessed: new Date(1_000_000),
    changed: new Date(Math.floor(stats.ctimeMs)),
  });
});

test("entries can be awaited, iterated or taken at once, from a module and from the tag", async () => {
  const cwd = tree();
  const { all } = await importModule("query all($dir) { entries in $dir sorted }");
  const tag = find({ cwd }).entries;
  const iterated = async (results) => {
    const entries = [];
    for await (const entry of results) entries.push(entry);
    return entries;
  };
  for (const entries of [
    await all.entries({ dir: "src" }, { cwd }),
    await iterated(all.entries({ dir: "src" }, { cwd })),
    all.entries.sync({ dir: "src" }, { cwd }),
    await tag`entries in ${"src"} sorted`,
    await iterated(tag`entries in ${"src"} sorted`),
    tag.sync`entries in ${"src"} sorted`,
  ]) {
    const seen = entries.map(({ name, type, target }) => `${name} ${type} ${target}`);
    assert.equal(seen, ["src directory ", "app.test.js file ", "l link app.test.js"]);
  }
});

test("an entry comes once if it reaches any print, even after it was deleted", () => {
  const sizes = (query, cwd = tree()) =>
    searchOf(query)
      .entries.sync({}, { cwd })
      .map(({ size }) => size);
  assert.equal(sizes('files print print0 print "{name}" list count run "echo x"'), [5]);
  assert.equal(sizes('entries when type file { print lines "3" }'), [5]);
  assert.equal(sizes("files count"), []);
  const cwd = tree();
  assert.equal(sizes("files, links sorted delete print", cwd), [5, 11]);
  assert.equal(listTree(cwd), ["src/"]);
});

testWith(test, "strace")("an entry is stat'ed once", () => {
  const module = writeModule(
    'files where size > 1 and modified within 1 day sorted by size print "{mode}"',
  );
  const [program, log] = ["program.mjs", "log"].map((name) => join(scratch(), name));
  writeFileSync(program, `import query from ${JSON.stringify(module)}; await query.entries();`);
  spawnSync("strace", ["-fo", log, "-e", "trace=%file", process.execPath, program], {
    cwd: tree(),
  });
  assert.is(readFileSync(log, "latin1").match(/app\.test\.js/g).length, 1);
});

test("--json is valid for any name, and gives back its bytes", () => {
  const names = [
    '"\\',
    "a\nb",
    "\x1b\x7f\u2028\u202e",
    "é😀",
    ',"inode":0',
    ...(takesRawNames ? ["\udcff"] : []),
  ];
  const { stdout } = findc(["run", "--json", "files"], { cwd: plant(names), encoding: "buffer" });
  assert.ok(isUtf8(stdout));
  assert.not.match(stdout.toString().replaceAll("\n", ""), /[\p{Cc}\u2028\u202e]/u);
  assert.equal(
    parsed(stdout.toString())
      .map(({ name }) => name)
      .sort(),
    names.sort(),
  );
});

test("with --json, standard output holds entries and nothing else", () => {
  const cwd = tree();
  for (const flags of [[], ["--dry-run"], ["--confirm"]]) {
    const query = 'files print run "echo said" count';
    const { stdout, stderr } = findc(["run", "--json", ...flags, query], { cwd, input: "y\n" });
    const [{ size, modified }, ...others] = parsed(stdout);
    assert.equal([size, others], [5, []]);
    assert.is(new Date(modified).toISOString(), modified);
    assert.match(stderr, /said\n1\n/);
  }
  assert.is(findc(["run", "--json", "files delete"], { cwd }).status, 2);
  assert.is(findc(["run", "--json", "--via", "gnu", "files"], { cwd }).status, 2);
});

test("threads print JSON too", () => {
  const cwd = plant(Array.from({ length: 300 }, (_, index) => `d${index % 30}/${index}`));
  const query = `files in ${Array(50).fill(".").join(", ")} where not contains "x"`;
  assert.is(
    parsed(findc(["run", "--json", query], { cwd, maxBuffer: Infinity }).stdout).length,
    15_000,
  );
});

const LS_COLORS = "di=34:ln=36:or=31:ex=32:*.c=33";
const paint = (color, text) => `\x1b[${color}m${text}\x1b[0m`;

test("names take their colours from LS_COLORS", () => {
  const cwd = plant({ "a.C": "", "d/": "", l: { link: "d" }, m: { link: "?" }, p: "", "x.c": "" });
  chmodSync(join(cwd, "x.c"), 0o755);
  const env = { ...process.env, LS_COLORS };
  const query = 'entries where depth = 1 sorted print "{name}"';
  assert.equal(findc(["run", "--color", "always", query], { cwd, env }).stdout.split("\n"), [
    paint(33, "a.C"),
    paint(34, "d"),
    paint(36, "l"),
    paint(31, "m"),
    "p",
    paint(32, "x.c"),
    "",
  ]);
});

testIf(
  test,
  hasScript,
  "script",
)("only a terminal gets colours, and not with NO_COLOR", () => {
  const cwd = plant(["a.c"]);
  const shown = (env, ...flags) =>
    onTerminal([process.execPath, cliPath, "run", ...flags, "files"], {
      cwd,
      env: { LS_COLORS, TERM: "xterm", NO_COLOR: "", ...env },
    });
  assert.is(shown({}), `${paint(34, "./")}${paint(33, "a.c")}\n`);
  const piped = findc(["run", "files"], { cwd, env: { ...process.env, LS_COLORS } }).stdout;
  for (const text of [
    shown({ NO_COLOR: "1" }),
    shown({ TERM: "dumb" }),
    shown({}, "--color", "never"),
    piped,
  ])
    assert.is(text, "./a.c\n");
});

test.run();
