// Follows the tutorial from top to bottom, in a new project that installed the packed tarball.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import manifest from "../../package.json" with { type: "json" };
import { pack } from "../package/project.js";
import { projectRoot } from "../support/cli.js";
import { scratch } from "../support/scratch.js";
import { runScript } from "../support/shells.js";
import { assertShows, blocksIn, callsIn, readPage } from "./pages.js";

const cwd = scratch();
const outside = Object.entries(process.env).filter(([name]) => !/^npm_/i.test(name));
const env = {
  ...Object.fromEntries(outside),
  npm_config_offline: "true",
  npm_config_update_notifier: "false",
};

const type = (commands) => runScript(`exec 2>&1\n${commands}`, { cwd, env, inherits: false });

const [setUp, ...blocks] = blocksIn(readPage("docs/tutorial.md"));

test("the project is set up", () => {
  // findc's one dependency comes from the checkout, so that no registry is needed.
  const packages = `'${pack()}' '${join(projectRoot, "node_modules/prettier")}' --ignore-scripts`;
  const tarball = `/path/to/findc-${manifest.version}.tgz`;
  assert.match(setUp.code, tarball);
  const { status, stdout } = type(`set -e\n${setUp.code.replace(tarball, packages)}`);
  assert.is(status, 0, stdout);
});

test("each command prints what the page shows", () => {
  for (const { lead, language, code } of blocks) {
    if (language !== "console") {
      writeFileSync(join(cwd, /Save this as `(.+)`:$/.exec(lead)[1]), code);
      continue;
    }
    for (const { command, shown } of callsIn(code)) {
      const { status, stdout } = type(command);
      assertShows(stdout, shown);
      assert.is(status, shown.includes("Did you mean") ? 2 : 0, command);
    }
  }
});

test.run();
