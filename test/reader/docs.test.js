import { readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { importCommand, translate } from "../../src/convert.ts";

const page = readFileSync(new URL("../../docs/translating.md", import.meta.url), "utf8");

/** The table rows that begin with a find command and hold only code. */
const examples = page
  .split("\n")
  .filter((line) => /^\| `find (?:[^`]+` +\| `)+[^`]+` +\|$/.test(line))
  .map((line) => line.match(/(?<=\| `)[^`]+/g));

test("the manual has examples of both", () => {
  assert.equal([...new Set(examples.map((cells) => cells.length))], [3, 2]);
});

for (const [command, ...rest] of examples) {
  test(command, () => {
    const [expected, target] = rest.reverse();
    const { code } = target ? translate(command, { target }) : importCommand(command);
    assert.is(code.trim().replace(/\s*\n\s*/g, " "), expected);
  });
}

test.run();
