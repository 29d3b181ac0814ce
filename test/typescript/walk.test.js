import { execFileSync, spawnSync } from "node:child_process";
import {
  chmodSync,
  linkSync,
  mkdirSync,
  readFileSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { userInfo } from "node:os";
import { dirname, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { testIf } from "../support/programs.js";
import {
  attempt,
  found,
  lines,
  listTree,
  node,
  plant,
  runModule,
  takesRawNames,
  unprivileged,
  writeModule,
} from "./support.js";

const rawTest = testIf(test, takesRawNames, "names of invalid UTF-8");

test("only a start path is followed, unless the query says otherwise", () => {
  const root = plant({
    "d/f": "",
    "d/up": { link: ".." },
    "d/lost": { link: "nowhere" },
    to: { link: "d" },
  });
  const typed = (clauses) => found(`entries in to ${clauses} print "{type} {path}"`, root);
  assert.equal(typed(""), ["d to", "f to/f", "l to/lost", "l to/up"]);
  assert.equal(typed("follow nothing"), ["l to"]);
  assert.equal(found("files follow links", root), ["./d/f", "./to/f"]);
  assert.equal(found("links in d follow links where broken", root), ["d/lost"]);
  assert.equal(found("links where leads to directory", root), ["./d/up", "./to"]);
});

test("the root's entries have one slash", () => {
  assert.equal(lines('entries in / where depth = 1 and "dev" print "{path} {relative} {parent}"'), [
    "/dev dev /",
  ]);
});

test("fields", () => {
  const root = plant({ "d/a.tar.gz": "12345", "d/.rc": "", "d/l": { link: "a.tar.gz" } });
  chmodSync(join(root, "d/a.tar.gz"), 0o4751);
  const template = "{name}|{stem}|{ext}|{parent}|{relative}|{start}|{depth}|{target}";
  assert.equal(found(`entries in d print "${template}"`, root), [
    ".rc|.rc||d|.rc|d|1|",
    "a.tar.gz|a.tar|gz|d|a.tar.gz|d|1|",
    "d|d||.||d|0|",
    "l|l||d|l|d|1|a.tar.gz",
  ]);
  const facts = 'files where "*.gz" print "{mode} {permissions} [{size:>3}] [{ext:<4}] {owner}"';
  assert.equal(lines(facts, root), [`4751 -rwsr-x--x [  5] [gz  ] ${userInfo().username}`]);
});

test("time formats agree with date", () => {
  const format =
    "%a %A %b %B %C %d %D %e %F %g %G %H %I %j %k %l %m %M %p %R %s %S %T %u %U %V %w %W %y %Y %z %Z %%";
  const times = [0, 946_684_799, 1_104_537_600, 1_230_768_000, 1_609_632_000, 1_720_000_000];
  const root = plant(times.map(String));
  for (const time of times) utimesSync(join(root, String(time)), time, time);
  const env = { ...process.env, TZ: "America/St_Johns", LC_ALL: "C" };
  const date = (time) => {
    const moment = process.platform === "linux" ? ["-d", `@${time}`] : ["-r", String(time)];
    return execFileSync("date", [...moment, `+${format}`], { env, encoding: "utf8" });
  };
  const { stdout } = runModule(`files sorted by modified print "{modified:${format}}"`, root, {
    env,
  });
  assert.is(stdout, times.map(date).join(""));
  utimesSync(join(root, "0"), 5.25, 5.25);
  assert.equal(lines('files where "0" print "{modified:%s.%N}"', root), ["5.250000000"]);
});

test("an unknown owner or a missing reference file stops the search before it starts", () => {
  const root = plant(["a"]);
  assert.throws(
    () => lines('files where not owner "no-such-user" delete', root),
    /no user named no-such-user/,
  );
  assert.throws(
    () => lines('files where not newer than "gone" delete', root),
    /gone: no such file/,
  );
  assert.equal(listTree(root), ["a"]);
  linkSync(join(root, "a"), join(root, "b"));
  writeFileSync(join(root, "c"), "");
  assert.equal(found('files where same as "a"', root), ["./a", "./b"]);
});

test("sorting is bytewise, with ties by path, and a limit keeps the best", () => {
  const root = plant({ "a/x": "1", "a.b": "1", Z: "22", "\uff5e": "", "😀": "" });
  assert.equal(lines("files sorted", root), ["./Z", "./a.b", "./a/x", "./\uff5e", "./😀"]);
  assert.equal(lines("files sorted by size descending limit 3", root), ["./Z", "./a.b", "./a/x"]);
  const sizes = Array.from({ length: 200 }, (_, index) => (index * 73) % 200);
  const heap = plant(
    Object.fromEntries(sizes.map((size, index) => [`f${index}`, "x".repeat(size)])),
  );
  assert.equal(lines('files sorted by size limit 9 print "{size}"', heap), [..."012345678"]);
});

test("limit, stop, prune and count", () => {
  const root = plant(["a/m/m/x", "b/m/y", "c"]);
  assert.equal(lines("entries in a, b limit 5 count", root), ["5"]);
  assert.equal(lines("entries limit $n count", root, { n: 0 }), ["0"]);
  assert.equal(lines("entries in a, b print count stop", root), ["a", "1"]);
  assert.equal(lines('directories where "m" sorted descending print prune', root), [
    "./b/m",
    "./a/m",
  ]);
  assert.equal(lines("entries when type file { count } else { count }", root), ["3", "6"]);
});

rawTest("names that are not UTF-8 are matched, entered, sorted and printed exactly", () => {
  const root = plant({ "d\udcff/é\udcfe": "text", "d\udcff/\ufffd": "", "d\udc80": "" });
  assert.is(
    runModule("files sorted print0", root).stdout,
    "./d\udc80\0./d\udcff/é\udcfe\0./d\udcff/\ufffd\0",
  );
  assert.equal(found('files where "??" and contains "text"', root), ["./d\udcff/é\udcfe"]);
});

testIf(
  test,
  process.platform === "linux",
  "Linux",
)("such names can be arguments and variables", () => {
  const cwd = plant(["d\udcff/a", "d\udcfe/b"]);
  const file = writeModule("query q($dir) { files in $dir } files in $dir");
  const script = `"$0" "$1" q "$(printf 'd\\377')"; dir=$(printf 'd\\376') "$0" "$1"`;
  const stdout = execFileSync("sh", ["-c", script, process.execPath, file], {
    cwd,
    encoding: "latin1",
  });
  assert.is(stdout, "d\xff/a\nd\xfe/b\n");
});

test("an unreadable directory or file is reported, and the walk goes on", () => {
  const root = plant({ "a/hidden": "", "b/secret": "x", "c/open": "y" });
  const file = writeModule('files where not contains "x"');
  for (const folder of [root, dirname(root), dirname(file)]) chmodSync(folder, 0o755);
  for (const path of ["a", "b/secret"]) chmodSync(join(root, path), 0);
  const { status, stdout, stderr } = node([file], { cwd: root, ...unprivileged });
  chmodSync(join(root, "a"), 0o755);
  assert.equal([status, stdout], [1, "./c/open\n"]);
  assert.is(stderr, "findc: ./a: permission denied\nfindc: ./b/secret: permission denied\n");
});

test("an entry that vanishes is reported, and the walk goes on", () => {
  const root = plant(["a", "b", "c"]);
  const { printed, errors } = attempt(
    'files when "a" { run "rm b" } else when size = 0 { print }',
    root,
  );
  assert.equal([printed, errors], [["./c"], ["./b: no such file or directory"]]);
});

testIf(
  test,
  process.platform === "linux",
  "Linux",
)("a tree deeper than the longest path", () => {
  const root = plant([]);
  const stretch = "a-directory/".repeat(250);
  const script = `for n in 1 2 3 4; do mkdir -p ${stretch} && cd -P ${stretch}; done; echo text > leaf`;
  execFileSync("bash", ["-c", script], { cwd: root });
  try {
    assert.equal(lines('files where contains "text" print "{depth} {size}"', root), ["1001 5"]);
    lines("entries where depth = 1 delete recursively", root);
    assert.equal(listTree(root), []);
  } finally {
    execFileSync("rm", ["-rf", root]);
  }
});

const crowd = plant([]);
const crowded = Array.from(
  { length: 3000 },
  (_, index) => `wide/${"é-long-name-".repeat(9)}${index}`,
);
for (let index = 0; index < 400; index++) crowded.push(`d${index % 20}/e${index}/f`);
writeFileSync(join(crowd, "model"), "text\n");
for (const path of crowded) {
  mkdirSync(join(crowd, dirname(path)), { recursive: true });
  linkSync(join(crowd, "model"), join(crowd, path));
}

testIf(
  test,
  process.platform === "linux",
  "linux",
)("contains reads on after a short piece of a file that comes in pieces", () => {
  const query = 'files in "/proc/self" where depth = 1 and "smaps" and contains "[stack]"';
  assert.equal(found(query, "/"), ["/proc/self/smaps"]);
});

test("a vast directory is read whole", () => {
  assert.equal(found("files in wide", crowd), crowded.slice(0, 3000).sort());
});

test("threads print each entry once, after its parent, and each start path in turn", () => {
  const starts = Array.from({ length: 12 }, (_, index) => `./${"./".repeat(index)}.`);
  const source = `entries in ${starts.join(", ")}, missing where not contains "absent" write "{start} " print "{relative}"`;
  const { status, stdout, stderr } = runModule(source, crowd);
  assert.equal([status, stderr], [1, "findc: missing: no such file or directory\n"]);
  const expected = ["", ...listTree(crowd).map((path) => path.replace(/\/$/, ""))].sort();
  const printed = stdout
    .split("\n")
    .slice(0, -1)
    .map((line) => line.split(" "));
  for (const start of starts) {
    const part = printed.splice(0, expected.length);
    const seen = new Set(["."]);
    for (const [from, path] of part)
      assert.ok(from === start && seen.has(dirname(path)) && seen.add(path), path);
    assert.equal(part.map(([, path]) => path).sort(), expected);
  }
  assert.equal(printed, []);
});

test("a closed pipe ends a module quietly", () => {
  for (const source of ["entries in ., ., ., .", "entries sorted", 'entries run "echo {paths}"']) {
    const script = '{ "$0" "$1"; echo "$?" > "$2"; } | head -c 1';
    const [file, status] = [writeModule(source), join(plant([]), "status")];
    const { stderr } = spawnSync("sh", ["-c", script, process.execPath, file, status], {
      cwd: crowd,
      encoding: "utf8",
    });
    assert.equal([stderr, readFileSync(status, "utf8")], ["", "0\n"], source);
  }
});

test("a module runs through a link, and from standard input", () => {
  const [root, file] = [plant(["a"]), writeModule("files")];
  symlinkSync(file, `${file}-link`);
  assert.is(node([`${file}-link`], { cwd: root }).stdout, "./a\n");
  assert.is(
    node(["--input-type=module"], { cwd: root, input: readFileSync(file) }).stdout,
    "./a\n",
  );
});

test.run();
