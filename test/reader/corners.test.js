import { spawnSync } from "node:child_process";
import { chmodSync, existsSync, lstatSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { importCommand, translate } from "../../src/convert.ts";
import { testIf } from "../support/programs.js";
import { scratch } from "../support/scratch.js";
import { pathOf, SYSTEMS } from "../support/systems.js";
import { toolsOf } from "./running.js";

const raw = String.raw;
const NOBODY = 65534;

/** `d` holds links of every kind, and `shut` may not be entered. `blind` can be listed, and no more. */
function withTree(work) {
  const root = scratch();
  for (const file of ["shut/file", "blind/file", "d/file", "-delete/file"]) {
    mkdirSync(dirname(join(root, file)));
    writeFileSync(join(root, file), "");
  }
  const links = { good: "file", gone: "nowhere", through: "file/x", hidden: "../shut/file" };
  for (const [name, target] of Object.entries(links)) symlinkSync(target, join(root, "d", name));
  symlinkSync("self", join(root, "d/self"));
  for (const [path, mode] of Object.entries({ ".": 0o777, d: 0o777, shut: 0, blind: 0o444 }))
    chmodSync(join(root, path), mode);
  try {
    work(root);
  } finally {
    for (const path of ["shut", "blind"]) chmodSync(join(root, path), 0o755);
  }
}

/** The sorted lines that shell text prints for a user to whom permissions apply. */
function linesOf(code, system, cwd) {
  const PATH = toolsOf(system);
  const scratches = dirname(cwd);
  for (const folder of [scratches, ...PATH.split(":").filter((path) => path.startsWith(scratches))])
    chmodSync(folder, 0o755);
  const user = process.getuid() === 0 ? { uid: NOBODY, gid: NOBODY } : {};
  const { stdout } = spawnSync("/bin/sh", ["-c", code], {
    cwd,
    env: { PATH },
    encoding: "utf8",
    ...user,
  });
  return stdout.split("\n").filter(Boolean).sort();
}

for (const system of SYSTEMS.filter((name) => name !== "gnu")) {
  testIf(
    test,
    pathOf(system),
    system,
  )(`on ${system}, a link that may not be followed is not broken`, () =>
    withTree((root) => {
      const { code } = translate("find d -xtype l -delete", { target: system });
      linesOf(code, system, root);
      const isThere = (name) => lstatSync(join(root, "d", name), { throwIfNoEntry: false });
      const names = ["good", "gone", "through", "hidden", "self"];
      assert.equal(names.filter(isThere), ["good", "hidden", "self"], code);
    }),
  );
}

for (const words of [
  "-mtime +7",
  "-mmin +5",
  '-mtime +"$((3 + 4))"',
  "-daystart -mtime +1",
  "-size -2k",
  "-perm /111",
  "-uid +0",
]) {
  testIf(
    test,
    pathOf("gnu"),
    "gnu",
  )(`an entry that cannot be examined does not match ${words}`, () =>
    withTree((root) => {
      assert.equal(linesOf("find blind -name file", "gnu", root), ["blind/file"]);
      const { code } = translate(`find blind -name file ${words}`, { from: "gnu" });
      assert.equal(linesOf(code, "gnu", root), [], code);
    }),
  );
}

for (const system of ["macos", "busybox"]) {
  testIf(
    test,
    pathOf(system),
    system,
  )(`on ${system}, the last -files0-from gives paths, never tests`, () =>
    withTree((root) => {
      writeFileSync(join(root, "first"), "d\0");
      writeFileSync(join(root, "last"), "-delete\0d/file\0");
      const { code } = translate("find -files0-from first -files0-from last -type f", {
        target: system,
      });
      assert.equal(linesOf(code, system, root), ["./-delete/file", "d/file"], code);
      assert.ok(existsSync(join(root, "d/file")));
    }),
  );
}

for (const system of ["gnu", "macos"]) {
  testIf(
    test,
    pathOf(system),
    system,
  )(`on ${system}, a path that is too long to test is not deleted`, () => {
    const root = scratch();
    const down = `for i in ${"1 ".repeat(25)}; do mkdir -p ${"d".repeat(200)}; cd -P d*; done`;
    const sh = (code) =>
      spawnSync("/bin/sh", ["-c", code], {
        cwd: root,
        env: { PATH: toolsOf(system) },
        encoding: "utf8",
      }).stdout;
    sh(`touch plain; ${down}; touch program; chmod +x program`);
    const { code } = translate("find . -type f ! -executable -delete", { target: "gnu,macos" });
    sh(code);
    const left = sh("find . -type f").replace(/^.*\//gm, "");
    sh("rm -r d*");
    assert.is(left, "program\n", code);
  });
}

test("a name never lands in a new script", () => {
  assert.throws(
    () => translate(raw`find . -exec stat -c '{} %s' {} \;`, { target: "gnu,macos" }),
    (error) => error.exitCode === 3,
  );
});

test("what holds for every command is a note, for a system that was named", () => {
  const notesOn = (target) => translate("find . -name a", { target }).notes;
  assert.match(notesOn("gnu,busybox").join(), /^on busybox, .*4,096 bytes.*cannot write/);
  assert.equal([notesOn("macos"), notesOn("portable")], [[], []]);
  assert.match(importCommand("find . -exec gzip {} +").notes.join(), "open files");
  assert.equal(importCommand("find . -delete").notes, []);
});

const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

const TRANSLATED = [
  ["find . -type f -name '*.o' -delete", "gnu,macos"],
  ["find . -type f -mtime -2 -exec wc {} +", "portable"],
  ["find . -newer x", "macos", "link-reference"],
  ["find . -newer x", "freebsd"],
  ["find . -newer .", "macos"],
  ["find . -samefile x", "macos", "link-reference"],
  ["find . -samefile x", "busybox"],
  ["find -H . -samefile x", "busybox", "link-reference"],
  ["find -L .", "macos", "link-loops"],
  ["find . -follow", "busybox", "link-loops"],
  [raw`find . -type l -printf '%Y\n'`, "macos", "link-loops", "process-per-entry"],
  ["find . -depth", "macos", "unreadable-directory"],
  ["find . -depth -type f", "macos"],
  ["find . -ignore_readdir_race", "busybox", "vanished-entries"],
  ["find . -ignore_readdir_race", "macos"],
  ["find . -print0 | xargs -0 -I {} cp {} /tmp", "macos", "long-paths"],
  ["find . -print0 | xargs -0 -I {} cp {} /tmp", "busybox"],
  ["find . -type f -delete -print", "macos", "failed-delete"],
  ["find . -type f -delete -print", "busybox", "exit-status", "process-per-entry"],
  ["find src/ -type f", "macos", "doubled-slash"],
  ["find src/ ! -path 'src/keep/*'", "macos", "slash-dropped"],
  ["find - -type f", "macos", "start-respelled"],
  ["find . -name '*.o' -delete", "busybox", "process-per-entry"],
  ["find . -xtype l -delete", "busybox", "process-per-entry"],
  ["find . -type f -exec grep -lZ a {} +", "busybox", "process-per-entry"],
  [raw`find . -type f -printf '%f %s\n'`, "macos"],
  [raw`find . -type f -execdir pwd \;`, "busybox", "entered-by-path"],
  [raw`find . -type f -execdir rm {} \;`, "macos", "name-as-option"],
  [raw`find . -type f -execdir rm -- {} \;`, "macos"],
  [raw`find / -type f -printf '%h\n'`, "macos", "root-parent"],
  ["find . -print0 | xargs -0 -i cp {} /tmp", "macos", "long-paths"],
  ["find . -uid +999", "busybox", "process-per-entry"],
];

for (const [command, target, ...codes] of TRANSLATED) {
  test(`${command} on ${target} warns of ${codes.join(" and ") || "nothing"}`, () =>
    assert.equal(codesOf(translate(command, { target })), codes));
}

const IMPORTED = [
  ["find . -newer x", "link-reference"],
  ["find . -samefile x", "link-reference"],
  ["find -L .", "link-loops"],
  ["find . -xtype l", "link-loops"],
  [raw`find . -printf '%Y\n'`, "link-loops"],
  ["find . -ignore_readdir_race", "vanished-entries"],
  [raw`find . -exec test -e {}/a \; -print`, "broken-link-exists"],
  [raw`find . -type f -exec mv -n {} a/ \;`, "never-overwrites"],
  ["find . -type f -exec grep -Hn a {} +", "binary-files"],
  ["find . -type f -exec grep -HIn a {} +"],
  ["find . | sort | head", "sort-order"],
  ["find ,", "start-respelled"],
];

for (const [command, ...codes] of IMPORTED)
  test(`importing ${command} warns`, () => assert.equal(codesOf(importCommand(command)), codes));

const SLASHES = [
  ["find src/ ! -path 'src/keep/*' -delete", "find -H src ! -path 'src/keep/*' -delete"],
  ['find "$d/" -type f -path "${d}/a/*"', 'find -H "$d" -type f -path "${d}/a/*"'],
  ["find ./ -path ./out -prune -o -type f -print", "find . -path ./out -prune -o -type f -print"],
  ["find -L a/src/ -type f -path '*/src/x'", "find -L a/src -type f -path '*/src/x'"],
  ["find src/ -type f -regex 'src/[a-z]*'", "find -H src -type f -regex 'src/[a-z]*'"],
  ["find src/ -type f -ipath 'SRC/a/*'", "find -H src -type f -ipath 'SRC/a/*'"],
  ["find src/ -path 'src/*.c'"],
  ["find src/ -path '*/keep/*'"],
];

for (const [command, mended = command] of SLASHES) {
  test(`a doubled slash cannot defeat ${command}`, () =>
    assert.is(translate(command, { target: "macos" }).code, mended));
}

test("a slash that cannot be dropped is refused", () => {
  for (const command of [
    "find a/ ! -path a/ ! -path a/b -delete",
    "find a/ b ! -path a/c",
    "find a/ -newer b ! -path a/c",
  ])
    assert.throws(
      () => translate(command, { target: "macos" }),
      (error) => error.exitCode === 3,
    );
});

test("a test that now starts a process goes behind the cheap ones, but not behind an action", () => {
  const mend = (words) => translate(`find . ${words}`, { target: "macos" }).code;
  assert.is(
    mend("-executable -type f -name 'a*'"),
    raw`find . -type f -name 'a*' -exec test -x {} \; -print`,
  );
  assert.is(mend("-executable -print -type f"), raw`find . -exec test -x {} \; -print -type f`);
});

test.run();
