import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { print, printWords } from "../../targets/shell/sh/print.ts";
import { command } from "../../targets/shell/sh/statements.ts";
import { outer } from "../../targets/shell/sh/words.ts";
import { testWith } from "../support/programs.js";
import { runScript, SHELLS } from "../support/shells.js";

const awkward = fc.constantFrom(..."'\"\\$`!{}[]*?~=#&|;<>() \n\t-%:aé‘”");
const texts = fc
  .oneof(fc.string({ unit: awkward }), fc.string({ unit: "grapheme" }))
  .filter((text) => !text.includes("\0"));
const samples = fc.sample(texts, { seed: Number(process.env.FINDC_SEED ?? 1), numRuns: 1000 });
const printed = (code, shell, env) =>
  runScript(code, { shell, env }).stdout.split("\0").slice(0, -1);

for (const [name, shell] of Object.entries(SHELLS)) {
  testWith(test, name)(`any text survives quoting in ${name}`, () => {
    assert.equal(printed(`printf '%s\\0' ${printWords(samples)}`, shell), samples);
  });

  testWith(test, name)(`any text survives beside a variable in ${name}`, () => {
    const words = samples.map((text) => [text, outer("value"), text]);
    const expected = samples.map((text) => `${text}* x${text}`);
    assert.equal(printed(`printf '%s\\0' ${printWords(words)}`, shell, { value: "* x" }), expected);
  });
}

for (const width of [Infinity, 40]) {
  test(`any text survives inside a script that find runs, at width ${width}`, () => {
    const body = command("printf", "%s\\0", ...samples);
    const script = print(command("sh", "-c", { kind: "script", body, underExec: true }), width);
    assert.equal(printed(`find . -prune -exec ${script} \\;`), samples);
  });
}

test.run();
