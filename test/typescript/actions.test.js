import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, chownSync, lstatSync, readdirSync, statSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { testIf } from "../support/programs.js";
import {
  attempt,
  found,
  lines,
  listTree,
  plant,
  read,
  runModule,
  takesRawNames,
  writeModule,
} from "./support.js";

test("delete removes links and empty directories, and passes over the dot", () => {
  const root = plant({
    "keep/f": "",
    "t/l": { link: "../keep" },
    "t/d/e/": "",
    start: { link: "keep" },
  });
  lines("entries in t/. delete", root);
  lines("entries in start where depth = 0 delete", root);
  assert.equal(listTree(root), ["keep/", "keep/f", "t/"]);
});

test("a delete that fails ends that entry's steps", () => {
  const { printed, errors } = attempt(
    "directories where depth = 1 delete print",
    plant(["full/f", "void/"]),
  );
  assert.equal([printed, errors], [["./void"], ["./full: directory not empty"]]);
});

test("a directory is empty once the search has emptied it, but keeps the age it had", () => {
  const root = plant(["old/f"]);
  for (const path of ["old/f", "old"]) utimesSync(join(root, path), 1, 1);
  lines("entries where empty and modified before 2000-01-01 delete", root);
  assert.equal(listTree(root), []);
});

test("delete recursively keeps what is skipped, with the directories around it", () => {
  const root = plant({
    "t/a/b/keep/x": "",
    "t/a/b/y": "",
    "t/a/c/z": "",
    "t/a/l": { link: "../../out" },
    "out/f": "",
  });
  assert.equal(lines('directories in t skip "keep" delete recursively print', root), ["t", "t/a"]);
  assert.equal(listTree(root), [
    "out/",
    "out/f",
    "t/",
    "t/a/",
    "t/a/b/",
    "t/a/b/keep/",
    "t/a/b/keep/x",
  ]);
});

test("delete recursively does not enter what it will remove, also when sorted", () => {
  const root = plant(["a/m/m/x", "b/m/y"]);
  assert.equal(lines('directories where "m" sorted descending print delete recursively', root), [
    "./b/m",
    "./a/m",
  ]);
  assert.equal(listTree(root), ["a/", "b/"]);
});

test("fields can be printed after a delete", () => {
  const root = plant({ f: "123", l: { link: "ff" } });
  assert.equal(found('files, links delete print "{name} {size} {target}"', root), [
    "f 3 ",
    "l 2 ff",
  ]);
});

test("to empties its file even when nothing matches, and steps may share one", () => {
  const root = plant({ "t/a": "", "t/b": "", stale: "old" });
  lines('files in t where "none" print to "stale"', root);
  lines('files in t sorted write "{name}=" to "log" print to "./log"', root);
  assert.equal([read(root, "stale"), read(root, "log")], ["", "a=t/a\nb=t/b\n"]);
  const { stdout, stderr } = runModule(
    'files in t/a print to "/dev/stdout" print to "/dev/stderr"',
    root,
  );
  assert.equal([stdout, stderr], ["t/a\n", "t/a\n"]);
});

test("print lines keeps bytes, numbers lines across chunks and passes over binary files", () => {
  const filler = "filler\n".repeat(30_000);
  const root = plant({ text: `hit \udcff\n${filler}last hit`, binary: `hit\n${filler}\0` });
  execFileSync("mkfifo", [join(root, "pipe")]);
  assert.equal(lines('entries print lines "hit"', root), [
    "./text:1:hit \udcff",
    "./text:30002:last hit",
  ]);
});

test("list shows the mode, the size and a link's text", () => {
  const [line] = lines("links list", plant({ l: { link: "target" } }));
  assert.match(
    line,
    /^ *\d+ +\d+ lrwx\S{6} +1 \S+ +\S+ +6 \w{3} [ \d]\d \d\d:\d\d \.\/l -> target$/,
  );
});

test("replace keeps modes, other bytes and untouched files", () => {
  const root = plant({ a: "x \udcff\0 x\r\nx", "a.bak": "backup", link: { link: "a" } });
  chmodSync(join(root, "a"), 0o751);
  utimesSync(join(root, "a.bak"), 1, 1);
  lines('entries in ., link replace "x" with $text including binary', root, { text: "$&x/\\1" });
  assert.is(read(root, "a"), "$&x/\\1 \udcff\0 $&x/\\1\r\n$&x/\\1");
  assert.is(statSync(join(root, "a")).mode & 0o7777, 0o751);
  assert.is(statSync(join(root, "a.bak")).mtimeMs, 1000);
  assert.ok(lstatSync(join(root, "link")).isSymbolicLink());
  assert.equal(listTree(root), ["a", "a.bak", "link"]);
});

test("replace with a regex works line by line", () => {
  const root = plant({ a: "k=1\nkey=22\n" });
  lines("files replace /^([a-z]+)=([0-9]+)$/ with '\\20 $1 \\1'", root);
  assert.is(read(root, "a"), "10 $1 k\n220 $1 key\n");
});

testIf(
  test,
  process.getuid() === 0,
  "root",
)("replace keeps the owner", () => {
  const root = plant({ a: "x" });
  chownSync(join(root, "a"), 1234, 4321);
  lines('files replace "x" with "y"', root);
  assert.equal(lines('files where owner unknown print "{owner} {gid}"', root), ["1234 4321"]);
});

test("a replace that cannot be written leaves the old file, and nothing else", () => {
  const text = "x\n".repeat(50_000);
  const root = plant({ a: text });
  const args = [
    "-c",
    'ulimit -f 8; exec "$0" "$1"',
    process.execPath,
    writeModule('files replace "x" with "y"'),
  ];
  const { status, stderr } = spawnSync("sh", args, { cwd: root, encoding: "utf8" });
  assert.equal([status, stderr], [1, "findc: ./a: file too large\n"]);
  assert.equal([listTree(root), read(root, "a") === text], [["a"], true]);
});

test("a replace that is interrupted leaves a whole file, and nothing else", async () => {
  const text = "x\n".repeat(4_000_000);
  const root = plant({ a: text });
  const child = spawn(process.execPath, [writeModule('files replace "x" with "y"')], { cwd: root });
  const ended = once(child, "exit");
  while (readdirSync(root).length < 2 && child.exitCode === null) await new Promise(setImmediate);
  child.kill("SIGTERM");
  await ended;
  assert.equal(listTree(root), ["a"]);
  assert.ok([text, text.replaceAll("x", "y")].includes(read(root, "a")));
});

testIf(
  test,
  takesRawNames,
  "names of invalid UTF-8",
)("such names are edited and deleted exactly", () => {
  const root = plant({ "d\udcff/a\udcfe": "x", "d\udcff/a\ufffd": "kept" });
  lines('files replace "x" with "y"', root);
  lines('files where contains "y" delete', root);
  assert.equal(listTree(root), ["d\udcff/", "d\udcff/a\ufffd"]);
});

test.run();
