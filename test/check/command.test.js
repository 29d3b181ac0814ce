import fs from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parse } from "yaml";
import { findc, projectRoot } from "../support/cli.js";
import { testIf } from "../support/programs.js";
import { allowsInvalidNames, buildTree, snapshot } from "../support/tree.js";

const UNPORTABLE = "find -name a\n";
const MENDED = "find . -name a\n";

const run = (cwd, ...args) => findc(["check", ...args], { cwd, timeout: 60_000 });
const filesIn = ({ stdout }) => JSON.parse(stdout).map(({ file }) => file);

test("text output names the place, the rule and the fix", () => {
  const cwd = buildTree({ "a.sh": `\n${UNPORTABLE}find . -name *.c\n`, "b.sh": MENDED });
  const { status, stdout, stderr } = run(cwd, ".");
  assert.is(status, 1);
  assert.is(
    stdout,
    `a.sh:2:1: error: find needs a start path on macos [missing-start-path]
  2 | find -name a
    | ^^^^
  note: nothing shows where this runs, so it is checked for gnu and macos
  fix: find . -name a

a.sh:3:14: warning: the shell replaces \`*.c\` with the names that match here before find sees it [unquoted-pattern]
  3 | find . -name *.c
    |              ^^^
  suggestion: find . -name '*.c'

`,
  );
  assert.match(stderr, "2 findings (1 error); --fix mends 1; --unsafe-fixes mends 1 more");

  const clean = run(cwd, "b.sh");
  const summary = "1 find command read in 1 file, for gnu and macos; no findings\n";
  assert.equal([clean.status, clean.stdout, clean.stderr], [0, "", summary]);
  assert.is(run(cwd, "--format", "json", "b.sh").stdout, "[]\n");
});

test("folders are walked past links, pipes and what is not the user's", () => {
  const cwd = buildTree({
    "bin/tool": `#!/bin/sh\n${UNPORTABLE}`,
    "bin/loop": { link: ".." },
    "bin/dangling.sh": { link: "missing" },
    "bin/pipe.sh": { pipe: true },
    "bin/data": UNPORTABLE,
    "bin/binary.sh": `\0\0\0${UNPORTABLE}`,
    ".git/hooks/a.sh": UNPORTABLE,
    "web/node_modules/x/a.sh": UNPORTABLE,
    ".github/workflows/a.yml": `run: ${UNPORTABLE}`,
  });
  const result = run(cwd, "--format", "json", ".", "bin/tool");
  assert.equal(filesIn(result), [".github/workflows/a.yml", "bin/tool"]);
  assert.match(result.stderr, "1 not read");
  assert.match(run(cwd, "bin/pipe.sh").stderr, "not a regular file");
});

test("a bad call exits 2, and the files that exist are still checked", () => {
  const cwd = buildTree({ "a.sh": UNPORTABLE });
  for (const args of [[], ["--format", "xml", "."], ["-t", "plan9", "."], ["--fix", "-"]]) {
    assert.is(run(cwd, ...args).status, 2, args.join(" "));
  }
  const result = run(cwd, "--format", "json", "missing.sh", "a.sh");
  assert.is(result.status, 2);
  assert.match(result.stderr, "missing.sh");
  assert.equal(filesIn(result), ["a.sh"]);
});

test("standard input is read as shell", () => {
  assert.match(findc(["check", "-"], { input: UNPORTABLE }).stdout, /^<stdin>:1:/);
});

test("--fix keeps encoding, line ends, mode and links, and spares what it cannot parse", () => {
  const cwd = buildTree({
    "real/a.sh": { text: UNPORTABLE, mode: 0o751 },
    "link.sh": { link: "real/a.sh" },
    "broken.sh": `${UNPORTABLE}if\n`,
  });
  const encodings = {
    "latin1.sh": (text) => Buffer.from(text, "latin1"),
    "bom.sh": (text) => Buffer.from(`\uFEFF${text}`),
    "little.sh": (text) => Buffer.from(`\uFEFF${text}`, "utf16le"),
    "big.sh": (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
  };
  const script = (start) => `# café\r\nfind ${start}-name é\necho\r\n# no line end`;
  const names = Object.keys(encodings);
  for (const name of names) fs.writeFileSync(join(cwd, name), encodings[name](script("")));
  const before = snapshot(cwd);

  const result = run(cwd, "--fix", "--format", "json", "broken.sh", "link.sh", ...names);
  assert.is(result.status, 1);
  assert.equal([...new Set(filesIn(result))], ["broken.sh"]);
  const after = snapshot(cwd);
  assert.equal(Object.keys(after), Object.keys(before));
  assert.equal([after["link.sh"], after["broken.sh"]], [before["link.sh"], before["broken.sh"]]);
  assert.equal([after["real/a.sh"].text, after["real/a.sh"].mode], [MENDED, 0o751]);
  for (const name of names) {
    assert.ok(fs.readFileSync(join(cwd, name)).equals(encodings[name](script(". "))), name);
  }

  const { ino } = fs.statSync(join(cwd, "bom.sh"));
  assert.is(run(cwd, "--fix", ...names).status, 0);
  assert.is(fs.statSync(join(cwd, "bom.sh")).ino, ino);
});

test("only --unsafe-fixes applies a suggestion, and nothing that is read is run", () => {
  const script = "touch ran; find $(touch ran) -name *.c\n";
  const cwd = buildTree({ "a.sh": script, Makefile: "A := $(shell touch ran; find .)\n" });
  assert.is(run(cwd, "--fix", ".").status, 1);
  assert.is(snapshot(cwd)["a.sh"].text, script);
  assert.is(run(cwd, "--unsafe-fixes", ".").status, 0);
  assert.is(snapshot(cwd)["a.sh"].text, script.replace("*.c", "'*.c'"));
  assert.not.ok(snapshot(cwd).ran);
});

testIf(
  test,
  allowsInvalidNames,
  "names that are not UTF-8",
)("such a file is read", () => {
  const cwd = buildTree({ "\udcff.sh": UNPORTABLE });
  const { status, stdout, stderr } = run(cwd, "--fix", ".");
  assert.is(status, 1);
  assert.match(stdout, "missing-start-path");
  assert.match(stderr, "not UTF-8");
  assert.equal(Object.keys(snapshot(cwd)), ["\udcff.sh"]);
});

test("a file's control characters do not reach the terminal", () => {
  const { stdout } = run(buildTree({ "a.sh": "find . -name *\x1b[2J\n" }), "a.sh");
  assert.match(stdout, "\\x1b[2J");
  assert.not.match(stdout, "\x1b");
});

test("SARIF ties each result to its rule and place", () => {
  const cwd = buildTree({ "my dir/a.sh": "echo 😀; find . -name *.c\n" });
  const log = JSON.parse(run(cwd, "--format", "sarif", ".").stdout);
  const [{ tool, results }] = log.runs;
  assert.is(log.version, "2.1.0");
  assert.is(tool.driver.rules[results[0].ruleIndex].id, "unquoted-pattern");
  assert.equal(results[0].locations[0].physicalLocation, {
    artifactLocation: { uri: "my%20dir/a.sh" },
    region: { startLine: 1, startColumn: 22, endLine: 1, endColumn: 25 },
  });
});

test("the pre-commit hooks' commands work", () => {
  const hooks = parse(fs.readFileSync(join(projectRoot, ".pre-commit-hooks.yaml"), "utf8"));
  const outcomes = hooks.map(({ id, entry }) => {
    const cwd = buildTree({ "a.sh": UNPORTABLE, "tsconfig.json": "{ // find \n}" });
    const { status } = findc([...entry.split(" ").slice(1), "a.sh", "tsconfig.json"], { cwd });
    return [id, status, snapshot(cwd)["a.sh"].text];
  });
  assert.equal(outcomes, [
    ["findc-check", 1, UNPORTABLE],
    ["findc-fix", 0, MENDED],
  ]);
});

test.run();
