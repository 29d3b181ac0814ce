import { spawnSync } from "node:child_process";
import { cpSync, existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { projectRoot } from "../support/cli.js";
import { testWith } from "../support/programs.js";
import { buildTree, DAY } from "../support/tree.js";
import { pack, projectWith, tool } from "./project.js";

const tarball = pack();
const cwd = projectWith(tarball, ["prettier", "zx", "@types/node"]);
const cli = join(cwd, "node_modules/findc/dist/findc.cjs");
const tree = buildTree({
  "a.c": "int a; // TODO\n",
  "two words/b.c": "int b;\nint c;\n",
  "node_modules/c.c": "\n",
  "old.log": { text: "old\n", age: 40 * DAY },
  "new.log": { text: "new\n", age: DAY },
});

function output(program, args, folder = cwd) {
  const { status, stdout, stderr } = spawnSync(program, args, { cwd: folder, encoding: "utf8" });
  assert.is(status, 0, stdout + stderr);
  return stdout;
}

const evaluate = (code, folder) =>
  output(process.execPath, ["--input-type=module", "-e", code], folder);

test("the library compiles, searches, translates and checks with neither zx nor Prettier installed", () => {
  const code = `
    import { check, compile, find, FindcError, importCommand, translate } from "findc";
    console.log(compile('files where "*.c"', { target: "macos" }).code.trim());
    console.log(...(await find\`files in \${${JSON.stringify(tree)}} where size > \${14} print "{name}"\`));
    try { compile("files where"); } catch (error) { console.log(error instanceof FindcError, error.exitCode); }
    console.log(importCommand("find . -type f").code.trim());
    console.log(translate("find -type f", { from: "gnu", target: "macos" }).code.trim());
    console.log(check("find . -name *.c", { file: "a.sh" }).length);`;
  assert.is(
    evaluate(code, projectWith(tarball, [])),
    "find . -type f -name '*.c' -print\na.c\ntrue 2\nfiles\nfind . -type f\n1\n",
  );
});

test("$find is a zx ProcessPromise, and fails when its find does", () => {
  const code = `
    import { $find } from "findc/zx";
    import { ProcessPromise } from "zx";
    const search = $find({ cwd: ${JSON.stringify(tree)} })\`files where \${["a.*", "$(x)"]}\`;
    console.log(search instanceof ProcessPromise, ...(await search.lines()));
    console.log((await $find({ nothrow: true, quiet: true })\`files in missing sorted\`).ok);`;
  assert.is(evaluate(code), "true ./a.c\nfalse\n");
});

test("Prettier loads the plugin by its name", () => {
  writeFileSync(join(cwd, "messy.findc"), 'files   where\n"*.c"');
  assert.is(
    output(tool("prettier"), ["--plugin", "findc/prettier", "messy.findc"]),
    'files where "*.c"\n',
  );
});

test("publint and attw find nothing in the package", () => {
  assert.match(output(tool("publint"), ["run", tarball, "--strict"]), "All good");
  output(tool("attw"), [tarball, "--profile", "esm-only"]);
});

const withMake = testWith(test, "make");
const make = (...goals) => output("make", ["--silent", `FINDC=${cli}`, ...goals]);

withMake("the examples' Makefile builds, checks and uses the generated files", () => {
  cpSync(join(projectRoot, "examples"), cwd, {
    recursive: true,
    filter: (file) => !/rules\.(sh|ts)$/.test(file),
  });
  assert.is(make("all", "check", `DIR=${tree}`, "sources"), `${tree}/a.c\n${tree}/two words/b.c\n`);
});

withMake("the TypeScript example runs, and it and the library's types pass a strict tsc", () => {
  assert.is(
    output(tool("tsx"), ["count-lines.ts", tree, "c"]),
    `1\t${tree}/a.c\n2\t${tree}/two words/b.c\n`,
  );
  const typed = `
    import { compile } from "findc";
    import { $find } from "findc/zx";
    import { stale_logs } from "./rules.ts";
    export const code: string = compile("files").code + (await $find\`files\`).stdout;
    // @ts-expect-error: days is a number.
    void stale_logs({ dir: ".", days: "7" });`;
  writeFileSync(join(cwd, "typed.ts"), typed);
  const flags =
    "--strict --erasableSyntaxOnly --noUnusedLocals --noEmit --module nodenext --types node --allowImportingTsExtensions --skipLibCheck";
  output(tool("tsc"), [...flags.split(" "), "typed.ts", "count-lines.ts"]);
  output(tool("prettier"), ["--check", "--plugin", "findc/prettier", "rules.ts", "rules.findc"]);
});

withMake("the zx example runs", () => {
  assert.is(
    output(tool("zx"), ["todos.mjs", tree]),
    `2 source files\n${tree}/a.c:int a; // TODO\n`,
  );
});

withMake("the shell example deletes only the old log", () => {
  assert.is(output("./clean-logs.sh", [tree, "7"]), `4\t${tree}/old.log\n`);
  assert.equal(
    ["old.log", "new.log"].map((name) => existsSync(join(tree, name))),
    [false, true],
  );
});

test.run();
