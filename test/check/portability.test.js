// A fixed command must do on every system what it did on the one it was written for.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { check, fix } from "../../src/check/index.ts";
import { testIf, which } from "../support/programs.js";
import { pathOf } from "../support/systems.js";
import { buildTree, HOUR, snapshot } from "../support/tree.js";
import { HOSTS, outputOf } from "./hosts.js";

const SYSTEMS = ["gnu", "macos", "busybox"];
const target = SYSTEMS.join();
const r = String.raw;

const TREE = {
  "a/one.txt": { text: "grey\n", age: HOUR / 2 },
  "a/two words.txt": "blue\n",
  "a/sub/run": { size: 600, mode: 0o744 },
  "a/sub/pic.png": { size: 2000 },
  out: { directory: true },
};
const TEXTS = Object.fromEntries(Object.entries(snapshot(buildTree(TREE))).map(contentOf));

function contentOf([path, { text }]) {
  return [path, text ?? "directory"];
}

/** A command, the lines that it prints, and the files that it changes. */
const CASES = [
  [r`d=a; find "$d" -type f -name '*.txt' -printf '<%P>\n'`, ["<one.txt>", "<two words.txt>"]],
  ["find -name run", ["./a/sub/run"]],
  ["find a -type f -executable", ["a/sub/run"]],
  ["find a -type f -perm /110", ["a/sub/run"]],
  ["find a -type f -size 2", ["a/sub/run"]],
  ["find a -type f -newermt @1500000000 -name run", ["a/sub/run"]],
  [r`find a -regextype posix-egrep -regex '.*/(run|p.c\.png)'`, ["a/sub/pic.png", "a/sub/run"]],
  ["find -E a -regex '.*/(one|pic).[a-z]+'", ["a/one.txt", "a/sub/pic.png"]],
  ["n=2; find a -depth \"$n\" -name 'r*'", ["a/sub/run"]],
  ["find a -type f -mtime -45m", ["a/one.txt"]],
  [r`find a -name run -execdir rm {} \;`, [], { "a/sub/run": undefined }],
  ["find a -name '*.png' -delete", [], { "a/sub/pic.png": undefined }],
  ["find a -name one.txt -print0 | xargs -0 -i cp {} out", [], { "out/one.txt": "grey\n" }],
  ["find a -name '*.txt' -exec sed -i s/grey/red/ {} +", [], { "a/one.txt": "red\n" }],
  ["find a -name '*.txt' -exec sed -i '' s/grey/red/ {} +", [], { "a/one.txt": "red\n" }],
];

const HARDEST_TO_QUOTE = CASES.filter(([command]) => /-printf|-execdir|-i ''/.test(command));

function expectOutcome(host, system, [command, prints, changes]) {
  const options = { file: host.file, target };
  assert.not.equal(check(host.wrap(command), options), [], command);
  const { text, findings } = fix(host.wrap(command), options);
  assert.equal(findings, [], text);
  assert.is(fix(text, options).text, text);

  const cwd = buildTree(TREE);
  const output = outputOf(host, text, { cwd, env: { ...process.env, PATH: pathOf(system) } });
  assert.equal(output.split("\n").filter(Boolean).sort(), prints, text);
  const expected = Object.entries({ ...TEXTS, ...changes }).filter(([, value]) => value);
  assert.equal(Object.entries(snapshot(cwd)).map(contentOf).sort(), expected.sort(), text);
}

for (const system of SYSTEMS) {
  testIf(
    test,
    pathOf(system),
    system,
  )(`fixed commands work on ${system}`, () => {
    for (const item of CASES) expectOutcome(HOSTS.script, system, item);
  });
}

const present = SYSTEMS.find(pathOf);
for (const [name, host] of Object.entries(HOSTS)) {
  const needs = host.needs ?? "sh";
  testIf(
    test,
    present && which(needs),
    needs,
  )(`fixed commands work in ${name}`, () => {
    for (const item of HARDEST_TO_QUOTE) expectOutcome(host, present, item);
  });
}

test("what a host pastes in survives a rewrite", () => {
  const make = "all:\n\tfind $(DIRS) -name '*.$(EXT)' -perm /100\n";
  assert.is(fix(make, { file: "Makefile" }).text, make.replace("/100", "-100"));
  const step = 'run: find "${{ inputs.dir }}" -perm /100\n';
  assert.is(fix(step, { file: "a.yml" }).text, step.replace("/100", "-100"));
});

test("a value whose spelling cannot be known is reported, not guessed", () => {
  const [finding] = check('find . -regextype posix-extended -regex "$pattern"', { target });
  assert.match(finding.message, "no rewrite");
  assert.is(finding.fix, undefined);
});

test("a variable with one value that is portable is no finding", () => {
  assert.equal(check('limit=+9c; find . -size "$limit"', { target }), []);
  assert.is(check('limit=+9M; find . -size "$limit"', { target }).length, 1);
});

test("a tool that cannot be mended says why, and the rest of its pipeline is mended", () => {
  const [{ notes, fix: mend }] = check("find -type f | cut --complement -c1");
  assert.match(notes.join(), "no rewrite: cut has no other spelling of --complement");
  assert.match(mend.command, "find . -type f");
});

test("Alpine's find is known to take -atime and -ctime for -mtime", () => {
  for (const command of ["find a -atime +7", "find a -ctime -1"]) {
    assert.match(check(command, { target: "alpine" })[0].message, "time of modification");
    assert.equal(check(command, { target: "busybox" }), []);
  }
});

test("--from decides what a command that all accept means", () => {
  const command = "find . -size 2k";
  const fixed = (from) => fix(command, { from }).text;
  assert.is(fixed("gnu"), "find . -size +1k -size -2049c");
  assert.is(fixed("macos"), "find . -size 2048c");
});

test("an unknown system is a bad call, even with nothing to check", () => {
  assert.throws(
    () => check("", { target: "plan9" }),
    (error) => error.exitCode === 2,
  );
  assert.throws(
    () => check("", { from: "plan9" }),
    (error) => error.exitCode === 2,
  );
});

test("a rewrite that rests on an assumption is only a suggestion", () => {
  const text = r`find $dirs -printf '%P\n'`;
  assert.match(check(text, { target })[0].message, "takes $dirs for one path");
  assert.is(fix(text, { target }).text, text);
  assert.not.match(fix(text, { target, unsafe: true }).text, "-printf");
});

test.run();
