import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { inner, outer, quote, quoteAll } from "../../targets/shell/syntax/words.ts";
import { testWith } from "../support/programs.js";
import { runScript, SHELLS } from "../support/shells.js";

const awkward = fc.constantFrom(..."'\"\\$`!{}[]*?~=#&|;<>() \n\t-%:aé‘”");
const texts = fc
  .oneof(fc.string({ unit: awkward }), fc.string({ unit: "grapheme" }))
  .filter((text) => !text.includes("\0"));
const samples = fc.sample(texts, { seed: Number(process.env.FINDC_SEED ?? 1), numRuns: 1000 });
const printed = (code, shell, env) =>
  runScript(code, { shell, env }).stdout.split("\0").slice(0, -1);
const nested = { nesting: { share: ({ code }) => inner(code), underExec: true } };

for (const [name, shell] of Object.entries(SHELLS)) {
  testWith(test, name)(`any text survives quoting in ${name}`, () => {
    assert.equal(printed(`printf '%s\\0' ${quoteAll(samples)}`, shell), samples);
  });

  testWith(test, name)(`any text survives beside a variable in ${name}`, () => {
    const words = samples.map((text) => [text, outer("$value"), text]);
    const expected = samples.map((text) => `${text}* x${text}`);
    assert.equal(printed(`printf '%s\\0' ${quoteAll(words)}`, shell, { value: "* x" }), expected);
  });
}

test("any text survives inside a script that find runs", () => {
  const script = quote([
    { kind: "script", body: [quoteAll(["printf", "%s\\0", ...samples], nested)] },
  ]);
  assert.equal(printed(`find . -prune -exec sh -c ${script} \\;`), samples);
});

test.run();
