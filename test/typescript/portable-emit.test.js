import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parseProgram } from "../../grammar/index.ts";
import { and, not, NO_SPAN, or } from "../../grammar/ir/index.ts";
import { compile } from "../../src/compile.ts";
import { emitScript } from "../../targets/typescript/index.ts";
import { scratch } from "../support/scratch.js";
import { found, listTree, plant } from "./support.js";

const queryOf = (source) => parseProgram(source).program.queries[0];
const testOf = (text) => queryOf(`entries where ${text}`).search.where;
const effectOf = (text) => ({
  kind: "effect",
  action: queryOf(`entries ${text}`).search.steps[0],
  span: NO_SPAN,
});
const isRefusal = (pattern) => (error) => error.exitCode === 3 && pattern.test(error.message);

/** Runs a search whose `where` no query text can spell, as a find command's can. */
async function runWhere(where, cwd) {
  const query = queryOf('entries where true print "step {name}"');
  const { code } = emitScript([{ ...query, search: { ...query.search, where } }], {
    language: "js",
  });
  const file = join(scratch(), "search.mjs");
  writeFileSync(file, code);
  return (await import(pathToFileURL(file).href)).default.sync({}, { cwd, onError() {} });
}

test("an action inside a condition is true when it went well", async () => {
  const cwd = plant(["a/x", "b", "c"]);
  const where = and(
    testOf("depth = 1"),
    effectOf("prune"),
    or(effectOf("delete"), not(effectOf('print "kept {name}"'))),
    testOf('"b"'),
  );
  assert.equal(await runWhere(where, cwd), ["kept a", "step b"]);
  assert.equal(listTree(cwd), ["a/", "a/x"]);
});

test("stop inside a condition ends the search at once", async () => {
  const where = and(effectOf("count"), effectOf("stop"), effectOf("print"));
  assert.equal(await runWhere(where, plant(["a"])), ["1"]);
});

test("what a module cannot express is refused", () => {
  const query = queryOf("files print");
  const starts = [
    { home: false, text: [{ kind: "opaque", source: "$(pwd)", span: NO_SPAN }], span: NO_SPAN },
  ];
  assert.throws(
    () => emitScript([{ ...query, search: { ...query.search, starts } }], { language: "ts" }),
    isRefusal(/\$\(pwd\)/),
  );
  assert.throws(
    () => compile("query default { files } links", { target: "js" }),
    isRefusal(/default export/),
  );
});

test("thousands of patterns that need a regex still run", () => {
  const patterns = Array.from({ length: 4000 }, (_, index) => `"*a*B${index}?" ignoring case`);
  assert.equal(found(`files where ${patterns.join(" or ")}`, plant(["xaxb3999x", "ab4000x"])), [
    "./xaxb3999x",
  ]);
});

test.run();
