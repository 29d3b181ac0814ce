import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { VOCABULARY } from "../../grammar/index.ts";
import { COMMANDS, EXIT_STATUSES } from "../../src/cli/definition.ts";
import { findc } from "../support/cli.js";
import { testWith } from "../support/programs.js";
import { scratch } from "../support/scratch.js";

const page = join(scratch(), "findc.1");
writeFileSync(page, findc(["man"]).stdout);

function render(width) {
  // MANROFFOPT turns on every warning of groff's; a man that uses mandoc passes over it.
  const env = {
    ...process.env,
    MANWIDTH: width,
    MANPAGER: "cat",
    MANROFFOPT: "-ww",
    LC_ALL: "C.UTF-8",
  };
  const { status, stdout, stderr } = spawnSync("man", [page], { env, encoding: "utf8" });
  assert.equal([status, stderr], [0, ""]);
  return stdout.replace(/.[\b]/g, "").replace(/\s+/g, " ");
}

testWith(test, "man")("man shows every command, option and status without a warning", () => {
  const text = render("80");
  for (const { name, options } of COMMANDS) {
    assert.match(text, `findc ${name}`);
    for (const { flags, description } of options)
      assert.match(text, `${flags.replace(/[<>]/g, "")} ${description}`);
  }
  for (const status of EXIT_STATUSES) assert.match(text, status.join(" "));
});

testWith(test, "man")("examples can be pasted as they are shown", () => {
  const text = render("200");
  const phrases = VOCABULARY.filter(({ category }) => category !== "unit");
  for (const example of COMMANDS.flatMap(({ examples }) => examples)) assert.match(text, example);
  for (const { example } of phrases) assert.match(text, example);
});

test.run();
