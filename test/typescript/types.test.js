import { writeFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../../src/compile.ts";
import { projectRoot } from "../support/cli.js";
import { scratch } from "../support/scratch.js";
import { EVERYTHING } from "./everything.js";

const CALLER = `
import { tests, changes, prints } from "./everything.mts";
export const lines: string[] = await tests({ n: 2, day: new Date(), who: 0 }, { cwd: "." });
for await (const line of prints()) lines.push(line, ...changes.sync({ from: "a", to: "b" }));
tests({ n: "2" });
tests({ m: 2 });
changes();
prints({ any: 1 });
`;

const folder = scratch();
const modules = {
  everything: EVERYTHING,
  plain: "files",
  deleting: "files delete",
  located: 'files from locate "db"',
};
const files = Object.entries(modules).map(([name, source]) => {
  writeFileSync(
    join(folder, `${name}.mts`),
    compile(source, { target: "ts", optimize: false }).code,
  );
  return join(folder, `${name}.mts`);
});
writeFileSync(join(folder, "caller.mts"), CALLER);

const program = ts.createProgram([...files, join(folder, "caller.mts")], {
  strict: true,
  erasableSyntaxOnly: true,
  noUnusedLocals: true,
  noUncheckedIndexedAccess: true,
  verbatimModuleSyntax: true,
  allowImportingTsExtensions: true,
  noEmit: true,
  target: ts.ScriptTarget.ES2022,
  lib: ["lib.es2022.d.ts"],
  module: ts.ModuleKind.NodeNext,
  types: ["node"],
  typeRoots: [join(projectRoot, "node_modules/@types")],
});

function errorsIn(path) {
  const file = program.getSourceFile(path);
  return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(
    ({ start, messageText }) => ({
      line: file.text.split("\n")[file.getLineAndCharacterOfPosition(start).line],
      message: ts.flattenDiagnosticMessageText(messageText, " "),
    }),
  );
}

test("generated TypeScript passes the strict checks", () => {
  assert.equal(files.flatMap(errorsIn), []);
});

test("a value of the wrong type, name or number is a compile error", () => {
  const rejected = errorsIn(join(folder, "caller.mts")).map(({ line }) => line);
  assert.equal(rejected, CALLER.trim().split("\n").slice(-4));
});

test.run();
