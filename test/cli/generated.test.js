// What a generated file says of where it came from, and when --check calls it stale.
import { spawnSync } from "node:child_process";
import {
  appendFileSync,
  mkdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { cliPath, findc } from "../support/cli.js";
import { scratch } from "../support/scratch.js";

function project() {
  const root = scratch();
  for (const folder of ["src", "out"]) mkdirSync(join(root, folder));
  writeFileSync(
    join(root, "src/my rules.findc"),
    'query c($ext = "c") {\n  files where "*.$ext"\n}\n',
  );
  return root;
}

const TARGETS = ["js", "ts"];

test("a file names its source and shows its queries, and its header's command remakes it", () => {
  const calls = [
    [["-f", "src/my rules.findc", "--set", "ext=it's $h"], "from ../src/my rules.findc"],
    [['files\nwhere "*.c\\\\" # \u2028 é\n\tsorted', "--no-optimize"], 'where "*.c\\\\"'],
  ];
  for (const target of TARGETS) {
    for (const [words, named] of calls) {
      const cwd = project();
      const file = join(cwd, "out/made");
      assert.is(findc([...words, "-t", target, "-o", "out/made"], { cwd }).status, 0);
      const code = readFileSync(file, "utf8");
      assert.match(code, named);
      assert.match(code, /^(\/\/|#) +(files )?where "\*\./m);
      rmSync(file);
      const [, command] = /To remake it[^:]*: findc (.*)/.exec(code);
      spawnSync("sh", ["-c", `"$0" "$1" ${command}`, process.execPath, cliPath], {
        cwd: join(cwd, "out"),
      });
      assert.is(readFileSync(file, "utf8"), code);
    }
  }
});

test("neither the working directory nor findc's version is in a file", () => {
  const { version } = JSON.parse(readFileSync(join(cliPath, "../../package.json")));
  for (const target of [...TARGETS, "portable"]) {
    const root = project();
    const link = join(scratch(), "link");
    symlinkSync(join(root, "out"), link);
    const codes = [
      [root, "src/my rules.findc", "out/made"],
      [link, "../src/my rules.findc", "./made"],
      ["/", `${root}/src/my rules.findc`, `${link}/made`],
    ].map(([cwd, source, output]) => {
      assert.is(findc(["-f", source, "-t", target, "-o", output], { cwd }).status, 0);
      return readFileSync(join(root, "out/made"), "utf8");
    });
    assert.is(new Set(codes).size, 1);
    assert.not.match(codes[0], version);
  }
});

test("--check goes by the code, and not by how findc was called", () => {
  const cwd = project();
  const [source, file] = ["src/my rules.findc", "made.js"].map((path) => join(cwd, path));
  const check = (...more) =>
    findc(["--check", "--target=js", "-f", source, "-o", file, ...more]).status;
  writeFileSync(file, findc(["-f", "-", "-t", "js"], { input: readFileSync(source) }).stdout);
  assert.equal([check(), check("--runtime", "import")], [0, 1]);
  appendFileSync(file, "// To remake it: by hand\n");
  assert.is(check(), 1);
});

test("a flag that does not fit the target, or has a bad value, is a bad call", () => {
  for (const flags of [
    ["--runtime", "import"],
    ["-t", "js", "--runtime", "shared"],
    ["-t", "ts", "--plain"],
    ["--width", "wide"],
    ["--width", "-1"],
  ]) {
    const { status, stdout, stderr } = findc([...flags, "files"]);
    assert.equal([status, stdout], [2, ""]);
    assert.match(
      stderr,
      flags.findLast((flag) => flag.startsWith("--")),
    );
  }
});

test.run();
