// Installs from git, as pre-commit does. npm fetches the build tools, so this needs the registry.
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { projectRoot } from "../support/cli.js";
import { testIf } from "../support/programs.js";
import { scratch } from "../support/scratch.js";

const git = (cwd, ...words) =>
  execFileSync("git", ["-c", "user.name=test", "-c", "user.email=test@example.com", ...words], {
    cwd,
    encoding: "utf8",
  });

/** A repository whose one commit is this checkout as it stands. */
function snapshot() {
  const root = scratch();
  for (const file of git(projectRoot, "ls-files", "-zco", "--exclude-standard").split("\0")) {
    if (file && existsSync(join(projectRoot, file)))
      cpSync(join(projectRoot, file), join(root, file));
  }
  git(root, "init", "-q");
  git(root, "add", ".");
  git(root, "commit", "-qm", "snapshot");
  return root;
}

testIf(
  test,
  process.env.FINDC_REGISTRY,
  "FINDC_REGISTRY=1",
)("a global install from git works", () => {
  const prefix = scratch();
  const words = ["install", "--install-links", "-g", `git+${pathToFileURL(snapshot())}`];
  const outside = Object.entries(process.env).filter(
    ([name]) => !/^npm_(?!config_(registry|cache)$)/.test(name),
  );
  const env = { ...Object.fromEntries(outside), NPM_CONFIG_PREFIX: prefix };
  const { status, stderr } = spawnSync("npm", words, { cwd: prefix, env, encoding: "utf8" });
  assert.is(status, 0, stderr);
  const installed = (input, ...args) =>
    spawnSync(join(prefix, "bin/findc"), args, { input, encoding: "utf8" });
  assert.match(installed("find . -name *.c", "check", "-").stdout, "unquoted-pattern");
  assert.match(installed("", "-t", "ts", "files").stdout, "export default");
});

test.run();
