// More paths than one command can take. FINDC_FILES sets how many; their length makes up the rest.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../../src/compile.ts";
import { isPresent, WAYS } from "../properties/ways/index.js";
import { testIf } from "../support/programs.js";
import { scratch } from "../support/scratch.js";
import { linesOf, runScript } from "../support/shells.js";
import { pathOf } from "../support/systems.js";

const FILES = Number(process.env.FINDC_FILES ?? 6000);
/** Linux lets a command have 2 MB of arguments. */
const BYTES = 2.4e6;
const MARKED = 7;
/**
 * OpenBSD's and NetBSD's finds write one word past a full batch, which crashes their Linux builds
 * unless glibc rounds that block up to whole pages.
 */
const ROOMY_MALLOC = { MALLOC_MMAP_THRESHOLD_: "32768", MALLOC_TOP_PAD_: "0" };

const length = Math.min(240, Math.ceil(BYTES / FILES / 2));
const cwd = scratch();
const folder = join(cwd, "d".repeat(length));
const fileAt = (index) => join(folder, `${index}`.padStart(length, "n"));
let isBuilt = false;

function build() {
  if (isBuilt) return;
  mkdirSync(folder, { recursive: true });
  for (let at = 0; at < FILES; at++) writeFileSync(fileAt(at), at === MARKED ? "x mark" : "x");
  isBuilt = true;
}

function run({ target, system }, query, padding) {
  const { code } = compile(query, { target });
  const env = { PATH: pathOf(system) ?? process.env.PATH, PADDING: padding, ...ROOMY_MALLOC };
  const options = { cwd, env, inherits: false };
  if (system !== "js") return runScript(query.startsWith("query") ? `${code}q` : code, options);
  const args = [process.execPath, join(scratch(), "query.mjs")];
  writeFileSync(args[1], code);
  return runScript(`"$@" ${query.startsWith("query") ? "q" : ""}`, { ...options, args });
}

for (const way of WAYS) {
  // Debian's BusyBox needs a small environment for the `-exec … +` that `portable` gives it.
  const padding = way.name === "portable@busybox" ? "" : "p".repeat(8000);
  const output = (query) => {
    const { status, stdout, stderr } = run(way, query, padding);
    assert.equal([status, stderr], [0, ""], query);
    return stdout;
  };
  const lines = (query) => linesOf(output(query)).length;
  const check = (what, body) =>
    testIf(
      test,
      isPresent(way.system),
      way.system,
    )(`${way.name} ${what}`, () => {
      build();
      body();
    });

  check("gives every path to a command", () => {
    assert.is(lines('files run "ls {paths}"'), FILES);
    assert.is(lines('files where contains "x" run "ls {paths}"'), FILES);
    assert.is(lines('files sorted run shell "cat; ls {paths}"'), FILES);
    assert.is(lines('files run shell "cat; ls {paths}" in parallel 2'), FILES);
  });

  check("prints, counts and sorts every entry", () => {
    assert.is(output("files count"), `${FILES}\n`);
    assert.is(lines('files where contains "x"'), FILES);
    assert.is(lines('files where name matches /^(nn?)*\\d+$/ print "{stem}"'), FILES);
    // With no stat, a size costs two processes.
    if (way.target === "posix") return;
    const sizes = output('files sorted by size descending print "{size}"');
    assert.is(sizes, `6\n${"1\n".repeat(FILES - 1)}`);
  });

  check("goes on after a batch that fails, and reports it", () => {
    const mark = join(scratch(), "mark");
    const step = `run shell "ls {paths}; ! mkdir ${mark} 2>/dev/null || exit 255"`;
    const queries = [`query q { files ${step} }`, `files sorted ${step}`];
    if (way.name !== "portable@busybox") queries.push(`files ${step}`);
    for (const query of queries) {
      rmSync(mark, { recursive: true, force: true });
      const { status, stdout } = run(way, query, padding);
      assert.equal([status !== 0, linesOf(stdout).length], [true, FILES], query);
    }
  });

  check("edits the one file that matches, and deletes them all", () => {
    isBuilt = false;
    // toybox's grep stops at a NUL, so there sed has to try each file.
    output(`files ${way.system === "toybox" ? 'where "*n7"' : ""} replace "mark" with "marked"`);
    assert.is(readFileSync(fileAt(MARKED), "utf8"), "x marked");
    assert.is(lines("files print delete"), FILES);
    assert.equal(readdirSync(folder), []);
  });
}

test.run();
