// Modules made with `--runtime import`, in a project that has the packed package.
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { contents, plant } from "../typescript/support.js";
import { EVERYTHING } from "../typescript/everything.js";
import { pack, projectWith, tool } from "./project.js";

const project = projectWith(pack(), ["prettier", "@types/node"]);
const home = join(project, "node_modules/findc");

function output(program, args, cwd = project) {
  const { status, stdout, stderr } = spawnSync(program, args, { cwd, encoding: "utf8" });
  assert.is(status, 0, stdout + stderr);
  return stdout;
}

function generate(file, source) {
  const flags = ["-t", file.slice(-2), "--runtime", "import", "-o", file];
  output(process.execPath, [join(home, "dist/findc.cjs"), ...flags, source]);
  return join(project, file);
}

function bundle(application, options) {
  const outfile = join(project, "bundle.mjs");
  const stdin = { contents: application, resolveDir: project };
  buildSync({ stdin, outfile, bundle: true, platform: "node", format: "esm", ...options });
  return outfile;
}

test("a simple module is at most 40 lines, and runs", () => {
  const file = generate("simple.js", 'files skip ".git" where "*.c" and size > 1');
  assert.ok(readFileSync(file, "utf8").split("\n").length <= 40);
  assert.is(output(process.execPath, [file], plant({ "a.c": "12", "b.c": "" })), "./a.c\n");
});

test("modules pass a strict tsc and Prettier, and their entries are typed", () => {
  generate("all.ts", EVERYTHING);
  generate("one.ts", "files");
  const caller = `
    import { find, type FoundEntry } from "findc";
    import files from "./one.js";
    export const entries: FoundEntry[] = [...(await files.entries()), ...find.entries.sync\`files\`];
    export const years: number[] = entries.map(({ modified }) => modified.getFullYear());
    // @ts-expect-error: there is no such type.
    export const folders = entries.filter(({ type }) => type === "folder");`;
  writeFileSync(join(project, "caller.ts"), caller);
  const flags =
    "--strict --verbatimModuleSyntax --noUnusedLocals --noEmit --module nodenext --types node";
  output(tool("tsc"), [...flags.split(" "), "all.ts", "caller.ts"]);
  output(tool("prettier"), ["--check", "all.ts", "one.ts"]);
});

test("the runtime imports only Node's modules, and a bundler keeps only what is used", () => {
  const runtime = readFileSync(join(home, "dist/runtime.js"), "utf8");
  assert.equal(runtime.match(/^import .* from "(?!node:).*/gm), null);
  generate("list.js", "files");
  const file = bundle('import list from "./list.js"; console.log(...(await list()));');
  assert.is(output(process.execPath, [file], plant(["a"])), "./a\n");
  for (const unused of [
    "class Automaton",
    "Automaton =",
    "function strftime",
    "function* rewrite",
    "LOCATE02",
  ])
    assert.not.match(readFileSync(file, "utf8"), unused);
});

test("importing a module runs no search, bundled or not", () => {
  generate("clean.js", "files delete");
  const root = plant(["kept"]);
  for (const application of ['import "./clean.js";', 'export { default } from "./clean.js";']) {
    writeFileSync(join(project, "application.js"), application);
    output(process.execPath, [join(project, "application.js")], root);
    for (const options of [{}, { minify: true }, { packages: "external" }])
      output(process.execPath, [bundle(application, options)], root);
  }
  assert.equal(contents(root), ["kept="]);
  output(process.execPath, [join(project, "clean.js")], root);
  assert.equal(contents(root), []);
});

test.run();
