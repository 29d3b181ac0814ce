import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parseProgram } from "../../grammar/index.ts";
import { compile } from "../../src/compile.ts";
import { cliPath, findc, projectRoot } from "../support/cli.js";
import { scratch } from "../support/scratch.js";
import { runScript } from "../support/shells.js";
import { buildTree, FIXTURE } from "../support/tree.js";
import { blocksIn, callsIn, readPage } from "./pages.js";

const PAGES = [
  "README.md",
  "examples/README.md",
  ...readdirSync(join(projectRoot, "docs"), { recursive: true }).map((name) => `docs/${name}`),
]
  .filter((name) => name.endsWith(".md"))
  .map((name) => ({ name, text: readPage(name) }));

const blocksOf = (text, language) =>
  blocksIn(text).flatMap((block) => (block.language === language ? block.code : []));

test("every query in the manual compiles", () => {
  const sources = PAGES.flatMap(({ text }) => blocksOf(text, "findc")).filter(
    (source) => parseProgram(source).program.queries.length > 0,
  );
  assert.ok(sources.length > 10);
  for (const source of sources) assert.match(compile(source, { target: "js" }).code, "export ");
});

test("`findc help language` fits two screens, and its queries compile with no warning", () => {
  const { status, stdout } = findc(["help", "language"]);
  const lines = stdout.split("\n");
  assert.is(status, 0);
  assert.ok(lines.length <= 50 && lines.every(({ length }) => length <= 80));
  const queries = stdout.match(/(?<=^ {2})(?!findc ).*/gm);
  assert.ok(queries.length > 20);
  for (const query of queries) assert.equal(compile(query, { target: "js" }).warnings, [], query);
});

const bin = scratch();
symlinkSync(cliPath, join(bin, "findc"));

for (const { name, text } of PAGES) {
  const calls = blocksOf(text, "console").flatMap(callsIn);
  for (const { command, shown } of calls) {
    if (!/^findc (?!run|check|fmt|index)/.test(command)) continue;
    test(`${name}: ${command}`, () => {
      const { stdout, stderr } = runScript(command, {
        cwd: scratch(),
        env: { PATH: bin + delimiter + process.env.PATH },
      });
      // A line of … stands for any lines.
      for (const part of shown.split(/^…$/m)) assert.match(stderr + stdout, part.trim());
      if (!/^…$/m.test(shown)) assert.ok(shown.endsWith(stdout.trimEnd()));
    });
  }
}

const PROGRAMS = {
  "README.md": /^\d+ \.\/app\/main\.py$/m,
  "docs/usage.md": /-name '\*\.c'.*\n 0\n2 .*modified/,
  "docs/shell.md": /\d+ \.\/app\/main\.py/,
};

for (const [name, expected] of Object.entries(PROGRAMS)) {
  test(`the program in ${name} runs`, () => {
    const root = scratch();
    const cwd = buildTree(FIXTURE, join(root, "tree"));
    buildTree(
      { findc: { link: projectRoot }, zx: { link: join(projectRoot, "node_modules/zx") } },
      join(root, "node_modules"),
    );
    writeFileSync(
      join(root, "example.mjs"),
      blocksOf(PAGES.find((page) => page.name === name).text, "js")[0],
    );
    const { stdout, stderr } = spawnSync(process.execPath, ["../example.mjs"], {
      cwd,
      encoding: "utf8",
    });
    assert.match(stdout, expected, stderr);
  });
}

const anchorsOf = (text) =>
  [...text.matchAll(/^#+ (.*)/gm)].map((match) =>
    match[1]
      .toLowerCase()
      .replace(/[^\w\s-]/g, "")
      .replaceAll(" ", "-"),
  );

test("every link in the manual leads somewhere", () => {
  const broken = PAGES.flatMap(({ name, text }) =>
    [
      ...text.replace(/```[^]*?```|`[^`\n]*`/g, "").matchAll(/\]\(([^)#:]*)(?:#([^)]*))?\)/g),
    ].flatMap(([link, path, anchor]) => {
      const file = join(projectRoot, path ? join(dirname(name), path) : name);
      const isThere =
        existsSync(file) && (!anchor || anchorsOf(readFileSync(file, "utf8")).includes(anchor));
      return isThere ? [] : [`${name}: ${link}`];
    }),
  );
  assert.equal(broken, []);
});

test("every row of a table in the manual has as many cells as its header", () => {
  const cellCount = (row) => row.replace(/\\./g, "").split("|").length;
  const broken = PAGES.flatMap(({ name, text }) =>
    (text.replace(/```[^]*?```/g, "").match(/(?:^\|.*\n)+/gm) ?? []).flatMap((table) => {
      const [header, ...rows] = table.trimEnd().split("\n");
      return rows.filter((row) => cellCount(row) !== cellCount(header)).map((row) => name + row);
    }),
  );
  assert.equal(broken, []);
});

test.run();
