import { existsSync, readdirSync, readFileSync, realpathSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { findc } from "../support/cli.js";
import { scratch } from "../support/scratch.js";

const PAGE = realpathSync(new URL("../../dist/playground.html", import.meta.url));
const ADDRESS = pathToFileURL(PAGE).href;
const OPENER = process.platform === "darwin" ? "open" : "xdg-open";

/** A stand-in for a browser. Returns a function that reads the arguments it was given. */
function fakeProgram(folder, name, ending = "") {
  const file = join(folder, name);
  writeFileSync(file, `#!/bin/sh\nprintf '%s\\n' "$@" >"$0.log"\n${ending}\n`, { mode: 0o755 });
  const log = `${file}.log`;
  return () => existsSync(log) && readFileSync(log, "utf8").trimEnd().split("\n");
}

const open = (PATH, BROWSER) => findc(["playground"], { env: { PATH, BROWSER } });

test("-o writes the page, over an old file too", () => {
  const cwd = scratch();
  writeFileSync(join(cwd, "page.html"), "old");
  const { status, stdout, stderr } = findc(["playground", "-o", "page.html"], { cwd });
  assert.equal([status, stdout, stderr], [0, "", ""]);
  assert.equal(readdirSync(cwd), ["page.html"]);
  assert.ok(readFileSync(join(cwd, "page.html")).equals(readFileSync(PAGE)));
});

test("-o - prints the page, with the licences of what it bundles", () => {
  const { stdout } = findc(["playground", "-o", "-"], { maxBuffer: Infinity });
  assert.ok(stdout === readFileSync(PAGE, "utf8"));
  assert.ok(/^== .*@codemirror\/view/m.test(stdout));
});

test("-o names a file that cannot be written", () => {
  const { status, stderr } = findc(["playground", "-o", "missing/page.html"], { cwd: scratch() });
  assert.is(status, 1);
  assert.match(stderr, "cannot write missing/page.html: no such file or directory");
});

test("the system's opener is given the address", () => {
  const folder = scratch();
  const opened = fakeProgram(folder, OPENER);
  const { status, stdout } = open(folder);
  assert.equal([status, stdout, opened()], [0, `${ADDRESS}\n`, [ADDRESS]]);
});

test("$BROWSER comes first, and its commands are tried in turn", () => {
  const folder = scratch();
  const [opener, broken] = [fakeProgram(folder, OPENER), fakeProgram(folder, "broken", "exit 1")];
  const browser = fakeProgram(folder, "browser");
  assert.is(open(folder, "absent:broken:browser --app=%s --new").status, 0);
  assert.equal([broken(), browser(), opener()], [[ADDRESS], [`--app=${ADDRESS}`, "--new"], false]);
});

test("$BROWSER may be a path with spaces", () => {
  const folder = scratch();
  const opened = fakeProgram(folder, "My Browser");
  assert.is(open(folder, join(folder, "My Browser")).status, 0);
  assert.equal(opened(), [ADDRESS]);
});

test("a browser that stays open is left running", () => {
  const folder = scratch();
  const pid = fakeProgram(folder, "browser", 'echo $$ >"$0.log"; exec /bin/sleep 60');
  assert.is(open(folder, "browser").status, 0);
  assert.not.throws(() => process.kill(Number(pid()[0])));
});

test("with no browser, it says so and still prints the address", () => {
  const { status, stdout, stderr } = open(scratch());
  assert.equal([status, stdout], [1, `${ADDRESS}\n`]);
  assert.match(stderr, `no browser could be started (tried ${OPENER})`);
});

test.run();
