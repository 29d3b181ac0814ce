import { existsSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { findc } from "../support/cli.js";
import { scratch } from "../support/scratch.js";

test("the command may be one argument, several words, or standard input", () => {
  const words = ["find", "-type", "f", "!", "(", "-name", "*.c", ")"];
  const expected = "find . -type f ! \\( -name '*.c' \\)\n";
  const input = "find -type f ! \\( -name '*.c' \\)\n";
  assert.is(findc(["translate", "-t", "macos", input.trim()]).stdout, expected);
  assert.is(findc(["translate", "-t", "macos", ...words]).stdout, expected);
  assert.is(findc(["translate", "-t", "macos", "-"], { input }).stdout, expected);
});

test("an inferred dialect is said, and a given one is not", () => {
  const inferred = findc(["import", "find . -type f -mtime -2h"]);
  assert.match(inferred.stdout, "within 2 hours");
  assert.match(inferred.stderr, "read as macos");
  assert.is(findc(["import", "--from", "macos", "find . -type f -mtime -2h"]).stderr, "");
});

test("a bad command exits 2, a refusal 3, and neither prints code", () => {
  const bad = findc(["import", "find . -nam x"]);
  const refused = findc(["translate", "-t", "busybox", "find . -fstype nfs"]);
  assert.equal([bad.status, bad.stdout, refused.status, refused.stdout], [2, "", 3, ""]);
  assert.match(bad.stderr, "find . -nam x");
  assert.is(findc(["translate", "-t", "ts", "find ."]).status, 2);
});

test("nothing that is read is run", () => {
  const cwd = scratch();
  for (const name of ["import", "translate"])
    assert.is(findc([name, 'find "$(touch ran)" -exec touch ran \\;'], { cwd }).status, 0);
  assert.not(existsSync(join(cwd, "ran")));
});

test.run();
