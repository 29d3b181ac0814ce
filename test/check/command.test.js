import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parse } from "yaml";
import { findc, projectRoot } from "../support/cli.js";
import { testIf, testWith } from "../support/programs.js";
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
    "bin/binary": `\0\0\0\n${UNPORTABLE}`,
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

test("SARIF has every field that GitHub requires, and a fingerprint outlasts a new line", () => {
  const runOf = (text) =>
    JSON.parse(run(buildTree({ "a.sh": text }), "--format", "sarif", ".").stdout).runs[0];
  const { tool, results } = runOf(UNPORTABLE.repeat(2));
  for (const { id, shortDescription, fullDescription, help } of tool.driver.rules) {
    for (const { text } of [shortDescription, fullDescription, help])
      assert.ok(text.length > 9 && text.length < 1000, id);
  }
  const hashes = (list) =>
    list.map(({ partialFingerprints }) => partialFingerprints.primaryLocationLineHash);
  assert.is(new Set(hashes(results)).size, 2);
  assert.equal(hashes(runOf(`\n${UNPORTABLE.repeat(2)}`).results), hashes(results));
  assert.match(results[0].message.text, "start path");
});

test("--format github writes annotations that a file's name or text cannot break out of", () => {
  const { stdout } = run(
    buildTree({ "a,b:\n::error::.sh": "find -name '%0A'\n" }),
    "--format",
    "github",
    ".",
  );
  assert.match(
    stdout,
    /^::error file=a%2Cb%3A\\n%3A%3Aerror%3A%3A\.sh,line=1,col=1,.*::find needs .*'%250A'\n$/,
  );
});

testWith(test, "git")("--diff writes nothing, and its patch does what --fix does", () => {
  const files = { "my dir/a.sh": `# é\r\n${UNPORTABLE.trim()}`, Makefile: `a:\n\t${UNPORTABLE}` };
  const [cwd, fixed] = [buildTree(files), buildTree(files)];
  const texts = (root) => Object.values(snapshot(root)).map(({ text }) => text);
  const { status, stdout } = run(cwd, "--diff", ".");
  assert.equal([status, texts(cwd)], [1, texts(fixed)]);
  run(fixed, "--fix", ".");
  assert.not.equal(texts(cwd), texts(fixed));
  spawnSync("git", ["apply"], { cwd, input: stdout });
  assert.equal(texts(cwd), texts(fixed));
  assert.is(run(cwd, "--diff", ".").status, 0);
});

test("what was not read is counted, and listed on request", () => {
  const cwd = buildTree({ "a.sh": '"$FIND" -type f\n', Jenkinsfile: "sh 'find . -name a'\n" });
  assert.match(run(cwd, ".").stderr, "2 not read (see --list-unread)");
  const { status, stderr } = run(cwd, "--list-unread", ".");
  assert.is(status, 0);
  assert.match(stderr, "Jenkinsfile:1:5: not read: findc does not read this kind of file\n");
  assert.match(stderr, "a.sh:1:1: not read: a variable names the program\n");
});

test("a script with binary data is read, and a find before a no-break space is counted", () => {
  const files = {
    "a.sh": `${UNPORTABLE}exit\n\0\0`,
    "b.sh": "find\u00a0. -name a\n",
    c: "\0find -x",
  };
  const { stderr } = run(buildTree(files), "a.sh", "b.sh", "c");
  assert.match(stderr, /^1 find command read in 2 files.*; 1 not read.*; 1 finding/);
});

test("a patch names each file from the current folder", () => {
  const cwd = fs.realpathSync(buildTree({ "é/a.sh": UNPORTABLE }));
  assert.match(run(cwd, "--diff", join(cwd, "é")).stdout, "--- a/é/a.sh\n");
});

test("a find that is echoed counts as not read only if the text goes somewhere", () => {
  const text = 'echo "try find a -empty" >&2\necho "find a -empty" > job\nx="find \\\n a -empty"\n';
  const { stderr } = run(buildTree({ "a.sh": text }), "--list-unread", ".");
  assert.equal(stderr.match(/^a\.sh:\d+/gm), ["a.sh:2", "a.sh:3"]);
});

test("a find under another name, or among escapes, is counted as not read", () => {
  const cwd = buildTree({
    "a.sh": 'gfind a -empty\nsafe_find "$a" -type l\nuser_find "$name"\n',
    "b.qml": String.raw`run("find \"$dir\" \\( -name a \\)")`,
  });
  assert.equal(run(cwd, "--list-unread", ".").stderr.match(/^.*: not read: .*/gm), [
    "a.sh:1:1: not read: it is called as gfind",
    "a.sh:2:1: not read: it is called as safe_find",
    "b.qml:1:6: not read: findc does not read this kind of file",
  ]);
});

test("the summary counts the commands for a system that not all were checked for", () => {
  const cwd = buildTree({ "a.sh": MENDED, "debian/b.sh": UNPORTABLE });
  assert.match(run(cwd, ".").stderr, "2 find commands read in 2 files, for gnu and macos (1);");
});

test("of a long command, the fix shows the lines that change", () => {
  const program = Array.from({ length: 12 }, (_, at) => `  /${at}/ { print }\n`).join("");
  const cwd = buildTree({ "a.sh": `find -name a -exec awk '\n${program}' {} +\n` });
  assert.match(run(cwd, ".").stdout, "  fix: find . -name a -exec awk '\n       …\n");
});

const TRAP = "find a -name x -o -name y -delete";
const EVERY_KIND = {
  "a.sh": TRAP,
  tool: `#!/bin/sh\n${TRAP}`,
  ".zshrc": TRAP,
  _tool: `#compdef tool\n${TRAP}`,
  "t.bats": TRAP,
  Makefile: `a:\n\t${TRAP}`,
  "package.json": JSON.stringify({ scripts: { a: TRAP } }),
  Dockerfile: `RUN ${TRAP}`,
  "ci.yml": `run: ${TRAP}`,
  "Taskfile.yml": `cmds: [${TRAP}]`,
  justfile: `a:\n  ${TRAP}`,
  "cron.d/tidy": `@daily root ${TRAP}`,
  "a.spec": `%install\n${TRAP}`,
  "README.md": `~~~sh\n${TRAP}\n~~~`,
};
const OTHER_KINDS = { LICENSE: "find (it) here\n", "tsconfig.json": "{ // find \n}", "a.py": TRAP };

test("the pre-commit hooks take every kind of file that check reads, and pass over the rest", () => {
  const hooks = parse(fs.readFileSync(join(projectRoot, ".pre-commit-hooks.yaml"), "utf8"));
  const outcomes = hooks.map(({ id, entry, types, types_or, files, exclude }) => {
    assert.equal([types, types_or, files, exclude], [["text"], undefined, undefined, undefined]);
    const cwd = buildTree({ ...EVERY_KIND, ...OTHER_KINDS, "b.sh": UNPORTABLE });
    const hook = (...args) => findc([...entry.split(" ").slice(1), ...args], { cwd });
    const names = Object.keys({ ...EVERY_KIND, ...OTHER_KINDS });
    assert.equal(filesIn(hook("--format", "json", ...names)), Object.keys(EVERY_KIND));
    const { status, stderr } = hook(...Object.keys(OTHER_KINDS));
    assert.equal([status, stderr], [0, ""]);
    return [id, hook("b.sh").status, snapshot(cwd)["b.sh"].text];
  });
  assert.equal(outcomes, [
    ["findc-check", 1, UNPORTABLE],
    ["findc-fix", 0, MENDED],
  ]);
});

test.run();
