import { spawnSync } from "node:child_process";
import { readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { cliPath, findc, projectRoot } from "../support/cli.js";
import { testWith } from "../support/programs.js";
import { scratch } from "../support/scratch.js";

testWith(test, "nvim")("Neovim, set up as the manual says, marks, mends and formats a file", () => {
  const cwd = scratch();
  const manual = readFileSync(join(projectRoot, "docs/editors.md"), "utf8");
  const source =
    'let big   = size > 1 MiB\r\nfiles where big and "🦀" and creatd within 2 days\r\n';
  writeFileSync(join(cwd, "init.lua"), /```lua\n([^]*?)```/.exec(manual)[1]);
  writeFileSync(join(cwd, "a.findc"), source);
  symlinkSync(cliPath, join(cwd, "findc"));
  symlinkSync(join(projectRoot, "test/lsp/neovim.lua"), join(cwd, "session.lua"));

  const { stdout } = spawnSync(
    "nvim",
    ["--headless", "-n", "-u", "init.lua", "-S", "session.lua", "a.findc"],
    {
      cwd,
      env: { HOME: cwd, PATH: cwd + delimiter + process.env.PATH },
      encoding: "utf8",
      timeout: 120_000,
    },
  );
  const { marked, hover, definition } = JSON.parse(stdout);
  assert.is(marked, "creatd", stdout);
  assert.match(hover, /for `gnu,macos`[^]*-size \+1/);
  assert.equal(definition, { line: 0, character: 4 });
  const mended = findc(["fmt", "-"], { cwd, input: source.replace("creatd", "created") }).stdout;
  assert.is(readFileSync(join(cwd, "a.findc"), "utf8"), mended);
});

test.run();
