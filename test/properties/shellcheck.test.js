import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { EXIT } from "../../grammar/diagnostics.ts";
import { compile } from "../../src/compile.ts";
import { DIALECT_NAMES } from "../../targets/dialects/index.ts";
import { testWith } from "../support/programs.js";
import { shellcheck } from "../support/shells.js";
import { queries } from "./generators/queries.js";

const seed = Number(process.env.FINDC_SEED ?? 1);
const numRuns = Number(process.env.FINDC_RUNS ?? 120);

function codeOf({ source, values, bound }, target) {
  try {
    return compile(source, { target, set: bound ? values : {} }).code;
  } catch (error) {
    if (![EXIT.badInput, EXIT.refused].includes(error.exitCode)) throw error;
    return [];
  }
}

testWith(test, "shellcheck")("ShellCheck passes random queries on every target", () => {
  const scripts = fc
    .sample(queries, { seed, numRuns, unbiased: true })
    .flatMap((query) => DIALECT_NAMES.flatMap((target) => codeOf(query, target)));
  assert.ok(scripts.length > 5 * numRuns, `only ${scripts.length} compiled`);
  const { status, stdout } = shellcheck(scripts);
  assert.is(status, 0, stdout);
});

test.run();
