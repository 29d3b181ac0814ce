// What could make a command change the wrong file: an error that passes for an answer, or a swap.
import { existsSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../../src/compile.ts";
import { GUEST, letGuestIn } from "../properties/user.js";
import { isPresent, PLAIN_WAYS, WAYS } from "../properties/ways/index.js";
import { testIf, which } from "../support/programs.js";
import { scratch } from "../support/scratch.js";
import { linesOf, runScript } from "../support/shells.js";
import { pathOf } from "../support/systems.js";
import { buildTree, DAY, snapshot } from "../support/tree.js";

const ways = [...WAYS, ...PLAIN_WAYS].filter(({ system }) => system !== "js" && isPresent(system));

const run = ({ target, system, plain }, query, cwd, options) =>
  runScript(compile(query, { target, plain }).code, {
    cwd,
    env: { PATH: pathOf(system) },
    ...options,
  });

const letIn = (cwd, { system }) =>
  [dirname(cwd), pathOf(system).split(delimiter)[0]].forEach(letGuestIn);

const codesOf = (query, target) => compile(query, { target }).warnings.map(({ code }) => code);

const LOCKED = {
  "locked/target": "x",
  locked: { directory: true, mode: 0 },
  links: { directory: true, mode: 0o777 },
  "links/target": { link: "../locked/target" },
  "links/dangling": { link: "nowhere" },
};

for (const [condition, left] of [
  ["broken", ["target"]],
  ["not leads to file", ["target"]],
  ['"t*" and not exists "locked/{name}"', ["dangling", "target"]],
]) {
  test(`a path that may not be looked at does not pass ${condition}`, () => {
    for (const way of ways) {
      const cwd = buildTree(LOCKED);
      letIn(cwd, way);
      const query = `links in links where ${condition} delete`;
      const { status, stderr } = run(way, query, cwd, GUEST);
      assert.equal(Object.keys(snapshot(join(cwd, "links"))), left, way.name);
      assert.match(stderr, "denied", way.name);
      if (!way.plain) assert.is.not(status, 0, way.name);
    }
  });
}

test("a file that may not be read still matches by another test", () => {
  for (const way of ways) {
    const cwd = buildTree({ a: { text: "x", mode: 0 }, b: "y", c: "x" });
    letIn(cwd, way);
    const { stdout } = run(way, 'entries where "a" or contains "x" print prune', cwd, GUEST);
    assert.equal(linesOf(stdout), ["./a", "./c"], way.name);
  }
});

test("a program that is missing does not count as saying no", () => {
  for (const way of ways) {
    const cwd = buildTree({ kept: "x" });
    const { status, stderr } = run(way, 'files where not succeeds "no-such-tool {}" delete', cwd);
    assert.ok(status !== 0 && existsSync(join(cwd, "kept")), way.name);
    assert.match(stderr, "no-such-tool");
  }
});

const SWAP = "[ -L tree/sub ] || { mv tree/sub moved && ln -s ../outside tree/sub; }\n";

for (const system of ["gnu", "macos", "freebsd"]) {
  testIf(
    test,
    isPresent(system),
    system,
  )(`on ${system}, delete stays out of a directory that is swapped for a link`, () => {
    const cwd = buildTree({ "tree/sub/a": "x", "outside/a": "x", "swap.sh": SWAP });
    const query = 'files in tree where succeeds "sh swap.sh" delete';
    run({ target: system, system }, query, cwd);
    assert.ok(existsSync(join(cwd, "moved")) && existsSync(join(cwd, "outside/a")));
  });
}

test("a change below a shared start path is warned of, unless -delete makes it", () => {
  const cleaning = 'files in /tmp where "*.log" delete';
  assert.equal(codesOf(cleaning, "portable"), ["shared-start"]);
  assert.equal(codesOf('files in /tmp where "*.log" move to "old/"', "gnu"), ["shared-start"]);
  for (const target of ["gnu", "macos"]) assert.equal(codesOf(cleaning, target), []);
  assert.equal(codesOf('files in logs where "*.log" delete', "portable"), []);
  assert.equal(codesOf('files in /tmp where "*.log"', "portable"), []);
});

test("a file that was read today is not taken for unused because it is old", () => {
  const now = Date.now() / 1000;
  const long = now - 9 * DAY;
  for (const way of ways) {
    const cwd = buildTree({
      used: { text: "", modified: long, accessed: now },
      unused: { text: "", modified: now, accessed: long },
    });
    const { stdout } = run(way, "files where not accessed within 2 days", cwd);
    assert.equal(linesOf(stdout), ["./unused"], way.name);
  }
  assert.not.match(
    compile("files where changed within 2 days", { target: "alpine" }).code,
    "-ctime",
  );
});

test("children first warns where an unreadable directory would be left out", () => {
  assert.equal(codesOf("entries children first", "macos"), ["unreadable-directory"]);
  assert.equal(codesOf("entries children first", "gnu"), []);
  assert.equal(codesOf("files children first", "macos"), []);
});

testIf(
  test,
  isPresent("toybox") && which("mksh"),
  "mksh",
)("toybox's batches reach the command, and its input, under mksh", () => {
  const [cwd, bin] = [buildTree({ a: "a\n", b: "b\n" }), scratch()];
  writeFileSync(join(bin, "sh"), '#!/bin/sh\nexec mksh "$@"\n', { mode: 0o755 });
  const { code } = compile('files run "cat - {paths}"', { target: "toybox" });
  const env = { PATH: bin + delimiter + pathOf("toybox") };
  const { status, stdout, stderr } = runScript(code, { cwd, env, shell: ["mksh"], input: "in\n" });
  assert.equal([status, stderr, linesOf(stdout)], [0, "", ["a", "b", "in"]]);
});

test.run();
