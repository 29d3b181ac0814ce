import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { check, RULES } from "../../src/check/index.ts";
import { projectRoot } from "../support/cli.js";

const read = (path) => readFileSync(join(projectRoot, "docs", path), "utf8");
const rulesOf = (text) =>
  check(text, { target: "gnu,macos,alpine" }).flatMap(({ problems }) =>
    problems.map(({ rule }) => rule),
  );

test("the pages and the manual's tables are those of the rules", () => {
  const pages = Object.keys(RULES).map((code) => `${code}.md`);
  assert.equal(readdirSync(join(projectRoot, "docs/rules")).sort(), pages.toSorted());
  const linked = [...read("check.md").matchAll(/^\| \[.*\]\(rules\/(.*?)\)/gm)];
  assert.equal(
    linked.map((link) => link[1]),
    pages,
  );
});

for (const code of Object.keys(RULES)) {
  test(`the page of ${code} is true`, () => {
    const page = read(`rules/${code}.md`);
    const example = (title) => new RegExp(`## ${title}\n\n\`\`\`sh\n([^]*?)\n\`\`\``).exec(page)[1];
    const flagged = example("Flagged");
    for (const script of code === "unparsable-file" ? [flagged] : flagged.split("\n")) {
      assert.ok(rulesOf(script).includes(code), script);
      const comment = code === "unparsable-file" ? "findc-ignore-file" : "findc-ignore";
      assert.not.ok(rulesOf(`# ${comment} ${code}\n${script}`).includes(code), script);
    }
    assert.equal(rulesOf(example("Fine")), []);
  });
}

test.run();
