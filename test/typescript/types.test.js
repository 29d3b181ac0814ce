import { writeFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../../src/compile.ts";
import { projectRoot } from "../support/cli.js";
import { scratch } from "../support/scratch.js";

const EVERYTHING = `
query tests($n = 1, $day = today, $who = "root", $bits = 644, $glob = "*", $text = "a", $unused = "x") {
  entries in ~/a, "$text/b" follow links one filesystem children first
  skip hidden or contains $text
  where (name $glob or "a*b*$text" or path "x/**/y/*.c" ignoring case or target "t*" or empty or broken)
    and (size > $n kB or depth = $n or inode = 3 or created within $n days or modified since $day)
    and (owner $who or group unknown or mode has any $bits or readable or leads to file)
    and (newer than "f" or same as "g" or name matches /(a+)+b/ or contains /abc+/i or succeeds "true")
}
query prints {
  entries sorted by name descending limit 3
  print "{stem} {ext} {parent} {mode} {permissions} {owner} {inode} {size:>5} {target} {changed} {accessed:%s.%N}"
  print0 to "out" list count print lines /a+/
  when "a" { when "b" { prune } } else when type file { when type link { stop } }
}
query changes($from, $to) { entries skip "keep" replace $from with $to replace /(a)b+/ with '\\1' delete recursively print "{size}" }
query class { files run "a {path}" confirm from parent delete run shell "b {paths}" in parallel }
query indexed { files from locate where "*.c" }
query jobs($to) { entries from git where exists "~/{name}" copy to "$to/" total size human rename /(a+)+b/ to "c" }
query moves { entries sorted except first 1 limit 2 print "{size:human}" move to "b/" }
`;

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
