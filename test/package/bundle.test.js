// The bundles give Chevrotain other helpers than the source has, so the two are held side by side.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile as bundled } from "../../dist/index.js";
import { compile } from "../../src/compile.ts";
import { EVERYTHING } from "../typescript/everything.js";

function outcome(compiler, source) {
  try {
    return compiler(source, { target: "js", runtime: "import" });
  } catch (error) {
    if (error.name !== "FindcError") throw error;
    return [error.diagnostics, error.suggestion];
  }
}

test("the bundle reads a source, whole or cut short, as the unbundled compiler does", () => {
  for (const query of EVERYTHING.split(/^(?=query)/m)) {
    for (const { index } of query.matchAll(/\s+/g)) {
      const source = query.slice(0, index);
      assert.equal(outcome(bundled, source), outcome(compile, source), source);
    }
  }
});

test.run();
