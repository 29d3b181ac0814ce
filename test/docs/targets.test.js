import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { format } from "prettier";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { emitShell } from "../../src/compile-shell.ts";
import { prepare } from "../../src/prepare.ts";
import { FEATURES, GROUPS, has, SYSTEM_NAMES, SYSTEMS } from "../../targets/dialects/index.ts";
import { projectRoot } from "../support/cli.js";

const TESTS = [
  '"*.c"',
  '"src/**/*.c"',
  '"src/**/test/*.c"',
  'path "a/*.c" ignoring case',
  "name matches /^a+b$/",
  'target "*.c"',
  "empty",
  "broken",
  "size = 10",
  "size > 1 MiB",
  "depth <= 2",
  "inode > 100",
  "modified within 2 days",
  "modified within 2 hours",
  "modified within 90 seconds",
  "modified since 2024-01-31",
  "accessed since yesterday",
  "created within 2 days",
  'newer than "a"',
  'older than "a"',
  'same as "a"',
  'owner "root"',
  "owner unknown",
  "mode has any 111",
  "readable",
  "executable",
  'exists "{path}.bak"',
  'contains "a"',
  'succeeds "cmd {}"',
].map((text) => [text, `files, links where ${text}`]);

const CLAUSES_AND_STEPS = [
  'skip ".git"',
  "follow links",
  "one filesystem",
  "children first",
  "sorted",
  "sorted by size",
  "sorted by modified",
  "sorted except first 3",
  "limit 3",
  "from git",
  "from locate",
  "print0",
  'print "{name}"',
  'print "{stem}"',
  'print "{size}"',
  'print "{modified}"',
  'print lines "a"',
  "list",
  "count",
  "total size",
  'move to "old/"',
  'copy to "old/"',
  'rename /a/ to "b"',
  "delete",
  "delete recursively",
  'run "cmd {}"',
  'run "cmd {paths}"',
  'run "cmd {}" in parallel',
  'run "cmd {}" from parent',
  'replace "a" with "b"',
  "print stop",
].map((text) => [text, `${text === "delete recursively" ? "directories" : "files"} ${text}`]);

function verdict(query, target) {
  try {
    const { plans, warnings } = emitShell(prepare(query), target);
    if (warnings.some(({ code }) => code === "process-per-entry" || code === "not-parallel"))
      return "slow";
    return plans[0].isNative ? "yes" : "helper";
  } catch (error) {
    if (error.exitCode !== 3) throw error;
    return "no";
  }
}

const table = (header, rows) =>
  [header, header.map(() => "---"), ...rows]
    .map((cells) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`)
    .join("\n");

const columns = [...SYSTEM_NAMES, "portable"];
const owners = (feature) => SYSTEM_NAMES.filter((name) => has(name, feature)).join(", ");

const TABLES = {
  targets: table(
    ["Target", "Is"],
    [
      ...SYSTEMS.map(({ name, title }) => [`\`${name}\``, title]),
      ...Object.entries(GROUPS).map(([name, members]) => [`\`${name}\``, `\`${members}\``]),
    ],
  ),
  constructs: table(
    ["", ...columns],
    [...TESTS, ...CLAUSES_AND_STEPS].map(([text, query]) => [
      `\`${text}\``,
      ...columns.map((target) => verdict(query, target)),
    ]),
  ),
  features: table(
    ["Feature", "Systems"],
    Object.entries(FEATURES).map(([feature, [, meaning]]) => [meaning, owners(feature)]),
  ),
};

test("the tables in docs/targets.md are what the dialect data and the compiler give", async () => {
  const file = join(projectRoot, "docs/targets.md");
  const page = readFileSync(file, "utf8");
  const filled = page.replace(
    /<!-- (\w+) -->[^]*?<!-- \/\1 -->/g,
    (_, name) => `<!-- ${name} -->\n\n${TABLES[name]}\n\n<!-- /${name} -->`,
  );
  const expected = await format(filled, { parser: "markdown" });
  if (process.env.UPDATE_GOLDEN) writeFileSync(file, expected);
  else assert.fixture(page, expected);
});

test("some system has each feature", () => {
  assert.equal(
    Object.keys(FEATURES).filter((feature) => owners(feature) === ""),
    [],
  );
});

test.run();
