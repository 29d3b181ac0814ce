import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../../src/compile.ts";
import { findc } from "../support/cli.js";
import { testIf, which } from "../support/programs.js";
import { scratch } from "../support/scratch.js";
import { runScript } from "../support/shells.js";
import { pathOf } from "../support/systems.js";
import { buildTree } from "../support/tree.js";

const withLocate = testIf(
  test,
  which("locate") && pathOf("gnu") && /findutils/.test(runScript("locate --version").stdout),
  "locate",
);
const records = (text) => text.split("\0").sort();

function indexed() {
  const [cwd, database] = [buildTree(), join(scratch(), "files.db")];
  assert.is(findc(["index", ".", "-o", database], { cwd }).status, 0);
  const run = (query) =>
    runScript(
      compile(query, { target: "gnu", set: query.includes("$db") ? { db: database } : {} }).code,
      { cwd },
    );
  return { cwd, database, run };
}

const SEARCHES = [
  ["files", "", 'where "*.py"'],
  ["entries", "", 'skip "core" or hidden where depth <= 3'],
  ["files", "/set [a]", 'where path "sub/*.py" or "in.*"'],
  ["files", "/names", 'where contains "FIXME"'],
  ["links", "", "where broken"],
  ["files", "/sized", "where size > 1000 sorted by size limit 2"],
];

for (const [kind, start, clauses] of SEARCHES) {
  withLocate(`${kind} from locate ${clauses} gives what the walk does`, () => {
    const { cwd, run } = indexed();
    const walked = run(`${kind} in "${cwd}${start}" ${clauses} print0`);
    const located = run(`${kind} in ".${start}" from locate $db ${clauses} print0`);
    assert.is.not(walked.stdout, "");
    assert.equal(
      [located.status, located.stderr, records(located.stdout)],
      [0, "", records(walked.stdout)],
    );
  });
}

withLocate("entries that are gone are dropped, and finding nothing is no failure", () => {
  const { cwd, run } = indexed();
  rmSync(join(cwd, "NOTES.txt"));
  for (const name of ["NOTES.txt", "never-there"]) {
    assert.equal(run(`files from locate $db where "${name}"`), {
      status: 0,
      stdout: "",
      stderr: "",
    });
  }
});

withLocate("a database that cannot be read is a failure", () => {
  const { database, run } = indexed();
  writeFileSync(database, "");
  assert.is.not(run('files from locate $db where "*.py"').status, 0);
});

test("a system with no locate gets a refusal", () => {
  assert.throws(
    () => compile("files from locate", { target: "busybox" }),
    (error) => error.exitCode === 3 && /locate.*gnu/s.test(error.message),
  );
});

test.run();
