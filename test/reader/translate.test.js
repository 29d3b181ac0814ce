import { test } from "uvu";
import * as assert from "uvu/assert";
import { translate } from "../../src/convert.ts";
import { readScript } from "../../src/reader/index.ts";
import { surveyFind } from "../../src/translate/index.ts";
import { resolveDialect } from "../../targets/dialects/index.ts";
import { testIf } from "../support/programs.js";
import { pathOf, SYSTEMS } from "../support/systems.js";
import { CASES, outcome } from "./running.js";

const TARGETS = [...SYSTEMS, "gnu,macos,busybox", "portable"];

for (const { from, command, refusedBy, changes } of CASES) {
  testIf(
    test,
    pathOf(from),
    from,
  )(`${from}: ${command}`, () => {
    const expected = outcome(command, from, { changes });
    assert.is(expected.status, 0, "the original works");
    const tried = new Set([`${from} ${command}`]);
    for (const target of TARGETS) {
      if (refusedBy.includes(target)) {
        assert.throws(
          () => translate(command, { from, target }),
          (error) => error.exitCode === 3,
        );
        continue;
      }
      const { code } = translate(command, { from, target });
      assert.not.match(code, "\n");
      for (const system of resolveDialect(target).systems) {
        if (!pathOf(system) || tried.has(`${system} ${code}`)) continue;
        tried.add(`${system} ${code}`);
        assert.equal(outcome(code, system, { changes }), expected, `on ${system}: ${code}`);
      }
      for (const invocation of readScript(code).invocations) {
        const [first] = resolveDialect(target).systems;
        const { findings } = surveyFind(invocation, first, resolveDialect(target));
        assert.equal(findings, [], `${target}: ${code}`);
      }
    }
  });
}

testIf(
  test,
  pathOf("gnu"),
  "gnu",
)("-s keeps the order of a sorted walk", () => {
  const options = { from: "macos", target: "gnu,macos" };
  const { code } = translate("find -s app -name '*u*' -o -name 'co*' -o -name 'db*'", options);
  assert.equal(outcome(code, "gnu", { ordered: true }).lines, [
    "app/core\n",
    "app/core/cache/db.pyc\n",
    "app/core/db.py\n",
    "app/util.py\n",
    "app/util.pyc\n",
  ]);
  const runs = translate("find -s app -name 'u*' -exec echo {} +", options).code;
  assert.equal(outcome(runs, "gnu").lines, ["app/util.py app/util.pyc\n"]);
});

test.run();
