// Random expressions, to try the operators in ways that nobody would write by hand.
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { importCommand, translate } from "../../src/convert.ts";
import { compile } from "../../src/compile.ts";
import { testIf } from "../support/programs.js";
import { pathOf } from "../support/systems.js";
import { outcome } from "./running.js";

const PRIMARIES = [
  "-name '*.py'",
  "-name core",
  "-name 'app'",
  "-path '*/tests/*'",
  "-type d",
  "-type f,l",
  "-size -1k",
  "-size 1",
  "-perm /111",
  "-executable",
  "-regex '.*/\\(db\\|main\\)\\..*'",
  "-true",
  "-false",
  "-noleaf",
  "-maxdepth 2",
  "-mindepth 2",
  "-prune",
  "-prune",
  "-print",
  "-print",
  "-printf 'name %f\\n'",
  "-exec test -d {} \\;",
  "-exec echo ran {} \\;",
];

const { expression } = fc.letrec((tie) => ({
  operand: fc.oneof(
    { maxDepth: 2 },
    { weight: 6, arbitrary: fc.constantFrom(...PRIMARIES) },
    tie("operand").map((operand) => `! ${operand}`),
    tie("expression").map((inner) => `\\( ${inner} \\)`),
  ),
  expression: fc
    .tuple(
      tie("operand"),
      fc.array(fc.tuple(fc.constantFrom("", "", "-a ", "-o ", "-o ", ", "), tie("operand")), {
        maxLength: 4,
      }),
    )
    .map(([first, rest]) => [first, ...rest.map((pair) => pair.join(""))].join(" ")),
}));

const settings = {
  numRuns: Number(process.env.FINDC_RUNS ?? 40),
  seed: Number(process.env.FINDC_SEED ?? 1),
};

/** -O0 keeps GNU find from moving tests, which it does across a comma too. */
const expectedOf = (words) => outcome(`find -O0 app ${words}`, "gnu");

testIf(
  test,
  pathOf("gnu"),
  "gnu",
)("an imported expression does what find does", () => {
  const property = fc.property(expression, (words) => {
    const query = importCommand(`find app ${words}`, { from: "gnu" }).code;
    assert.equal(outcome(compile(query, { target: "gnu" }).code, "gnu"), expectedOf(words), query);
  });
  fc.assert(property, settings);
});

for (const target of ["macos", "openbsd", "busybox", "toybox"]) {
  testIf(
    test,
    pathOf("gnu") && pathOf(target),
    target,
  )(`and so does one translated for ${target}`, () => {
    const property = fc.property(expression, (words) => {
      const { code } = translate(`find app ${words}`, { from: "gnu", target });
      assert.equal(outcome(code, target), expectedOf(words), code);
    });
    fc.assert(property, settings);
  });
}

test.run();
