// Each trap does the harm that is said of it, and its mend does none.
import { spawnSync } from "node:child_process";
import { chmodSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { check, fix } from "../../src/check/index.ts";
import { testIf, which } from "../support/programs.js";
import { pathOf } from "../support/systems.js";
import { buildTree, DAY, snapshot } from "../support/tree.js";

const r = String.raw;
const NOBODY = 65534;

/** The script's status, and the paths that are left. */
function outcome(script, tree) {
  const cwd = buildTree(tree);
  const { status } = spawnSync("bash", ["-c", script], { cwd, env: { PATH: pathOf("gnu") } });
  return { status, left: Object.keys(snapshot(cwd)).sort().join() };
}

const old = { directory: true, age: 9 * DAY };
const manyNames = Array.from({ length: 1500 }, (_, at) => [`a/${"n".repeat(200)}${at}.c`, ""]);

/** A script, its tree, and what comes of it before and after the mend. */
const CASES = {
  "closed-pipe": [
    "set -eo pipefail; first=$(find a -name '*.c' | head -n 1)",
    Object.fromEntries(manyNames),
    { status: 141 },
    { status: 0 },
  ],
  "delete-needs-empty": [
    "find a -name __pycache__ -delete",
    { "a/__pycache__/f": "" },
    { status: 1, left: "a,a/__pycache__,a/__pycache__/f" },
    { status: 0, left: "a" },
  ],
  "deletes-start": ["find a -mtime +7 -delete", { a: old }, { left: "" }, { left: "a" }],
  "split-names": [
    "for f in $(find a -name '*.old'); do rm $f; done",
    { "a/x b.old": "", "a/x": "" },
    { left: "a,a/x b.old" },
    { left: "a,a/x" },
  ],
  "hidden-failure": [
    r`find . -name '*.sh' -exec bash -n {} \;`,
    { "a.sh": "if" },
    { status: 0 },
    { status: 123 },
  ],
};

for (const [rule, [script, tree, before, after]] of Object.entries(CASES)) {
  testIf(
    test,
    which("bash") && pathOf("gnu"),
    "gnu",
  )(`${rule} bites, and its mend does not`, () => {
    assert.equal(
      check(script).map((finding) => finding.rule),
      [rule],
    );
    const { text } = fix(script, { unsafe: true });
    for (const [version, expected] of [
      [script, before],
      [text, after],
    ]) {
      const actual = outcome(version, tree);
      assert.equal(actual, { ...actual, ...expected }, version);
    }
  });
}

for (const system of ["gnu", "macos", "busybox"]) {
  testIf(
    test,
    pathOf(system),
    system,
  )(`a fix takes no error for a match on ${system}`, () => {
    const { text, fixed } = fix("find d -xtype l -exec rm {} +", { target: `gnu,macos,${system}` });
    assert.is(fixed, 1);
    const cwd = buildTree({
      "shut/file": "",
      d: { directory: true, mode: 0o777 },
      "d/good": { link: "../shut/file" },
      "d/broken": { link: "missing" },
    });
    // Root may look into any directory.
    const user = process.getuid() === 0 ? { uid: NOBODY, gid: NOBODY } : {};
    for (const folder of [".", "..", "../.."]) chmodSync(join(cwd, folder), 0o755);
    chmodSync(join(cwd, "shut"), 0);
    spawnSync("/bin/sh", ["-c", text], { cwd, env: { PATH: pathOf(system) }, ...user });
    chmodSync(join(cwd, "shut"), 0o755);
    assert.equal(Object.keys(snapshot(join(cwd, "d"))), ["good"], text);
  });
}

test.run();
