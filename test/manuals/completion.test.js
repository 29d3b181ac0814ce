import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { COMMANDS } from "../../src/cli/definition.ts";
import { findc } from "../support/cli.js";
import { testWith } from "../support/programs.js";
import { scratch } from "../support/scratch.js";
import { inBash, inFish, inZsh } from "./shells.js";

const cwd = scratch();
for (const name of ["rules.findc", "two words.sh"]) writeFileSync(join(cwd, name), "");

const lessLastLetter = (lines) => lines.map((line) => [line.slice(0, -1), line]);

/** What is typed, and what Tab makes of it. */
const CASES = [
  ["tra", "translate"],
  ["--vers", "--version"],
  ["--no-o", "--no-optimize"],
  ["-t mac", "-t macos"],
  ["-t j", "-t js"],
  ["--target gnu,macos,bus", "--target gnu,macos,busybox"],
  ["--target=ope", "--target=openbsd"],
  ["--target=gnu,ope", "--target=gnu,openbsd"],
  ["'files where empty' -t ser", "files where empty -t serenity"],
  ["run files --dry", "run files --dry-run"],
  ["check --format sa", "check --format sarif"],
  ["check --fix tw", "check --fix two words.sh"],
  ["run --dry-run --via toy", "run --dry-run --via toybox"],
  ["run -f ru", "run -f rules.findc"],
  ["run --file=ru", "run --file=rules.findc"],
  ["fmt ru", "fmt rules.findc"],
  ["completion z", "completion zsh"],
  ["help ind", "help index"],
  // Nothing fits these.
  ...["run ru", "run --query ru", "fmt --targ", "check -t j", "-t gnu,j", "run tra"].map((line) => [
    line,
    line,
  ]),
  ...lessLastLetter(COMMANDS.map(({ name }) => name)),
  ...COMMANDS.flatMap(({ name, options }) =>
    lessLastLetter(options.map(({ flags }) => `${name} ${/--[\w-]+/.exec(flags)[0]}`)),
  ),
];

function scriptFor(shell, name = "completion") {
  const file = join(scratch(), name);
  writeFileSync(file, findc(["completion", shell]).stdout);
  return file;
}

function assertCompletes(driver, setup, cases = CASES) {
  const completed = driver(
    setup,
    cases.map(([typed]) => typed),
    cwd,
  );
  const plain = completed.map((line) => line.replace(/=(?=$)|'/g, ""));
  assert.equal(
    plain,
    cases.map(([, whole]) => whole),
  );
}

testWith(test, "bash")("bash completes commands, options, values and files", () => {
  assertCompletes(inBash, scriptFor("bash"));
});

testWith(test, "zsh")("zsh completes them, from fpath and when sourced", () => {
  const script = scriptFor("zsh", "_findc");
  assertCompletes(inZsh, `fpath=('${dirname(script)}' $fpath); compinit -u -D`);
  assertCompletes(inZsh, `compinit -u -D; source '${script}'`, CASES.slice(0, 4));
});

testWith(test, "fish")("fish completes them", () => {
  assertCompletes(inFish, scriptFor("fish"));
});

testWith(test, "shellcheck")("ShellCheck passes the script for bash", () => {
  const { status, stdout } = spawnSync("shellcheck", [scriptFor("bash")], { encoding: "utf8" });
  assert.equal([status, stdout], [0, ""]);
});

test("another shell is a bad call", () => {
  const { status, stdout, stderr } = findc(["completion", "tcsh"]);
  assert.equal([status, stdout], [2, ""]);
  assert.match(stderr, "bash, zsh, fish");
});

test.run();
