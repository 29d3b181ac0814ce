import { symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compileFor, execute, isPresent, WAYS } from "../properties/ways/index.js";
import { testWith, which } from "../support/programs.js";
import { scratch } from "../support/scratch.js";
import { linesOf, runScript, shellcheck, SHELLS, UTF8_LOCALE } from "../support/shells.js";
import { buildTree, FIXTURE, snapshot } from "../support/tree.js";
import { GOLDENS, goldenText, SHELL_TARGETS } from "./goldens.js";

const env = { LC_ALL: UTF8_LOCALE, TZ: "UTC", dir: "set [a]/", ext: "py", days: "00" };
const cwd = join(scratch(), "tree");
const contents = () =>
  JSON.stringify(
    Object.entries(snapshot(cwd))
      .map(([path, entry]) => [path, { ...entry, modified: 0 }])
      .sort(),
  );

buildTree(FIXTURE, cwd);
const untouched = contents();

async function outcomeOf(run) {
  const { status, stdout, stderr } = await run();
  const left = contents();
  if (left !== untouched) buildTree(FIXTURE, cwd);
  return {
    succeeded: status === 0,
    printed: linesOf(stdout),
    stderr: status === 0 ? stderr : "its own words",
    left,
  };
}

const callOf = (source) => /^query (\w+)/m.exec(source)?.slice(1) ?? [];

async function expectedOf(source) {
  const { code } = compileFor("js", source);
  const outcome = await outcomeOf(() =>
    execute({ system: "js" }, code, { cwd, env, call: callOf(source) }),
  );
  assert.ok(
    outcome.printed.length > 0 || outcome.left !== untouched,
    "the query does nothing here",
  );
  return outcome;
}

for (const { name, file, text, source } of GOLDENS) {
  test(`${name} holds what each target prints`, () => {
    if (process.env.UPDATE_GOLDEN) writeFileSync(file, goldenText(source));
    else assert.fixture(goldenText(source), text);
  });

  test(`${name} does on each system and in each shell what the runner does`, async () => {
    const expected = await expectedOf(source);
    const call = callOf(source);
    for (const way of WAYS.filter(({ system }) => system !== "js" && isPresent(system))) {
      const { code } = compileFor(way.target, source);
      if (code)
        assert.equal(
          await outcomeOf(() => execute(way, code, { cwd, env, call })),
          expected,
          way.name,
        );
    }
    const script = `set -eu\n${compileFor("portable", source).code}${call.join("")}`;
    for (const shell of Object.values(SHELLS).filter(([program]) => which(program))) {
      assert.equal(
        await outcomeOf(() => runScript(script, { shell, cwd, env })),
        expected,
        shell[0],
      );
    }
  });
}

testWith(test, "shellcheck")("ShellCheck passes every target's output", () => {
  const { status, stdout } = shellcheck(
    GOLDENS.flatMap(({ source }) =>
      SHELL_TARGETS.flatMap((target) => compileFor(target, source).code ?? []),
    ),
  );
  assert.is(status, 0, stdout);
});

testWith(test, "busybox")("`in parallel` needs nothing beside BusyBox itself", () => {
  const bin = scratch();
  for (const applet of ["find", "xargs", "sh", "nproc", "cat"])
    symlinkSync(which("busybox"), join(bin, applet));
  for (const target of ["busybox", "portable"]) {
    const { code } = compileFor(target, 'files in sized where "1" run "cat {}" in parallel');
    assert.equal(runScript(code, { cwd, env: { PATH: bin } }), {
      status: 0,
      stdout: "\0",
      stderr: "",
    });
  }
});

test("a plain query is one plain line on the default target", () => {
  const lines = {
    'files skip ".hg" where "*.java"': "find . -name .hg -prune -o -type f -name '*.java' -print\n",
    "files where size < 1 MiB": "find . -type f -size -1048576c -print\n",
    "files where modified more than 7 days ago": "find . -type f ! -mtime -7 -print\n",
  };
  for (const [query, line] of Object.entries(lines))
    assert.is(compileFor(undefined, query).code, line);
});

test.run();
